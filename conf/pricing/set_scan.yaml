set_scan:
  max_sets: 1000000  # past this, labelling is faster than listing
  routes: 60
