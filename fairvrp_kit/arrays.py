"""Names for the array types that are used throughout, and the number that stands for no limit in them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]
Records = NDArray[Any]  # with named fields
Masks = NDArray[Any]  # sets of customers: 64-bit integers where they fit, else Python integers

UNLIMITED = 1 << 60
