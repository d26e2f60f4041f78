"""Finding and lifting the paths behind TSP-optimality cuts."""

import numpy as np

from fairvrp_kit.arrays import Bools, Floats, Ints
from fairvrp_kit.kernels.jit import helper, kernel
from fairvrp_kit.kernels.tours.held_karp import fill_table, has_detour, shortest_via

MAX_PATHS = 2000


@helper
def _visits(path: Ints, size: int, stop: int) -> bool:
    """Whether the stop is a customer among the path's first `size` stops."""
    visited = False
    for position in range(size):
        visited |= path[position] == stop
    return visited and stop != 0


@kernel
def detour_paths(flows: Floats, distances: Ints, min_violation: float, max_inner: int) -> tuple[Ints, Ints]:
    """Breadth-first search for paths from the depot that have a detour and whose cut is violated.

    Returns the paths, a row each, and their numbers of stops.
    """
    table = np.empty((1 << max_inner, max_inner), np.int64)
    queue = np.zeros((MAX_PATHS, max_inner + 2), np.int64)
    found = np.zeros((MAX_PATHS, max_inner + 2), np.int64)
    sizes, found_sizes = np.ones(MAX_PATHS, np.int64), np.zeros(MAX_PATHS, np.int64)
    violations = np.ones(MAX_PATHS)
    head, tail, count = 0, 1, 0
    while head < tail:
        path, size = queue[head], sizes[head]
        for stop in range(len(flows)):
            # An arc adds at most 1 to the flow and exactly 1 to the limit, so the violation never grows.
            violation = violations[head] + flows[path[size - 1], stop] - 1
            if violation <= min_violation or _visits(path, size, stop) or max(tail, count) == MAX_PATHS:
                continue
            path[size] = stop
            if has_detour(distances, path, size + 1, table):
                copy, found_sizes[count] = found[count], size + 1
                count += 1
            elif stop != 0 and size <= max_inner:
                copy, sizes[tail], violations[tail] = queue[tail], size + 1, violation
                tail += 1
            else:
                continue
            for position in range(size + 1):
                copy[position] = path[position]
        head += 1
    return found[:count], found_sizes[:count]


@kernel
def lifted_arcs(distances: Ints, demands: Ints, capacity: int, path: Ints, max_inner: int) -> Bools:
    """The arcs that extend a proper prefix of the path into a repeat, an overload or a detour.

    No arc leaves the path's last stop: counting those would make the cut invalid.
    """
    arcs = np.zeros(distances.shape, np.bool_)
    inner = min(len(path) - 2, max_inner)
    table = np.empty((1 << inner, inner), np.int64)
    fill_table(distances, path, inner, table)
    load, length = 0, 0
    for position in range(len(path) - 1):
        here = path[position]
        load += demands[here]
        for stop in range(len(distances)):
            if stop in (here, path[position + 1]) or stop == path[0] == 0:
                continue
            arcs[here, stop] = _visits(path, position, stop) or load + demands[stop] > capacity
            if position <= inner:
                shortest = shortest_via(distances, path, table, (1 << position) - 1, stop)
                arcs[here, stop] |= shortest < length + distances[here, stop]
        length += distances[here, path[position + 1]]
    return arcs
