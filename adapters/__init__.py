"""Result files and tables, read into one neutral model."""
