ng_exact:
  neighbours: 8
  routes_per_customer: 3
  max_labels: 4000000  # 48 bytes each
