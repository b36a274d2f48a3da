"""Welds, their hot spots, and the stresses at them."""
