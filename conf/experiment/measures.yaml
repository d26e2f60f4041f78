# @package _global_
# How far the best plan by each measure of fairness is from the best by each other.
experiment:
  files: ['n25_*']
  # Without a folder, it runs on generated instances.
  generated_customers: [15]
  generated_count: 5

time_limit: 60

hydra:
  sweeper:
    params:
      budget: 110%
      objective: range,max,std,mad,gini,leximax
