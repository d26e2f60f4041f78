"""Letting an override such as `objective=NAME` choose a registered component that has no YAML file."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from hydra.core.config_store import ConfigStore

FAMILIES_BY_NAME = ("objective", "rules", "node_selection")
# An unknown name in these is refused at once, unless `plugins` may yet register it.
OTHER_FAMILIES = ("backend", "formulation", "pricing", "separators", "reductions", "branching", "heuristics")


def without_files(overrides: Iterable[str], folders: Iterable[Path]) -> tuple[tuple[str, str], ...]:
    """The family and name of each such component that the overrides choose and that no folder has a file for."""
    pairs = [re.match(r"\+*([^@=]*)[^=]*=?(.*)", override, re.DOTALL).groups() for override in overrides]  # type: ignore[union-attr]
    families = FAMILIES_BY_NAME + OTHER_FAMILIES * any(key == "plugins" for key, _ in pairs)
    return tuple(
        (family, name)
        for family, value in pairs
        if family in families and "{" not in value
        for name in re.findall(r"[\w.-]+", value)
        if not any((folder / family / f"{name}.yaml").is_file() for folder in folders)
    )


@contextmanager
def stand_ins(components: Iterable[tuple[str, str]]) -> Iterator[None]:
    """Give Hydra an option with no settings for each. The registry then says whether the name is known."""
    store = ConfigStore.instance()
    stored = store.repo
    store.repo = stored | {family: dict(stored.get(family, {})) for family in FAMILIES_BY_NAME + OTHER_FAMILIES}
    try:
        for family, name in components:
            if f"{name}.yaml" not in store.repo[family]:
                store.store(group=family, name=name, node={name: {}})
        yield
    finally:
        store.repo = stored
