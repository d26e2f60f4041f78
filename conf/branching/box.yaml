box: {}
