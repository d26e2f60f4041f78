"""A router's answers for a whole round: asked in blocks, checked and cached."""

import hashlib
import io
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import product
from zipfile import BadZipFile

import numpy as np

from fairvrp_kit.formats.results.writing import write_atomically
from fairvrp_kit.formats.tables.positions import kilometres_apart
from fairvrp_kit.formats.tables.road_table import RoadTable
from fairvrp_kit.problem.arrays import Floats
from fairvrp_kit.problem.errors import InputError, listed
from fairvrp_kit.roads.router import Router, TooBigError, Watcher, cache_folder

BLOCK, LEAST_BLOCK = 100, 6  # a server's default limit is 100 by 100 cells, and 500 points on a line
FAR = 0.5  # km from any road
CACHE_SECONDS = 30 * 24 * 3600  # a server's map may be renewed


class Network:
    def __init__(self, router: Router, watcher: Watcher | None) -> None:
        self._router, self._watcher, self._block = router, watcher, BLOCK

    def table(self, points: Floats, labels: Sequence[str]) -> RoadTable:
        while True:
            try:
                return self._table(points, labels)
            except TooBigError:
                if self._block <= LEAST_BLOCK:
                    raise
                self._block //= 2

    def line(self, points: Floats) -> Floats:
        pieces = (points[first : first + self._block] for first in range(0, len(points) - 1, self._block - 1))
        return np.vstack([self._cached(self._line, piece)[0] for piece in pieces])

    def _table(self, points: Floats, labels: Sequence[str]) -> RoadTable:
        parts = [slice(first, first + self._block) for first in range(0, len(points), self._block)]
        (metres, seconds), snapped = np.empty((2, len(points), len(points))), np.empty_like(points)
        # The first column of blocks shows where every stop meets a road.
        for done, (columns, rows) in enumerate(product(parts, parts)):
            if self._watcher:
                self._watcher.waiting_for(f"Road tables from {self._router.name}", done, len(parts) ** 2)
            block = self._cached(self._legs, points[rows], points[columns])
            metres[rows, columns], seconds[rows, columns], snapped[rows] = block
            if done == len(parts) - 1:
                self._check_near(kilometres_apart(points, snapped), labels)
        return RoadTable(metres, seconds, snapped, points)

    def _check_near(self, kilometres: Floats, labels: Sequence[str]) -> None:
        if far := [f"{label} ({km:.1f} km)" for label, km in zip(labels, kilometres, strict=True) if km > FAR]:
            raise InputError(
                f"No road of {self._router.name} is within {1000 * FAR:.0f} m of {listed(far)}. "
                "Give the position where the vehicle stops, or use a map that covers it."
            )

    def _legs(self, sources: Floats, destinations: Floats) -> list[Floats]:
        return [part for part in self._router.table(sources, destinations) if part is not None]

    def _line(self, points: Floats) -> list[Floats]:
        return [self._router.line(points)]

    def _cached(self, ask: Callable[..., list[Floats]], *points: Floats) -> list[Floats]:
        question = repr((self._router.identity, ask.__name__, [each.tolist() for each in points]))
        path = cache_folder("roads") / f"{hashlib.sha256(question.encode()).hexdigest()[:32]}.npz"
        with suppress(OSError, ValueError, EOFError, BadZipFile):
            if time.time() - path.stat().st_mtime < CACHE_SECONDS:
                with np.load(io.BytesIO(path.read_bytes())) as kept:
                    return list(kept.values())
        answer, content = ask(*points), io.BytesIO()
        np.savez(content, *answer)
        with suppress(OSError):  # without a cache, the next run asks again
            write_atomically(path, content.getvalue())
        return answer
