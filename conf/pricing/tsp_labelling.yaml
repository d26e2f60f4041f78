tsp_labelling:
  max_inner_stops: 12
  routes_per_customer: 3
  max_labels: 4000000  # 48 bytes each
