every_set:
  max_routes: 30  # returned by one call
