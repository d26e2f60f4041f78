"""The contracts of the component families.

A component's constructor takes the settings in its YAML file and nothing else. Each search builds its own
components, so they may keep state.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol

if TYPE_CHECKING:
    from fairvrp_kit.engine.cuts import Cut
    from fairvrp_kit.engine.node import Node, Relaxation
    from fairvrp_kit.engine.prices import Priced, Prices, RouteCosts
    from fairvrp_kit.engine.routes import Routes
    from fairvrp_kit.engine.search import Search
    from fairvrp_kit.problem.arrays import Floats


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
    The rows must be satisfiable without any route.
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
    objectives: frozenset[str]  # those that it can minimise
    reads_box: bool  # False if the LP depends on a box only through its window

    def model(self, search: Search, node: Node) -> Model: ...

    def ceiling(self, search: Search) -> int:
        """The highest LP cost that a better plan can have. A node whose LP bound is above it is closed."""

    def hopeless_below(self, search: Search, node: Node) -> float:
        """An LP value below which the node is split at once, without further pricing or cuts."""

    def node_bound(self, lp_bound: float) -> int:
        """What a bound on the LP says about the objective."""


class Pricing(Protocol):
    """One stage of pricing. A stage runs when those before it found no route."""

    exact: bool  # whether it can bound the reduced costs
    supports: frozenset[str]  # what other components may name in their `needs`

    def price(self, search: Search, node: Node, prices: Prices) -> Priced: ...


class Separator(Protocol):
    def separate(self, search: Search, node: Node, relaxation: Relaxation) -> Sequence[Cut]:
        """Cuts that the relaxation violates, and that no wanted plan does."""


class Reduction(Protocol):
    def reduce(self, search: Search, node: Node, relaxation: Relaxation) -> Node | None:
        """A smaller node that keeps every better plan, or None once no better plan is left in it."""


class Branching(Protocol):
    def branch(self, search: Search, node: Node, relaxation: Relaxation) -> Sequence[Node] | None:
        """Children that together keep every better plan of the node, or None to pass to the next rule."""


class Heuristic(Protocol):
    def improve(self, search: Search, node: Node | None) -> bool | None:
        """Hand plans to `search.offer`. `node` has just been solved; it is None before and after the tree.

        After the tree, the heuristics take turns for as long as one of them returns True.
        """
