"""FORM, SORM and sampling on any vectorised limit state, for all welds at once."""
