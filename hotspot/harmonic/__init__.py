"""Harmonic response: runs on different meshes, engine orders and response surfaces."""
