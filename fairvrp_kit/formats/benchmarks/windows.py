"""What the benchmark formats with time windows share."""

from collections.abc import Sequence

import numpy as np

from fairvrp_kit.formats.benchmarks.numbers import NodeRows
from fairvrp_kit.problem.arrays import Floats
from fairvrp_kit.problem.notes import Note


def checked_windows(section: NodeRows, nodes: Sequence[int], windows: Floats) -> Floats:
    for row in np.flatnonzero(windows[:, 0] > windows[:, 1]).tolist():
        raise section.lines[nodes[row]].error(f"the window of node {nodes[row]} closes before it opens. Correct it.")
    return windows


def on_conventions() -> Note:
    return Note("convention", "The published optima of Solomon's and Homberger's sets need decimals=1 rounding=down.")
