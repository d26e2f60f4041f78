"""The decorators of compiled code."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from fairvrp_kit.kernels.disk_cache import CachedKernel
from fairvrp_kit.kernels.linking import Choice, Helper

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """An entry point: compiled at its first call, cached on disk where possible, and run without the GIL."""
    options = {"nopython": True, "nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    return cast(Function, CachedKernel(function, **options))


def helper(function: Function) -> Function:
    """A part of a kernel. It cannot allocate arrays, which spares every call their reference counting."""
    return cast(Function, Helper(function))


def inlined(function: Function) -> Function:
    """A helper of an inner loop. A call would copy every field of the tuples that it takes."""
    return cast(Function, Helper(function, forceinline=True))


def by_kind(usual: Callable[..., Any], kind: type, special: Callable[..., Any]) -> Callable[..., Any]:
    """A helper that is `special` where its first argument is a tuple of this kind. The choice is made in compiling."""
    return Choice(usual, kind, special)
