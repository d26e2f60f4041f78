"""The restricted master LP of one node."""

import math
from collections.abc import Sequence

import numpy as np

from fairvrp_kit.engine.cut_rows import CutRows
from fairvrp_kit.engine.lp_file import NamedLp, cut_name, model_names, route_names
from fairvrp_kit.kit import (
    INTEGRALITY,
    Backend,
    Bools,
    Cut,
    DualBound,
    Feature,
    Floats,
    Model,
    Prices,
    Relaxation,
    Routes,
    SolverError,
)

# Rounding errors in a bound stay far below this share of the sizes of its terms.
ROUNDING_MARGIN = 1e-12
INHERITED_COLUMNS_PER_CUSTOMER = 5


class Master:
    """Rows: each customer once, the fleet, each type but the first, the regulars kept, the model's rows, the cuts.

    Columns: the model's variables, then routes and penalised slacks, which keep the LP feasible. Everything
    here is in the problem's units. Only the backend sees lengths divided by `unit`, which keeps its numbers moderate.
    """

    def __init__(self, backend: Backend, model: Model, routes: Routes, cuts: Sequence[Cut], unit: float, penalty: int):
        self._backend, self._model, self._unit = backend, model, unit
        self._problem = problem = routes.problem
        self._routes = routes
        self._keys = set(routes.keys())
        self._cuts = CutRows(cuts, problem.customers)
        self._penalty = penalty * unit
        of_types = problem.fleet.counts[1:]
        counts = np.concatenate((np.ones(problem.customers), [problem.vehicles], of_types))
        self._limits_moves = Feature.MAX_MOVES in problem.features
        least_kept = [problem.fleet.is_regular.sum() - problem.fleet.max_moves] if self._limits_moves else []
        self._lower = np.concatenate((counts, least_kept, model.row_lower, self._cuts.lower))
        self._upper = np.concatenate((counts, [np.inf] * len(least_kept), model.row_upper, self._cuts.upper))
        self._type_rows = slice(problem.customers + 1, len(counts))
        first_model_row = len(counts) + len(least_kept)
        self._model_rows = slice(first_model_row, first_model_row + len(model.row_lower))
        self._load()

    def add_routes(self, routes: Routes) -> int:
        """Add those that are new, and return how many they are."""
        fresh = {key: index for index, key in enumerate(routes.keys()) if key not in self._keys}
        if fresh:
            routes = routes[np.fromiter(fresh.values(), np.int64)]
            self._keys.update(fresh)
            self._routes += routes
            self._load_routes(routes)
        return len(fresh)

    def add_cuts(self, cuts: Sequence[Cut]) -> int:
        """Add those that are new, and return how many they are."""
        known = set(self._cuts.cuts)
        fresh = CutRows([cut for cut in dict.fromkeys(cuts) if cut not in known], self._problem.customers)
        if fresh.cuts:
            first_row = len(self._lower)
            self._cuts = CutRows(self._cuts.cuts + fresh.cuts, self._problem.customers)
            self._lower = np.concatenate((self._lower, fresh.lower))
            self._upper = np.concatenate((self._upper, fresh.upper))
            block = np.zeros((len(fresh.cuts), len(self._is_route)))
            block[:, self._is_route] = fresh.coefficients(self._routes)
            self._backend.add_rows(fresh.lower, fresh.upper, block)
            self._load_slacks(first_row)
        return len(fresh.cuts)

    def raise_penalty(self) -> None:
        self._penalty *= 4
        self._load()

    def solve(self) -> None:
        try:
            values, duals = self._backend.solve()
        except SolverError:
            self._load()  # a fresh start cures most numerical trouble
            values, duals = self._backend.solve()
        if not (np.isfinite(values).all() and np.isfinite(duals).all()):
            raise SolverError("the solution is not finite")
        # A dual of the wrong sign would void the bound, so it is taken as zero.
        duals = np.where(np.isfinite(np.where(duals > 0, self._lower, self._upper)), duals, 0.0)
        self._duals = duals * self._unit
        self._duals[self._model_rows] = duals[self._model_rows]
        self._values = values

    @property
    def value(self) -> float:
        return float(self._costs @ self._values) * self._unit

    @property
    def uses_slack(self) -> bool:
        first = len(self._model.variable_costs)
        return bool(self._values[first:][~self._is_route[first:]].sum() > INTEGRALITY)

    def prices(self, ceiling: float) -> Prices:
        customers, cuts = self._problem.customers, self._cuts
        cut_duals = self._duals[self._model_rows.stop :]
        set_duals = cut_duals[cuts.on_sets]
        binding = set_duals != 0
        return Prices(
            costs=self._model.route_costs(self._duals[self._model_rows]),
            vehicle=float(self._duals[customers]),
            customers=np.concatenate(([0.0], self._duals[:customers])),
            arcs=cuts.arc_prizes(cut_duals),
            set_masks=cuts.masks[binding],
            set_hits=cuts.hits[binding],
            set_prizes=set_duals[binding],
            tolerance=min(1e-5 * self._unit, 0.01),
            overshoot=self.value - ceiling,
            columns=self._routes,
            memory_cuts=cuts.memory_prizes(cut_duals),
            types=np.append(0.0, self._duals[self._type_rows]) if self._problem.rounds else None,
            regulars=self._duals[self._type_rows.stop] * self._problem.fleet.is_regular if self._limits_moves else None,
        )

    def reduced_costs(self, routes: Routes) -> Floats:
        """Computed from the rows, with no help from pricing."""
        costs, block = self._columns(routes)
        return costs - self._duals @ block

    def dual_bound(self, prices: Prices, least: float) -> DualBound:
        """The Lagrangian bound, which holds for any duals: a plan has K routes, none cheaper than `least`."""
        model, duals = self._model, self._duals
        sides = np.where(duals > 0, self._lower, np.where(duals < 0, self._upper, 0.0))
        reduced = model.variable_costs - duals[self._model_rows] @ model.variable_block
        ends = np.where(reduced > 0, model.variable_lower, model.variable_upper)
        terms = np.concatenate((duals * sides, reduced * ends, [self._problem.vehicles * least]))
        size = np.abs(terms).sum() + np.abs(duals).sum()
        size += (1 + np.abs(duals[self._model_rows]).sum()) * 4096 * self._unit
        return DualBound(math.fsum(terms) - ROUNDING_MARGIN * size, least, prices)

    def relaxation(self, proof: DualBound | None, ceiling: float) -> Relaxation:
        weights = self._values[self._is_route]
        used = weights > INTEGRALITY
        promise = np.where(used, -np.inf, self.reduced_costs(self._routes))
        kept = max(INHERITED_COLUMNS_PER_CUSTOMER * self._problem.customers, int(used.sum()))
        binding = np.flatnonzero(self._duals[self._model_rows.stop :])
        return Relaxation(
            routes=self._routes[used],
            weights=weights[used],
            variables=self._values[: len(self._model.variable_costs)] * self._unit,
            estimate=self.dual_bound(self.prices(ceiling), least=0.0),
            proof=proof,
            columns=self._routes[np.argsort(promise, kind="stable")[:kept]],
            cuts=tuple(self._cuts.cuts[index] for index in binding),
            cut_duals=self._duals[self._model_rows.stop :][binding],
        )

    def named(self) -> NamedLp:
        """The LP as it stands, in the problem's units."""
        model, customers = self._model, self._problem.customers
        rows = [f"customer_{number}" for number in range(1, customers + 1)]
        rows += ["vehicles", *(f"type_{number}" for number in range(1, self._type_rows.stop - customers))]
        rows += ["regulars_kept"] if self._limits_moves else []
        rows += model_names(model, "row_names", "model", len(model.row_lower))
        rows += [cut_name(number, cut, customers) for number, cut in enumerate(self._cuts.cuts)]
        needy, (costs, block) = self._needy_rows(first=0), self._columns(self._routes)
        columns = model_names(model, "variable_names", "variable", len(model.variable_costs))
        columns += [*route_names(self._routes), *(f"slack_of_{rows[row]}" for row in np.flatnonzero(needy))]
        others = len(columns) - len(model.variable_costs)
        return NamedLp(
            rows=rows,
            row_lower=self._lower,
            row_upper=self._upper,
            columns=columns,
            costs=np.concatenate((model.variable_costs, costs, np.full(needy.sum(), self._penalty))),
            lower=np.append(model.variable_lower, np.zeros(others)),
            upper=np.append(model.variable_upper, np.full(others, np.inf)),
            block=np.hstack((self._variable_block(), block, np.eye(len(needy))[:, needy])),
        )

    def _columns(self, routes: Routes) -> tuple[Floats, Floats]:
        costs, linking = self._model.columns(routes)
        fleet = np.ones((self._type_rows.stop - self._problem.customers, len(routes)))
        if len(fleet) > 1:
            fleet[1:] = routes.types == np.arange(1, len(fleet))[:, None]
        if self._limits_moves:
            fleet = np.vstack((fleet, self._problem.fleet.is_regular[routes.types[:, None], routes.stops].sum(axis=1)))
        return costs, np.vstack((routes.visits, fleet, linking, self._cuts.coefficients(routes)))

    def _load(self) -> None:
        model, unit = self._model, self._unit
        lower, upper = self._lower.copy(), self._upper.copy()
        lower[self._model_rows] /= unit
        upper[self._model_rows] /= unit
        self._backend.reset()
        self._backend.add_rows(lower, upper, np.empty((len(lower), 0)))
        self._costs = model.variable_costs
        self._is_route = np.zeros(len(self._costs), dtype=bool)
        limits = model.variable_lower / unit, model.variable_upper / unit
        self._backend.add_columns(self._costs, *limits, self._variable_block())
        self._load_slacks(0)
        self._load_routes(self._routes)

    def _variable_block(self) -> Floats:
        block = np.zeros((len(self._lower), len(self._model.variable_costs)))
        block[self._model_rows] = self._model.variable_block
        return block

    def _needy_rows(self, first: int) -> Bools:
        """Those from the first on that no empty plan keeps."""
        needy = self._lower > 0
        needy[:first] = needy[self._model_rows] = False
        return needy

    def _load_slacks(self, first_row: int) -> None:
        needy = self._needy_rows(first_row)
        block = np.eye(len(needy))[:, needy]
        self._load_columns(np.full(block.shape[1], self._penalty), block, are_routes=False)

    def _load_routes(self, routes: Routes) -> None:
        costs, block = self._columns(routes)
        block[self._model_rows] /= self._unit
        self._load_columns(costs, block, are_routes=True)

    def _load_columns(self, costs: Floats, block: Floats, are_routes: bool) -> None:
        # No upper bounds: their duals would be missing from the reduced costs.
        costs = costs / self._unit
        self._backend.add_columns(costs, np.zeros(len(costs)), np.full(len(costs), np.inf), block)
        self._costs = np.concatenate((self._costs, costs))
        self._is_route = np.concatenate((self._is_route, np.full(len(costs), are_routes)))
