"""S-N curves, loads, damage and probability of failure. Arrays in and out."""
