"""A pipe support on a tank wall that the main engine shakes."""
