# One Slurm task per run, as a job array. Add what your cluster asks for, such as hydra.launcher.partition=NAME.
defaults:
  - submitit_slurm

timeout_min: 70  # the paper's hour, and time to start
cpus_per_task: 1
mem_gb: 5
array_parallelism: 64
