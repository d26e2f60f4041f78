pair: {}
