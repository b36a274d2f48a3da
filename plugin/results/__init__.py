"""A run's result, in memory and in its folder."""
