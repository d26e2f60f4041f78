"""The contracts of the component families.

A component's constructor takes the settings in its YAML file and nothing else. Each search builds its own
components, so they may keep state. Any component may declare:

- `needs`: the `Need`s that every pricing stage must support;
- `provides` and `uses`: the `Shared` keys under which it leaves or finds things;
- `max_customers`: past this size it is left out;
- `handles`: the `Feature`s that it works with. From a problem with any other it is left out;
- `scope`: a `Scope`, which says whether it works on plain problems, and stands for some features.
"""

from __future__ import annotations

from collections.abc import Sequence
from collections.abc import Set as AbstractSet
from enum import Flag, StrEnum, auto
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

if TYPE_CHECKING:
    from fairvrp_kit.arrays import Floats
    from fairvrp_kit.kit.cuts import Cut
    from fairvrp_kit.kit.node import Node, Relaxation
    from fairvrp_kit.kit.prices import Priced, Prices, RouteCosts
    from fairvrp_kit.kit.routes import Routes
    from fairvrp_kit.kit.search import Search

ANY_MEASURE = "*"  # among a formulation's objectives, it stands for every measure of fairness


class Need(StrEnum):
    """What a component `needs`, and a pricing stage `supports`. Each also equals its name in lower case."""

    SETS = "sets"
    """Routes are sets with their shortest tours, and cost their length. `max_duration` and `rules` need this."""
    SET_CUTS = "set_cuts"
    """The duals of `SetCut`s are priced."""
    PAIRS = "pairs"
    """A node's `together` and `apart` are obeyed."""
    ARC_CUTS = "arc_cuts"
    """The duals of `ArcCut`s are priced."""
    MEMORY_CUTS = "memory_cuts"
    """The duals of `MemoryCut`s are priced."""
    PADDING = "padding"
    """Routes below the window are found too, at the `padding` of their `RouteCosts`. The `bound` tree needs this."""
    BANNED_ARCS = "banned_arcs"
    """A node's `banned_arcs` are obeyed."""
    LAST_CUSTOMER_PRICES = "last_customer_prices"
    """Any `RouteCosts` are priced, and not only length."""
    WORKLOAD_COSTS = "workload_costs"
    """Any `of_workload` in the `RouteCosts` is priced. Where there is one, stages without this are passed over."""
    DETOURS = "detours"
    """Routes that are longer than their shortest tour are found too."""
    NO_DETOURS = "no_detours"
    """The key `detours` is `never`. This asks nothing of pricing."""


class Scope(Flag):
    """The problems that a component works on. One that does not say is taken to work on plain ones only."""

    PLAIN = auto()
    """One depot, one type of vehicle and no time windows."""
    ROUNDS = auto()
    """Those with `Problem.rounds`. A column is then a type of vehicle and a set, and vehicle i drives route i.

    It stands for the features from `WINDOWS` to `DURATION_TABLE`. Any other must be listed in `handles`.
    """
    ANY = PLAIN | ROUNDS


class SolverError(Exception):
    """The backend did not reach an optimum. It proves nothing."""


class LpSolution(NamedTuple):
    """A column's reduced cost is its cost less the `duals` times its coefficients."""

    values: Floats
    duals: Floats


class Backend(Protocol):
    """A minimising LP that grows, and that is solved again from its last basis."""

    def reset(self) -> None:
        """Start an empty LP."""

    def add_rows(self, lower: Floats, upper: Floats, block: Floats) -> None:
        """Add equations or one-sided rows. `block` has a column for each column of the LP."""

    def add_columns(self, costs: Floats, lower: Floats, upper: Floats, block: Floats) -> None:
        """`block` has a row for each row of the LP."""

    def solve(self) -> LpSolution:
        """Return an optimum, or raise `SolverError`."""


class Model(Protocol):
    """What a formulation adds, at one node, to the rows that serve each customer once with K routes.

    Rows, variables and costs are all lengths or workloads, so that the master can scale them as one.
    The rows must be satisfiable without any route. Each is an equation or has one side, and each variable has finite
    limits. `variable_block` has a row for each row and a column for each variable.

    It may have `row_names` and `variable_names`, which `node.lp` then shows in place of numbers.
    """

    row_lower: Floats
    row_upper: Floats
    variable_costs: Floats
    variable_lower: Floats
    variable_upper: Floats
    variable_block: Floats

    def columns(self, routes: Routes) -> tuple[Floats, Floats]:
        """The routes' costs, and their coefficients in these rows."""

    def route_costs(self, duals: Floats) -> RouteCosts:
        """The cost of a route less `duals` times its coefficients, in the form that pricing needs."""


class Formulation(Protocol):
    """What the master LP minimises, and what its bound proves.

    If that bound is one on a plan's distance, declare `costs_distance = True`. The bounds of measures gain from it.
    With `cuts_first = True`, exact pricing waits for the cuts while the LP is below the ceiling. With
    `branches_early = True`, `hopeless_below` applies even before pricing has proved a bound.
    """

    @property
    def objectives(self) -> AbstractSet[str]:
        """The names of those that it can minimise. The total distance is "distance"."""

    @property
    def reads_box(self) -> bool:
        """False if the LP depends on a box only through its window."""

    def model(self, search: Search, node: Node) -> Model:
        """The costs, rows and variables at this node."""

    def ceiling(self, search: Search) -> int:
        """The highest LP cost that a better plan can have. A node whose LP bound is above it is closed."""

    def hopeless_below(self, search: Search, node: Node) -> float:
        """An LP value below which the node is split at once, without further pricing or cuts."""

    def node_bound(self, lp_bound: float) -> float:
        """What a bound on the LP says about the objective: minus infinity if it says nothing."""


class Pricing(Protocol):
    """One stage of pricing. A stage runs when those before it gave neither a new route nor a bound.

    It may have a method `prepare(search)`, which is called before each node, to share what other components use.
    """

    @property
    def exact(self) -> bool:
        """Whether it can bound the reduced costs."""

    @property
    def supports(self) -> AbstractSet[str]:
        """The `Need`s that it meets."""

    def price(self, search: Search, node: Node, prices: Prices) -> Priced:
        """Routes of negative reduced cost. Those that the node does not allow are dropped."""


class Separator(Protocol):
    def separate(self, search: Search, node: Node, relaxation: Relaxation) -> Sequence[Cut]:
        """Cuts that the relaxation violates, and that no plan of the node does.

        If they hold for every plan, whatever the node, declare `global_cuts = True`: later searches then reuse them.
        """


class Reduction(Protocol):
    def reduce(self, search: Search, node: Node, relaxation: Relaxation) -> Node | None:
        """A smaller node that keeps every better plan, or None once no better plan is left in it."""


class Branching(Protocol):
    def branch(self, search: Search, node: Node, relaxation: Relaxation) -> Sequence[Node] | None:
        """Children that together keep every better plan of the node, or None to pass to the next rule."""


class NodeSelection(Protocol):
    def priority(self, search: Search, node: Node) -> Any:
        """A number or a tuple, asked for once when the node is made. The least goes first, and of equals the newest."""


class Heuristic(Protocol):
    def improve(self, search: Search, node: Node | None) -> bool | None:
        """Hand plans to `search.offer`. `node` has just been solved; it is None outside the tree.

        After the tree, the heuristics take turns for as long as one of them returns True.
        """
