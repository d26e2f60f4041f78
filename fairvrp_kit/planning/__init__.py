"""Who drives, what is left over, and what earlier plans and days count for."""
