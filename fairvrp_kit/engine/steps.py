"""The steps of a search that could lose a plan, each with what it claims."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from fairvrp_kit.kit import Cut, DualBound, Node, Number, Window


class Separated(NamedTuple):
    """The cuts hold for each plan of the node, or with no node for every plan."""

    author: str
    node: Node | None
    cuts: Sequence[Cut]


class Replaced(NamedTuple):
    """Each plan of the node with an objective below the cutoff is in one of the children."""

    author: str
    node: Node
    children: Sequence[Node]
    cutoff: Number
    proof: DualBound | None = None  # where the step rests on the node's LP
    lp_file: Callable[[], str] | None = None  # where it solved that LP


class Tightened(NamedTuple):
    """Each plan of the node with an objective below the cutoff is in the smaller one, if that is not None."""

    node: Node
    smaller: Node | None
    cutoff: Number


class Emptied(NamedTuple):
    """No plan with an objective below the cutoff has all its workloads in the window."""

    window: Window
    cutoff: Number


class Bounded(NamedTuple):
    """No plan of the whole search has an objective below both the bound and the cutoff."""

    bound: Number
    cutoff: Number


Step = Separated | Replaced | Tightened | Emptied | Bounded
