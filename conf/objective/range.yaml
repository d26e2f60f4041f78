range: {}
