set_labelling:
  routes: 60
  beam: 500
  max_labels: 4000000
  neighbours: 8
  ways: 24
  load_levels: 200
  weights: [0.2, 0.45, 0.7, 1.6]
