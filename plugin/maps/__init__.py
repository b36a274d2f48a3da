"""Maps of the results: what is coloured, from where it is seen, and the picture."""
