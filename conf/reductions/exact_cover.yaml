exact_cover:
  max_sets: 2000
  work_limit: 3000000
  trial_work: 500000
