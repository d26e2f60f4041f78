"""Measures of fairness."""
