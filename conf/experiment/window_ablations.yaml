# @package _global_
# What each part of the window search is worth.
experiment:
  files: ['n25_*']
  # Without a folder, it runs on generated instances.
  generated_customers: [20]
  generated_count: 5

time_limit: 60

hydra:
  sweeper:
    params:
      budget: 110%
      algorithm: window,window_no_cuts,window_no_filtering,window_no_cover,window_labelling
