"""The problem as the kernels see it."""

from typing import NamedTuple

from fairvrp_kit.arrays import Ints


class ProblemData(NamedTuple):
    """A route's workload and duration are each a factor times its length, plus its customers' terms."""

    distances: Ints
    symmetric: bool
    to_depot: Ints  # by the shortest path
    demands: Ints
    capacity: int
    workload_factor: int
    workload_terms: Ints
    duration_factor: int
    duration_terms: Ints
    max_duration: int
