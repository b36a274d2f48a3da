"""Weld toes and read-out in solid models."""
