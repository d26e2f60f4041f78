# @package _global_
# What lifting gains: in the paper's recipe, after one change to it, and in our tuned algorithm.
experiment:
  files: ['n15_*']
  # Without a folder, it runs on generated instances.
  generated_customers: [15]
  generated_count: 5

time_limit: 120

hydra:
  sweeper:
    params:
      budget: 110%
      algorithm: paper,paper_local_cuts,paper_tight_boxes,paper_detour,cuts_lifting
      separators: '[capacity,tsp_path],[capacity,tsp_forward],[capacity,tsp_forward,tsp_backward]'
