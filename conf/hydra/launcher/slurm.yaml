# One Slurm task per run, as a job array. Add what your cluster asks for, such as hydra.launcher.partition=NAME.
defaults:
  - submitit_slurm

# -1 takes the largest limit among the sweep's runs.
timeout_min: -1  # time_limit, and 10 minutes to start and finish
cpus_per_task: -1  # threads, else 1
mem_gb: -1  # memory_limit, and 1 for Python and the libraries
array_parallelism: 64
