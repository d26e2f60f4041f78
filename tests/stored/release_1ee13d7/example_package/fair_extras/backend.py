import mip
import numpy as np

from fairvrp_kit.kit import Backend, Floats, LpSolution, SolverError, register


@register("backend", "mip_model")
class MipModel(Backend):
    """HiGHS, through python-mip's modelling layer."""

    def reset(self) -> None:
        self._lp = mip.Model(solver_name=mip.HIGHS)
        self._lp.verbose = 0

    def add_rows(self, lower: Floats, upper: Floats, block: Floats) -> None:
        for low, high, row in zip(lower, upper, block, strict=True):
            used = np.flatnonzero(row).tolist()
            sense, side = ("=", low) if low == high else ("<", high) if low == -np.inf else (">", low)
            self._lp.add_constr(mip.LinExpr([self._lp.vars[j] for j in used], row[used].tolist(), -side, sense))

    def add_columns(self, costs: Floats, lower: Floats, upper: Floats, block: Floats) -> None:
        for cost, low, high, column in zip(costs, lower, upper, block.T, strict=True):
            used = np.flatnonzero(column).tolist()
            entries = mip.Column([self._lp.constrs[i] for i in used], column[used].tolist())
            self._lp.add_var(lb=low, ub=high, obj=cost, column=entries)

    def solve(self) -> LpSolution:
        if (status := self._lp.optimize()) != mip.OptimizationStatus.OPTIMAL:
            raise SolverError(f"HiGHS ended as {status.name}")
        return LpSolution(np.array([var.x for var in self._lp.vars]), np.array([row.pi for row in self._lp.constrs]))
