"""Where one component leaves something for another."""

from collections.abc import Callable
from typing import Any, TypeVar

Item = TypeVar("Item")


class Shelf:
    """Holds at most one object of each class."""

    def __init__(self) -> None:
        self._items: dict[type, Any] = {}

    def find(self, kind: type[Item]) -> Item | None:
        return self._items.get(kind)

    def provide(self, kind: type[Item], make: Callable[[], Item]) -> Item:
        """The object of this class, which is made on first use."""
        if kind not in self._items:
            self._items[kind] = make()
        return self._items[kind]

    def clear(self) -> None:
        self._items.clear()
