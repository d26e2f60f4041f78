# @package _global_
# All three searches, with our separator in the first one too.
defaults:
  - my_window
  - override /min_distance: sets
  - override /separators@min_distance.separators: [set_capacity, odd_sets]
  - override /tie_break: window

min_distance:
  cut_rounds: 10
