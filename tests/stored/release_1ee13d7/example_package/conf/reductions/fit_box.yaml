fit_box:
  max_sets: 20000
