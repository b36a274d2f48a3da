"""The window of `weldtoe view`."""
