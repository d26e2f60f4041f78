window: {}
