pool_listing:
  max_labels: 1000000
