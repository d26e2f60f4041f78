longest: {}
