"""How kernels are compiled and cached."""

import hashlib
import os
import re
import sys
import tempfile
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import overload
from platformdirs import user_cache_dir

from fairvrp_kit.kernels.checked_cache import with_checked_cache
from fairvrp_kit.problem.notes import Note

Function = TypeVar("Function", bound=Callable[..., Any])

# The first of these that can be written to holds the compiled kernels.
CACHE_PLACES = (
    Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_dir("fairvrp-kit")),
    Path(__file__).with_name("__pycache__"),
)


def kernel(function: Function) -> Function:
    """An entry point: compiled at its first call, cached on disk where possible, and run without the GIL."""
    jit = partial(numba.njit, nogil=True, error_model="numpy", no_cfunc_wrapper=True)
    if (root := _cache_root()) is None:
        return cast(Function, jit()(function))
    # numba notices edits to a kernel's own file only. A folder per fingerprint covers the files it calls.
    # The folder is read when the function is decorated, so the caller's own setting can be put back.
    users_folder = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(root / _fingerprint(function.__module__.removeprefix("fairvrp_kit.kernels.")))
    try:
        return cast(Function, with_checked_cache(jit()(function), function))
    except RuntimeError:  # in a shared cache, this kernel's folder may belong to another user
        return cast(Function, jit()(function))
    finally:
        numba.config.CACHE_DIR = users_folder


def helper(function: Function, **options: bool) -> Function:
    """A part of a kernel. It cannot allocate arrays, which spares every call their reference counting."""
    options |= {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(error_model="numpy", **options)(function))


def inlined(function: Function) -> Function:
    """A helper of an inner loop. A call would copy every field of the tuples that it takes."""
    return helper(function, forceinline=True)


def by_kind(usual: Callable[..., Any], kind: type, special: Callable[..., Any]) -> Callable[..., Any]:
    """A helper that is `special` where its first argument is a tuple of this kind. The choice is made in compiling."""

    def either(data: Any, *others: Any) -> Any:
        raise NotImplementedError

    @overload(either, strict=False, jit_options={"error_model": "numpy", "_nrt": False, "forceinline": True})  # type: ignore[untyped-decorator]
    def _choose(data: Any, *others: Any) -> Any:
        return cast(Any, special if data.instance_class is kind else usual).py_func

    return either


def cache_notes() -> list[Note]:
    if _cache_root() is not None:
        return []
    text = (
        f"Compiled kernels cannot be kept in {CACHE_PLACES[0]}, so every run compiles them again. "
        "Set NUMBA_CACHE_DIR to a folder that can be written to."
    )
    return [Note("no_cache", text)]


def compiled_marker() -> Path | None:
    """A file whose presence says that this copy of the kernels has been compiled in full. None without a cache."""
    if (root := _cache_root()) is None:
        return None
    files = sorted(Path(__file__).parent.rglob("*.py"))
    # numba's own cache goes stale on the same grounds: another place, time, Python or numba.
    state = [(str(file), file.stat().st_mtime_ns) for file in files], sys.version, numba.__version__
    return root / f"compiled-{hashlib.sha256(repr(state).encode()).hexdigest()[:16]}"


@cache
def _cache_root() -> Path | None:
    return next(filter(_writable, CACHE_PLACES), None)


def _writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


@cache
def _fingerprint(module: str) -> str:
    source = (Path(__file__).parent / f"{module.replace('.', '/')}.py").read_text(encoding="utf-8")
    imported = []
    for origin, names in re.findall(r"^from fairvrp_kit\.kernels\.([\w.]+) import (\([^)]*|.*)", source, re.MULTILINE):
        if (Path(__file__).parent / origin).is_dir():
            imported += [f"{origin}.{name}" for name in re.findall(r"(\w+)(?: as \w+)?", names)]
        else:
            imported.append(origin)
    return hashlib.sha256((source + "".join(map(_fingerprint, imported))).encode()).hexdigest()[:16]
