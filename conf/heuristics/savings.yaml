savings: {}
