"""Structured meshing and CalculiX decks for the examples. Units are mm, N, MPa, tonnes and s."""
