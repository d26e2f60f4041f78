"""How kernels are compiled and cached."""

import hashlib
import os
import re
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from platformdirs import user_cache_dir

Function = TypeVar("Function", bound=Callable[..., Any])

CACHE_ROOT = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_dir("fairvrp-kit"))


def kernel(function: Function) -> Function:
    """An entry point: compiled at its first call, cached on disk, and run without the GIL."""
    # numba notices edits to a kernel's own file only. A folder per fingerprint covers the files it calls.
    # The folder is read when the function is decorated, so the caller's own setting can be put back.
    users_folder = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(CACHE_ROOT / _fingerprint(function.__module__.removeprefix("fairvrp_kit.kernels.")))
    try:
        compiled = numba.njit(cache=True, nogil=True, error_model="numpy", no_cfunc_wrapper=True)(function)
    finally:
        numba.config.CACHE_DIR = users_folder
    return cast(Function, compiled)


def helper(function: Function) -> Function:
    """A part of a kernel. It cannot allocate arrays, which spares every call their reference counting."""
    options = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(error_model="numpy", **options)(function))


def compiled_marker() -> Path:
    """A file whose presence says that this copy of the kernels has been compiled in full."""
    files = sorted(Path(__file__).parent.rglob("*.py"))
    # numba's own cache goes stale on the same grounds: another place, time, Python or numba.
    state = [(str(file), file.stat().st_mtime_ns) for file in files], sys.version, numba.__version__
    return CACHE_ROOT / f"compiled-{hashlib.sha256(repr(state).encode()).hexdigest()[:16]}"


@cache
def _fingerprint(module: str) -> str:
    source = (Path(__file__).parent / f"{module.replace('.', '/')}.py").read_text(encoding="utf-8")
    imported = re.findall(r"^from fairvrp_kit\.kernels\.([\w.]+) import", source, flags=re.MULTILINE)
    return hashlib.sha256((source + "".join(map(_fingerprint, imported))).encode()).hexdigest()[:16]
