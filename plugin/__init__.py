"""Weld fatigue of ships from finite-element results."""
