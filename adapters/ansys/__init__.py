"""Ansys Mechanical APDL result files."""
