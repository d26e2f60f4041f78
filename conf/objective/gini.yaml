gini: {}
