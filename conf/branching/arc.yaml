arc: {}
