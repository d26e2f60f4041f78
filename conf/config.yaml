defaults:
  - _self_
  - backend: highs
  - min_distance: sets
  - node_selection: best_bound
  - objective: null
  - rules: null
  # The algorithm fills these.
  - tie_break: null
  - bound: null
  - formulation: null
  - pricing: []
  - separators: []
  - reductions: []
  - branching: []
  - heuristics: []
  - algorithm: auto
  - experiment: null
  - override hydra/job_logging: none
  - override hydra/hydra_logging: none

task: solve
instance: A-n25
vehicles: null
absent: null
pins: null
unserved: auto
baseline: null
max_moves: null
budget: auto
enough: auto
time_limit: auto  # 60 seconds, or less once a planner's answer is in
memory_limit: 4  # gigabytes
seed: 0
threads: null
output_dir: null
decimals: null
capacity: null
matrix: null
durations: null
roads: null
profile: null
fleet: null
history: null
absence: owed
depart: null
balance: auto
objective: range
rules: null
speed: auto
max_duration: null
max_shift: null
max_distance: null
max_driving: null
max_trips: null
margin: 0
columns: null
rounding: null
solution: null
report: true
sheet_columns: null
tiles: openstreetmap
stats: false
certify: false
certificate: null
node_limit: null
gap_limit: null
tree_file: false
node_lp: null
plugins: null
host: 127.0.0.1
port: 3000

# What limits the driving of a planner's day that is given neither key: enough, or budget as in the paper.
usual_limit: enough
# Where a route may be longer than its shortest tour: never, in_search or in_plan.
detours: never
# Below this size the `preview` is skipped, since the answer itself comes as soon.
preview_customers: 32
# Rounds of separation at a node with a fractional solution.
cut_rounds: 1
# Whether a cut that is found at one node is tried at every other.
cut_pool: false
# Whether pricing stops as soon as the LP's value is too low to close the node. Nodes get cheaper, but branching
# sees a rougher LP, and hard cases need far more of them.
lazy_pricing: false
# Whether the budget and the best plan narrow each node's limits on route workloads.
tighten_boxes: true
# The share of the time left that the tree may use, once there is a plan. The rest is for `finish`.
tree_time_share: 1

generate:
  kind: augerat
  customers: 24

hydra:
  output_subdir: null
  run:
    dir: .  # the run makes output_dir itself, once it has something to write
  sweep:
    dir: ${output_dir}
    subdir: .  # a run names its own folder after its settings, so that a sweep can be resumed
