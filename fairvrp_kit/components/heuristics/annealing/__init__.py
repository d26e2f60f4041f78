"""Heuristics that improve a plan by simulated annealing."""
