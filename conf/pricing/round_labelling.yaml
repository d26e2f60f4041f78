round_labelling:
  routes: 60
  beam: 500
  open_beam: 4000  # the widest beam while the LP is too low to close the node
  max_labels: 4000000
  listing_labels: 100000  # all sets are listed, unless that takes more labels of one size
  neighbours: 8
  ways: 12
  levels: 100  # of load, and of time
  weights: [0.25, 0.6, 2, 6]
