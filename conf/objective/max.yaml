max: {}
