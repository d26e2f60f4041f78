"""What both backends need in order to call python-mip's C bindings with whole arrays.

python-mip's modelling layer makes Python objects and a C call for every coefficient, which costs more than
solving LPs of this size.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fairvrp_kit.kit import Floats


class Compressed(NamedTuple):
    """A matrix by rows: row r has `values` at the columns `indices`, from `starts[r]` to `starts[r + 1]`."""

    starts: NDArray[np.int32]
    indices: NDArray[np.int32]
    values: Floats


def compress(block: Floats) -> Compressed:
    rows, columns = np.nonzero(block != 0)
    starts = np.searchsorted(rows, np.arange(len(block) + 1))
    return Compressed(starts.astype(np.int32), columns.astype(np.int32), block[rows, columns])


def doubles(ffi: Any, values: Floats) -> Any:
    return ffi.from_buffer("double[]", np.ascontiguousarray(values, dtype=np.float64))


def pointers(ffi: Any, matrix: Compressed) -> tuple[Any, Any, Any]:
    starts, indices = ffi.from_buffer("int[]", matrix.starts), ffi.from_buffer("int[]", matrix.indices)
    return starts, indices, doubles(ffi, matrix.values)
