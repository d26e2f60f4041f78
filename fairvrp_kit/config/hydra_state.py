"""Composing our configuration inside someone else's Hydra application. Hydra's state is global."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from hydra.core.config_store import ConfigStore
from hydra.core.plugins import Plugins
from hydra.core.singleton import Singleton

_LOCK = threading.Lock()
_PER_APPLICATION = ("GlobalHydra", "JobRuntime", "VersionBase")
_STORED_BY_HYDRA = ("hydra", "_dummy_empty_config_.yaml")


@contextmanager
def own_hydra(conf: Path) -> Iterator[None]:
    """Set the caller's state aside, and put it back afterwards."""
    with _LOCK:
        Plugins.instance()  # plugins store their configs when first loaded, and those must outlive this call
        instances, store = Singleton._instances, ConfigStore.instance()
        callers = {kind: instances.pop(kind) for kind in list(instances) if kind.__name__ in _PER_APPLICATION}
        stored = store.repo
        store.repo = _harmless(stored, conf)
        try:
            yield
        finally:
            store.repo = stored
            instances.update(callers)


def _harmless(stored: dict[str, Any], conf: Path) -> dict[str, Any]:
    """Hydra's own entries, and further options for our groups.

    Hydra takes a stored config for the schema of the file of that name, and a stored group hides a key of its name.
    """
    kept = {name: stored[name] for name in _STORED_BY_HYDRA if name in stored}
    for group in stored.keys() - kept.keys():
        if (conf / group).is_dir():
            kept[group] = {name: node for name, node in stored[group].items() if not (conf / group / name).exists()}
    return kept
