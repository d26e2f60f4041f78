"""Ways to find violated cuts."""
