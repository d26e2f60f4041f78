"""Letting a kernel put a question to Python code, such as a user's rule or measure."""

import ctypes
import math
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

NOBODY = 0  # the address where there is no one to ask


class Callback:
    """Python code with an `address` that a kernel can `ask`. Call `check` once the kernel has returned."""

    def __init__(self, answer: Callable[[int], float]) -> None:
        errors: list[BaseException] = []

        # An exception cannot pass through compiled code, so it waits here.
        def guarded(question: int) -> float:
            try:
                return math.inf if errors else float(answer(question))
            except BaseException as error:
                errors.append(error)
                return math.inf

        self._errors = errors
        self._function = ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_int64)(guarded)
        self.address = ctypes.cast(self._function, ctypes.c_void_p).value or NOBODY

    def check(self) -> None:
        if self._errors:
            raise self._errors.pop()


def _call(_typing: Any, _address: Any, _question: Any) -> Any:
    def emit(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        function = ir.FunctionType(ir.DoubleType(), [ir.IntType(64)])
        return builder.call(builder.inttoptr(args[0], function.as_pointer()), [args[1]])

    return types.float64(types.int64, types.int64), emit


# A bare address, unlike a function object, leaves the kernel's type the same, so that it can be cached.
ask: Callable[[int, int], float] = intrinsic(_call)
