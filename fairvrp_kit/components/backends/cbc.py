"""CBC's LP solver, as loaded by python-mip."""

import ctypes
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import Any

import numpy as np

from fairvrp_kit.components.backends.libraries import cbc_bindings
from fairvrp_kit.components.backends.native import compress, pointers
from fairvrp_kit.kit import Floats, LpSolution, SolverError, register
from fairvrp_kit.valid import number

UNBOUNDED = np.finfo(np.float64).max
_C_LIBRARY = ctypes.CDLL("msvcrt" if sys.platform == "win32" else None)
_REDIRECTION = threading.Lock()


@register("backend", "cbc")
class Cbc:
    """CBC's simplex solver, Clp."""

    def __init__(self, tolerance: float) -> None:
        tolerance = number("tolerance", tolerance, above=1e-10, below=1e-4)
        bindings = cbc_bindings()
        ffi, cbclib = bindings.ffi, bindings.cbclib
        self._ffi, self._lib = ffi, cbclib
        self._lp = ffi.gc(cbclib.Cbc_newModel(), cbclib.Cbc_deleteModel)
        cbclib.Cbc_setLogLevel(self._lp, 0)
        cbclib.Cbc_setDualTolerance(self._lp, tolerance)
        # A model's first solve prints and swallows Ctrl-C. So it is spent on a row and a column that are
        # fixed at zero, and the model is kept. That column also stands in every row, as CBC drops empty ones.
        cbclib.Cbc_addCol(self._lp, b"", 0, 0, 0, b"\0", 0, ffi.NULL, ffi.NULL)
        cbclib.Cbc_addRow(self._lp, b"", 1, [0], [1.0], b"L", 1)
        with _silence():
            cbclib.Cbc_resolve(self._lp)

    def reset(self) -> None:
        lib, lp = self._lib, self._lp
        rows, columns = range(1, lib.Cbc_getNumRows(lp)), range(1, lib.Cbc_getNumCols(lp))
        lib.Cbc_deleteCols(lp, len(columns), list(columns))
        lib.Cbc_deleteRows(lp, len(rows), list(rows))

    def add_rows(self, lower: Floats, upper: Floats, block: Floats) -> None:
        block = np.hstack((np.ones((len(block), 1)), block))
        for low, high, entries in zip(lower.tolist(), upper.tolist(), self._entries(block), strict=True):
            sense, side = (b"E", low) if low == high else (b"G", low) if high == np.inf else (b"L", high)
            self._lib.Cbc_addRow(self._lp, b"", *entries, sense, side)

    def add_columns(self, costs: Floats, lower: Floats, upper: Floats, block: Floats) -> None:
        block = np.vstack((np.zeros(len(costs)), block))
        vectors = lower.tolist(), np.minimum(upper, UNBOUNDED).tolist(), costs.tolist()
        for low, high, cost, entries in zip(*vectors, self._entries(block.T), strict=True):
            self._lib.Cbc_addCol(self._lp, b"", low, high, cost, b"\0", *entries)

    def solve(self) -> LpSolution:
        lib, lp = self._lib, self._lp
        if status := lib.Cbc_resolve(lp):
            raise SolverError(f"CBC ended with status {status}")
        values = self._copy(lib.Cbc_getColSolution(lp), lib.Cbc_getNumCols(lp))[1:]
        return LpSolution(values, self._copy(lib.Cbc_getRowPrice(lp), lib.Cbc_getNumRows(lp))[1:])

    def _entries(self, block: Floats) -> Iterator[tuple[int, Any, Any]]:
        """For each row of the block: how many entries it has, and pointers to their places and values."""
        matrix = compress(block)
        _, indices, values = pointers(self._ffi, matrix)
        for start, end in pairwise(matrix.starts.tolist()):
            yield end - start, indices + start, values + start

    def _copy(self, pointer: Any, count: int) -> Floats:
        return np.frombuffer(self._ffi.buffer(pointer, 8 * count)).copy()


@contextmanager
def _silence() -> Iterator[None]:
    """CBC prints whatever its log level, and only turning the file descriptor away stops it."""
    with _REDIRECTION:
        _C_LIBRARY.fflush(None)
        stdout, nowhere = os.dup(1), os.open(os.devnull, os.O_WRONLY)
        os.dup2(nowhere, 1)
        try:
            yield
        finally:
            _C_LIBRARY.fflush(None)
            os.dup2(stdout, 1)
            os.close(stdout)
            os.close(nowhere)
