set_scan:
  max_sets: 10000000  # more than this are not listed, and are left to the next stage
  routes: 60
