"""LP solvers."""
