# @package _global_
# Cuts against enforcement in pricing, on longer routes than the paper's.
experiment:
  files: ['n15_k5_[0-4].*', 'n20_k5_[0-4].*']
  # Without a folder, it runs on generated instances.
  generated_customers: [12]
  generated_count: 5

capacity: 1000000  # it never binds
time_limit: 20

hydra:
  sweeper:
    params:
      budget: 110%
      vehicles: 2,3
      algorithm: cuts_lifting,tsp_pricing
