set_search:
  starts: 100
