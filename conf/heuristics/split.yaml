split: {}
