std: {}
