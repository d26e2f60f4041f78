insertion: {}
