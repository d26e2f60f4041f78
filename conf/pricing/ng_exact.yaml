ng_exact:
  neighbours: 8
  routes_per_customer: 8
  max_labels: 4000000  # per thread, 48 bytes each
