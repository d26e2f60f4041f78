"""Compiled kernels on disk, in place of numba's cache.

That one misses an edit to a helper in another file, and two processes that save at once can mix up its index. Here a
file's name is a digest of all that its code depends on.
"""

import hashlib
import pickle
import re
import secrets
import sys
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
from numba.core.bytecode import FunctionIdentity
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher, cpu_target
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from fairvrp_kit.kernels import cache_files

_SOURCE = Path(__file__).parents[2]


class CachedKernel(CPUDispatcher):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any], **options: Any) -> None:
        super().__init__(function, targetoptions=options)
        self._cache = DiskCache(function)

    def compile(self, signature: Any) -> Any:
        # numba names machine code by a counter that restarts in each process. Two saved kernels could then share a
        # name, and the one loaded second would run the first one's code.
        with global_compiler_lock:
            counter, FunctionIdentity._unique_ids = FunctionIdentity._unique_ids, iter(_random_id, None)
            try:
                return super().compile(signature)
            finally:
                FunctionIdentity._unique_ids = counter


def _random_id() -> int:
    return secrets.randbits(62)


class DiskCache(NullCache):  # type: ignore[misc]
    """Of one kernel."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

    def name_for(self, signature: Any) -> str:
        compiler = sys.version, numba.__version__, llvmlite.__version__, numba.config.BOUNDSCHECK
        processor = cpu_target.target_context.codegen().magic_tuple()
        digest = _digest(repr((_fingerprint(self._function.__module__), str(signature), compiler, processor)))
        return f"{self._function.__name__}-{digest}.kernel"

    def load_overload(self, signature: Any, context: Any) -> Any:
        if (content := cache_files.load(self.name_for(signature))) is None:
            return None
        rtsys.initialize(context)  # all that loading needs of the compiler, whose other modules are slow to import
        return CompileResult._rebuild(context, *pickle.loads(content))

    def save_overload(self, signature: Any, compiled: Any) -> None:
        # Of its callees' Python environments, a kernel uses none. Each would import a part of the compiler.
        *parts, _environments = compiled._reduce()
        cache_files.keep(self.name_for(signature), dumps((*parts, ())))


@cache
def _fingerprint(module: str) -> str:
    """Of its source, and of that of all our modules that it imports."""
    if module == cache_files.__name__:  # where a kernel is kept has no bearing on its code
        return ""
    source = _path(module).with_suffix(".py").read_text(encoding="utf-8")
    return _digest(source + "".join(map(_fingerprint, _imported(source))))


def _imported(source: str) -> Iterator[str]:
    for origin, names in re.findall(r"^from (fairvrp_kit[\w.]*) import (\([^)]*|.*)", source, re.MULTILINE):
        if _path(origin).is_dir():
            yield from (f"{origin}.{name}" for name in re.findall(r"(\w+)(?: as \w+)?", names))
        else:
            yield origin


def _path(module: str) -> Path:
    return _SOURCE.joinpath(*module.split("."))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:24]
