"""MED files from Code_Aster."""
