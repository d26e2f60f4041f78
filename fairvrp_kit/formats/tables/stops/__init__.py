"""A table with a row per stop."""
