"""Welds and read-out points on shell elements."""
