restricted_master:
  every_nodes: 10
  seconds: 5
  work_limit: 5000000  # ends a hard search sooner, and at the same point on every machine
