"""From settings to a checked result. The command line and `fairvrp_kit.solve` share all of it."""
