"""The kinds of [loading]: each turns load cases into stress ranges."""
