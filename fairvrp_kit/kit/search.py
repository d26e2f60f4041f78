"""What a component sees of the search that it serves."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from fairvrp_kit.arrays import Ints
from fairvrp_kit.kit.box import Window
from fairvrp_kit.kit.node import Evaluation, Node
from fairvrp_kit.kit.protocols import Backend
from fairvrp_kit.problem.fairness import Number
from fairvrp_kit.problem.plan import Plan
from fairvrp_kit.problem.problem import Limits, Problem

Item = TypeVar("Item")
Value = TypeVar("Value")


class Stopped(Exception):
    """The time is up, or the user asked to stop. Let it pass: the engine keeps the best plan."""


class Clock(Protocol):
    """Solving time, in seconds."""

    time_limit: float
    flag: Ints
    """`flag[0]` becomes 1 when the time is up. It is for compiled code, which cannot call `check`."""

    @property
    def elapsed(self) -> float:
        """Since the run began."""

    @property
    def remaining(self) -> float:
        """Until the present step must end."""

    def check(self) -> None:
        """Raise `Stopped` if the time is up. Call it in every long loop."""

    def within(self, seconds: float) -> AbstractContextManager[None]:
        """Bring the deadline forward for the length of a `with` block."""


class Tour(NamedTuple):
    """Customers in driving order. `proved` says that no other order is shorter."""

    order: tuple[int, ...]
    length: int
    proved: bool


class Tours(Protocol):
    """Shortest tours. Each set of customers is solved once in a run. Several threads may ask at once.

    In real rounds, a tour is the shortest order that the type of vehicle can drive. Where none is found, its length is
    at least `Problem.impassable`.
    """

    @property
    def work(self) -> int:
        """The effort that tours have taken so far, in edges looked at."""

    def shortest(self, route: Sequence[int], vehicle_type: int = 0) -> Tour:
        """The best order of the route's customers. It is unproved if time or work ran out."""

    def polished(self, route: Sequence[int], vehicle_type: int = 0) -> Tour:
        """The best order that strong local search finds. It is proved only where that is quick: on short routes."""


@dataclass(frozen=True, eq=False)
class Shared(Generic[Item]):
    """The key to something that one component makes and another uses, such as `Shared[Pool]("all sets")`.

    They list it in their `provides` and `uses`. The thing lasts for one search, or with `whole_run` for all of them.
    """

    name: str
    whole_run: bool = False


class Search(Protocol):
    """One search of a run: for the minimum distance, for the fairest plan, or for the shortest equally fair plan."""

    problem: Problem
    clock: Clock
    tours: Tours
    seed: int
    threads: int
    memory: int
    """The bytes that the run's large arrays may take together."""
    unit: float
    """A length of about a thousandth of a route. Dividing by it keeps an LP's numbers moderate."""

    @property
    def backend(self) -> Backend:
        """An LP solver that any component may reset and use. The master has another."""

    @property
    def nodes(self) -> int:
        """How many nodes have been started."""

    @property
    def incumbent(self) -> Plan | None:
        """The best plan for the user."""

    @property
    def best(self) -> Plan | None:
        """The plan that the tree has to beat. It is the incumbent, unless detours are allowed or a tour is unproved."""

    @property
    def cutoff(self) -> Number:
        """The objective of `best`, or infinity."""

    @property
    def limits(self) -> Limits:
        """What every better plan keeps within."""

    @property
    def starting_plan(self) -> Plan | None:
        """Where a heuristic should start: the incumbent, or a split of the customers that still breaks a limit."""

    @property
    def proved(self) -> bool:
        """Whether the incumbent is optimal or fair `enough`, or it is certain that there is no plan."""

    @property
    def is_over(self) -> bool:
        """Whether it is `proved`, has reached `node_limit` or `gap_limit`, or has stopped gaining."""

    @property
    def work(self) -> float:
        """The effort spent on trees, in LPs. Unlike time, it is the same on every machine."""

    def offer(self, routes: Iterable[Sequence[int]]) -> None:
        """Consider a route for each vehicle. They are put in their best order, and kept if they meet every limit."""

    def evaluate(self, child: Node) -> Evaluation:
        """Solve a child's LP, with pricing and cuts, and change nothing. It is for branching rules and reductions."""

    def raise_bound(self, bound: Number) -> None:
        """Record the proof that no plan has an objective below this."""

    def rule_out(self, window: Window) -> None:
        """Record the proof that no better plan has all its workloads in the window."""

    def share(self, key: Shared[Item], item: Item) -> Item:
        """Leave the item for other components, and return it."""

    def shared(self, key: Shared[Item]) -> Item | None:
        """What was left under the key, if anything."""

    def learn(self, key: object, update: Callable[[Any], Any]) -> None:
        """Keep something for later nodes: `update` makes it from what was kept under the key, at first None."""

    def recall(self, key: object, question: Callable[[Any], Value]) -> Value:
        """Ask about what is kept under the key."""

    def map(self, work: Callable[[Item], Value], items: Iterable[Item]) -> list[Value]:
        """Run work that releases the GIL on the run's threads. The answers keep the order of the items."""

    def count(self, name: str, amount: int = 1) -> None:
        """Add to a count in the result's `stats`."""
