tsp_labelling:
  max_inner_stops: 12
  routes_per_customer: 8
  max_labels: 4000000  # per thread, 48 bytes each
