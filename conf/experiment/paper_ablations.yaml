# @package _global_
# What each part of the paper's algorithm is worth.
experiment:
  files: ['n20_*']
  # Without a folder, it runs on generated instances.
  generated_customers: [15]
  generated_count: 5

time_limit: 20

hydra:
  sweeper:
    params:
      budget: 110%
      algorithm: cuts_lifting,cuts,cuts_forward,cuts_backward,tsp_pricing,no_capacity_cuts,no_cut_pool,no_box_branching,no_range_branching,no_detour_branching,no_rmh
