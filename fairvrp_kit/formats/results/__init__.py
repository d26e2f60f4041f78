"""What a run writes, and plans read back."""
