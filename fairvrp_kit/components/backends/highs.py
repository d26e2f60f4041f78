"""HiGHS, as loaded by python-mip."""

import numpy as np

from fairvrp_kit.components.backends.libraries import highs_bindings
from fairvrp_kit.components.backends.native import compress, doubles, pointers
from fairvrp_kit.kit import Floats, LpSolution, SolverError, register
from fairvrp_kit.valid import number

DUAL_SIMPLEX, PRIMAL_SIMPLEX = 1, 4
ANY_THREADS = 0
ITERATION_LIMIT = 50_000  # far beyond any honest solve; it only ends cycling
LOOSE_TOLERANCE = 1e-5  # for a second try, where large penalties put the usual one out of reach


@register("backend", "highs")
class Highs:
    """The HiGHS simplex solver: primal after new columns, dual after new rows."""

    def __init__(self, tolerance: float) -> None:
        self._tolerance = number("tolerance", tolerance, above=1e-10, below=1e-4)
        bindings = highs_bindings()
        ffi, highslib = bindings.ffi, bindings.highslib
        self._ffi, self._lib = ffi, highslib
        self._lp = ffi.gc(highslib.Highs_create(), highslib.Highs_destroy)
        highslib.Highs_setBoolOptionValue(self._lp, b"output_flag", 0)
        highslib.Highs_setStringOptionValue(self._lp, b"presolve", b"off")
        highslib.Highs_setIntOptionValue(self._lp, b"simplex_iteration_limit", ITERATION_LIMIT)
        # Its simplex is serial. By default, each thread that calls it would start idle workers for half the cores.
        highslib.Highs_setIntOptionValue(self._lp, b"threads", 1)
        self._strategy = DUAL_SIMPLEX

    def reset(self) -> None:
        self._lib.Highs_clearModel(self._lp)

    def add_rows(self, lower: Floats, upper: Floats, block: Floats) -> None:
        matrix, ffi = compress(block), self._ffi
        sides = doubles(ffi, lower), doubles(ffi, upper)
        self._check(self._lib.Highs_addRows(self._lp, len(lower), *sides, len(matrix.values), *pointers(ffi, matrix)))
        self._strategy = DUAL_SIMPLEX

    def add_columns(self, costs: Floats, lower: Floats, upper: Floats, block: Floats) -> None:
        matrix, ffi = compress(block.T), self._ffi
        vectors = doubles(ffi, costs), doubles(ffi, lower), doubles(ffi, upper)
        self._check(self._lib.Highs_addCols(self._lp, len(costs), *vectors, len(matrix.values), *pointers(ffi, matrix)))

    def solve(self) -> LpSolution:
        lib, lp, ffi = self._lib, self._lp, self._ffi
        lib.Highs_setIntOptionValue(lp, b"simplex_strategy", self._strategy)
        self._strategy = PRIMAL_SIMPLEX
        for tolerance in (self._tolerance, LOOSE_TOLERANCE):
            lib.Highs_setDoubleOptionValue(lp, b"dual_feasibility_tolerance", tolerance)
            self._run()
            if (status := lib.Highs_getModelStatus(lp)) == lib.kHighsModelStatusOptimal:
                break
            if status == lib.kHighsModelStatusInfeasible:
                raise SolverError("HiGHS found the LP infeasible")
        else:
            raise SolverError(f"HiGHS ended with status {status}")
        values, duals = np.empty(lib.Highs_getNumCol(lp)), np.empty(lib.Highs_getNumRow(lp))
        self._check(lib.Highs_getSolution(lp, doubles(ffi, values), ffi.NULL, ffi.NULL, doubles(ffi, duals)))
        return LpSolution(values, duals)

    def _run(self) -> None:
        if self._lib.Highs_run(self._lp) == self._lib.kHighsStatusError:
            # Where other code has started workers from this thread, HiGHS may refuse any other number of them.
            self._lib.Highs_setIntOptionValue(self._lp, b"threads", ANY_THREADS)
            self._lib.Highs_run(self._lp)

    def _check(self, status: int) -> None:
        if status == self._lib.kHighsStatusError:
            raise SolverError("HiGHS reported an error")
