"""`task=serve`: VROOM's protocol for programs, and a desk for dispatchers. It solves by the public API alone."""
