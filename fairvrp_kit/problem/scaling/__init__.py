"""From the user's units to whole numbers, and back."""
