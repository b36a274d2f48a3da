"""The demo: the lower corner of a hold, amidships in a 150 m cargo ship."""
