reduced_cost: {}
