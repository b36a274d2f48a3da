"""Mesh formats: a grid with named arrays, through PyVista or meshio."""
