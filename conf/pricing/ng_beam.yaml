ng_beam:
  neighbours: 8
  routes_per_customer: 3
  bucket_size: 3
