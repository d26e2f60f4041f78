min_distance: {}
