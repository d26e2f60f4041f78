"""Tables of distances and of driving times."""
