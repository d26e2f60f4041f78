mad: {}
