padded_labelling:
  routes_per_customer: 3
  beam: 3  # labels for each customer and load
  open_beam: 48  # the widest beam while the LP is too low to close the node
  max_labels: 4000000
  neighbours: 8
  ways: 40
  listing_ways: 100  # the bounds of a listing also record cuts, and so need more
  load_levels: 100
  weights: [0.1, 0.5, 2.5]
