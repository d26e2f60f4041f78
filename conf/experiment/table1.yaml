# @package _global_
# The paper's Table 1, with the window search beside it.
experiment:
  files: ['n15_*', 'n20_*', 'n25_*']
  # Without a folder, it runs on generated instances.
  generated_customers: [15]
  generated_count: 3

time_limit: 600

hydra:
  sweeper:
    params:
      budget: 101%,105%,110%
      algorithm: postprocessing,cuts,cuts_lifting,window
