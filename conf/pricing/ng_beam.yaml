ng_beam:
  neighbours: 8
  routes_per_customer: 8
  bucket_size: 8
