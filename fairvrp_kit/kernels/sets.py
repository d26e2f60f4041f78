"""Customer sets with the lengths of their shortest tours."""

from typing import NamedTuple

from fairvrp_kit.problem.arrays import Ints


class SetPool(NamedTuple):
    masks: Ints
    lengths: Ints
    workloads: Ints
