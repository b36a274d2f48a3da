"""Sesam's formatted result files (SIF)."""
