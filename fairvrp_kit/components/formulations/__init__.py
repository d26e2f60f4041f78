"""What the master LP minimises, and under which rows."""
