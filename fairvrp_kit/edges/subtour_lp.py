"""The LP relaxation of a tour (Dantzig, Fulkerson and Johnson, 1954), with its edges priced in as needed."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fairvrp_kit.kit import Backend, Bools, Floats, Ints, SolverError

ROUNDING_MARGIN = 1e-12  # as a share of the sizes of a bound's terms
SLACK_TOURS = 4.0  # the price of a unit of slack, which keeps the LP feasible
TOLERANCE = 1e-7  # on reduced costs, as a share of the tour's length per stop


class SetRow(NamedTuple):
    """sign * (the use of the edges within each of the `sets`, summed) <= limit.

    It counts an edge in both directions, so it serves asymmetric tables too.
    """

    sets: Bools  # a row for each, and a column for each stop
    limit: int
    sign: int = 1


class Solved(NamedTuple):
    """No tour is shorter than `bound`, and none that uses an arc is shorter than that plus its reduced cost."""

    bound: float
    reduced_costs: Floats
    weights: Floats  # symmetric
    binding: list[SetRow]
    missing: Bools  # the arcs that would lower the LP's value


class SubtourLp:
    """Each customer is entered and left once, and the depot, stop 0, once by each vehicle.

    With symmetric lengths, arc (i, j) with i < j stands for its edge.
    """

    def __init__(self, backend: Backend, lengths: Floats, symmetric: bool, upper: float, vehicles: int) -> None:
        self._backend, self._lengths, self._symmetric = backend, lengths, symmetric
        self._size = len(lengths)
        self._unit = max(upper, 1) / self._size  # the backend sees lengths divided by this
        visits = np.append(vehicles, np.ones(self._size - 1))
        self._degrees = 2 * visits if symmetric else np.tile(visits, 2)
        self._most_uses = np.ones_like(lengths)
        if symmetric and vehicles > 1:
            self._most_uses[0] = 2  # by a route with one customer

    def load(self, arcs: Bools, rows: Sequence[SetRow]) -> None:
        self.arcs, self._rows, self._probes = np.zeros_like(arcs), list(rows), 0
        self._tails = self._heads = np.zeros(0, dtype=np.int64)
        limits = np.array([row.limit for row in rows], dtype=np.float64)
        lower, upper = np.append(self._degrees, np.full(len(rows), -np.inf)), np.append(self._degrees, limits)
        self._backend.reset()
        self._backend.add_rows(lower, upper, np.empty((len(lower), 0)))
        slack = np.diag(np.append(np.ones(len(self._degrees)), np.sign(limits)))[
            :, np.append(self._degrees > 0, limits < 0)
        ]
        self._slacks = count = slack.shape[1]
        self._backend.add_columns(
            np.full(count, SLACK_TOURS * self._size), np.zeros(count), np.full(count, np.inf), slack
        )
        self.add_arcs(arcs)

    def add_arcs(self, arcs: Bools) -> None:
        tails, heads = np.nonzero(arcs)
        degrees, columns = np.zeros((len(self._degrees), len(tails))), np.arange(len(tails))
        degrees[tails, columns] = degrees[heads + (0 if self._symmetric else self._size), columns] = 1
        block = np.vstack((degrees, self._coefficients(self._rows, tails, heads)))
        costs = self._lengths[tails, heads] / self._unit
        self._backend.add_columns(costs, np.zeros(len(tails)), self._most_uses[tails, heads], block)
        self._tails, self._heads, self.arcs = (
            np.append(self._tails, tails),
            np.append(self._heads, heads),
            self.arcs | arcs,
        )

    def add_rows(self, rows: Sequence[SetRow]) -> None:
        block = np.hstack((np.zeros((len(rows), self._slacks)), self._coefficients(rows, self._tails, self._heads)))
        self._backend.add_rows(np.full(len(rows), -np.inf), np.array([row.limit for row in rows], dtype=float), block)
        self._rows += rows

    def solve(self, allowed: Bools) -> Solved:
        """The bound is Lagrangian, over all `allowed` arcs, so it holds whatever duals the backend returns."""
        values, duals = self._backend.solve()
        duals = duals * self._unit
        by_stop, by_row = duals[: len(self._degrees)], np.minimum(duals[len(self._degrees) :], 0.0)
        binding = [self._rows[index] for index in np.flatnonzero(by_row)]
        by_row = by_row[by_row != 0]
        reduced = (
            self._lengths
            - by_stop[: self._size, None]
            - by_stop[-self._size :]
            - self._row_duals_by_arc(binding, by_row)
        )
        by_arc = np.minimum(reduced * self._most_uses, 0)[allowed]
        terms = np.concatenate((by_stop * self._degrees, by_row * [row.limit for row in binding], by_arc))
        weights = np.zeros_like(self._lengths)
        weights[self._tails, self._heads] = values[self._slacks :]
        bound = terms.sum() - ROUNDING_MARGIN * self._size * np.abs(terms).sum()
        missing = allowed & ~self.arcs & (reduced < -TOLERANCE * self._unit)
        return Solved(float(bound), reduced, weights + weights.T, binding, missing)

    def probe(self, row: SetRow) -> float:
        """The LP's value with one more row, as advice only. After a probe, `solve` needs a fresh `load`."""
        columns = self._slacks + len(self._tails) + self._probes
        block = np.zeros((1, columns))
        block[:, self._slacks : columns - self._probes] = self._coefficients([row], self._tails, self._heads)
        self._backend.add_rows(np.array([-np.inf]), np.array([float(row.limit)]), block)
        try:
            values = self._backend.solve().values
            value = float(self._lengths[self._tails, self._heads] @ values[self._slacks : columns - self._probes])
            value += SLACK_TOURS * self._size * self._unit * values[: self._slacks].sum()
        except SolverError:
            value = np.inf
        # A backend cannot drop a row, so a free slack takes its force away.
        self._probes += 1
        relief = np.zeros((len(self._degrees) + len(self._rows) + self._probes, 1))
        relief[-1] = -1
        self._backend.add_columns(np.zeros(1), np.zeros(1), np.full(1, np.inf), relief)
        return value

    def _row_duals_by_arc(self, rows: Sequence[SetRow], duals: Floats) -> Floats:
        sets, owners = self._sets(rows)
        return sets.T @ (sets * (duals * [row.sign for row in rows])[owners, None])

    def _coefficients(self, rows: Sequence[SetRow], tails: Ints, heads: Ints) -> Floats:
        sets, owners = self._sets(rows)
        which, column = np.nonzero(sets[:, tails] & sets[:, heads])
        counts = np.bincount(owners[which] * len(tails) + column, minlength=len(rows) * len(tails))
        return counts.reshape(len(rows), len(tails)) * np.array([float(row.sign) for row in rows])[:, None]

    def _sets(self, rows: Sequence[SetRow]) -> tuple[Bools, Ints]:
        """The sets of all the rows, and whose each is."""
        sets = np.vstack([np.zeros((0, self._size), dtype=bool), *(row.sets for row in rows)])
        return sets, np.repeat(np.arange(len(rows)), [len(row.sets) for row in rows])
