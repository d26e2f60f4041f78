"""Choosing which stops are served and which vehicles drive, before any search for fairness."""
