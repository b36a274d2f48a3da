"""Nastran: HDF5 and OP2 results, and bulk data decks."""
