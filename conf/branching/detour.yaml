detour:
  min_weight: 0.01  # of the routes with detours, below which the next rule takes over
