"""A digest of the code that makes a run, so that its figures are not mistaken for those of other code."""

import hashlib
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path


def code_digest(components: Iterable[object]) -> str:
    """Of this package, and of the packages or modules that the components come from, wherever they are installed."""
    origins = {__name__, *(module for component in components for module in _modules(component))}
    files = {file for package in {name.partition(".")[0] for name in origins} for file in _sources(package)}
    digests = sorted(hashlib.sha256(file.read_bytes()).digest() for file in files if file.is_file())
    return hashlib.sha256(b"".join(digests)).hexdigest()[:16]


def _modules(component: object) -> Iterator[str]:
    """A class behaves as its bases do, so theirs count too."""
    for part in getattr(component, "__mro__", (component,)):
        module = getattr(part, "__module__", None) or ""
        if module.partition(".")[0] not in sys.stdlib_module_names:
            yield module


def _sources(package: str) -> Iterator[Path]:
    module = sys.modules.get(package)
    for folder in getattr(module, "__path__", ()):
        yield from Path(folder).rglob("*.py")
    if file := getattr(module, "__file__", None):
        yield Path(file)
