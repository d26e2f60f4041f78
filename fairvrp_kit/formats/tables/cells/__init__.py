"""What cells hold: numbers, amounts, times, dates, positions and labels."""
