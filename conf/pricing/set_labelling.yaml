set_labelling:
  routes: 60
  beam: 500
  open_beam: 4000  # the widest beam while the LP is too low to close the node
  max_labels: 4000000
  neighbours: 8
  ways: 24
  load_levels: 200
  weights: [0.25, 0.6, 1.7, 4, 12]
  few_sets: 50000000  # up to so many, a quarter of `ways` and `load_levels` is used
