"""A router's answers for a whole round: asked in pieces that it takes, and checked."""

from collections.abc import Sequence
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from fairvrp_kit.arrays import Floats
from fairvrp_kit.errors import InputError, RoutingError, listed
from fairvrp_kit.formats.earth import kilometres_apart
from fairvrp_kit.formats.tables.matrices.road_table import RoadTable
from fairvrp_kit.roads.block_cache import Block, BlockCache
from fairvrp_kit.roads.router import Drive, NoAnswerError, Router, TooBigError, Watcher

BLOCK, LEAST_BLOCK = 100, 6  # a server's default limit is 100 by 100 cells
PIECE, LEAST_PIECE = 200, 2  # points on a route, whose URL is then no longer than a block's
FAR = 0.5  # km from any road
BESIDE = 0.025  # km; a stop this near to its road has no other that is much nearer


class RoadNetwork:
    def __init__(self, router: Router, watcher: Watcher | None) -> None:
        self._router = router
        self._watcher = watcher
        self._block = BLOCK
        self._piece = PIECE
        self._silence: NoAnswerError | None = None

    def table(self, points: Floats, labels: Sequence[str]) -> RoadTable:
        while True:
            try:
                return self._table(points, labels)
            except TooBigError:
                if self._block <= LEAST_BLOCK:
                    raise
                self._block //= 2

    def drive(self, points: Floats, turning: bool) -> Drive:
        """A server that has fallen silent is not waited for again."""
        while not self._silence:
            pieces = [points[first : first + self._piece] for first in range(0, len(points) - 1, self._piece - 1)]
            try:
                drives = [self._router.drive(piece, turning) for piece in pieces]
                return Drive(np.vstack([each.line for each in drives]), sum(each.seconds for each in drives))
            except TooBigError:
                if len(pieces[0]) <= LEAST_PIECE:
                    raise
                self._piece = (len(pieces[0]) + 1) // 2
            except NoAnswerError as error:
                self._silence = error
        raise self._silence

    def _table(self, points: Floats, labels: Sequence[str]) -> RoadTable:
        parts = [slice(first, first + self._block) for first in range(0, len(points), self._block)]
        metres, seconds = np.empty((2, len(points), len(points)))
        # The blocks on the diagonal are always asked for. They hold every stop, and show whether the map has changed.
        fresh = []
        for done, part in enumerate(parts):
            self._tell(done, len(parts) ** 2)
            fresh.append(block := self._ask(points[part], points[part]))
            metres[part, part], seconds[part, part] = block.metres, block.seconds
        snapped = np.vstack([block.snapped for block in fresh])
        self._check_near(kilometres_apart(points, snapped), labels)
        cache = BlockCache(self._router.identity, fresh)
        for done, (rows, columns) in enumerate(permutations(parts, 2), start=len(parts)):
            self._tell(done, len(parts) ** 2)
            block = self._kept_or_asked(cache, points[rows], points[columns])
            metres[rows, columns], seconds[rows, columns] = block.metres, block.seconds
            if columns == parts[0]:  # among themselves, stops on an island stay there
                snapped[rows] = block.snapped
        self._check_near(kilometres_apart(points, snapped), labels)
        self._check_any_leg(np.isfinite(metres + seconds))
        return RoadTable(metres, seconds, snapped, points, self._nearest(points, snapped))

    def _ask(self, sources: Floats, destinations: Floats) -> Block:
        table = self._router.table(sources, destinations)
        return Block(*(np.asarray(part) for part in (table.metres, table.seconds, table.snapped)))

    def _kept_or_asked(self, cache: BlockCache, sources: Floats, destinations: Floats) -> Block:
        if (block := cache.load(sources, destinations)) is None:
            block = self._ask(sources, destinations)
            cache.keep(sources, destinations, block)
        return block

    def _nearest(self, points: Floats, snapped: Floats) -> Floats | None:
        """None where a server offers tables, but not this."""
        nearest = snapped.copy()
        try:
            for stop in np.flatnonzero(kilometres_apart(points, snapped) > BESIDE):
                nearest[stop] = self._router.nearest(points[stop])
        except InputError:
            return None
        return nearest

    def _tell(self, done: int, total: int) -> None:
        if self._watcher:
            self._watcher.waiting_for(f"Road tables from {self._router.name}", done, total)

    def _check_near(self, kilometres: Floats, labels: Sequence[str]) -> None:
        if far := [f"{label} ({km:.1f} km)" for label, km in zip(labels, kilometres, strict=True) if km > FAR]:
            raise RoutingError(
                f"No road of {self._router.name} is within {1000 * FAR:.0f} m of {listed(far)}, or none that is "
                "joined to the others. Give the position where the vehicle stops, or use a map that covers it."
            )

    def _check_any_leg(self, drivable: NDArray[np.bool_]) -> None:
        if len(drivable) > 1 and drivable.sum() == drivable.trace():
            raise RoutingError(
                f"{self._router.name} knows no way between any two of the stops. Check its map and its profile."
            )
