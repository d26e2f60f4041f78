"""The ways from one stop to the next: straight or by a reload, and with which breaks."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple

from fairvrp_kit.arrays import UNLIMITED
from fairvrp_kit.errors import InputError
from fairvrp_kit.problem.vehicle_type import Reload, VehicleType, WholeBreak

MOST_WAYS = 5000


class Pause(NamedTuple):
    """A break, with the one window in which it starts."""

    length: int
    opens: int = 0
    closes: int = UNLIMITED
    number: int | None = None  # among the breaks that have hours
    max_loads: tuple[int, ...] = ()


Pauses = tuple[Pause, ...]


class Hop(NamedTuple):
    """One drive, with a break before or after it. Fixed breaks are taken on the way instead."""

    before: Pause | None = None
    on_the_way: Pauses = ()
    after: Pause | None = None

    @property
    def pauses(self) -> list[Pause]:
        return [pause for pause in (self.before, *self.on_the_way, self.after) if pause is not None]


class Way(NamedTuple):
    hops: tuple[Hop, ...]  # two, if it has a reload between them
    reload: Reload | None = None


def stretch_of(kind: VehicleType) -> int:
    """One that the break's hours keep short anyway is not counted, which spares labels and ways."""
    outside_hours = max(kind.break_latest - kind.opens, kind.closes - kind.break_earliest - kind.break_length)
    binds = kind.break_length and min(outside_hours, kind.longest_work) > kind.break_after
    return kind.break_after if binds else UNLIMITED


def ways_of(kind: VehicleType) -> Sequence[Way]:
    """The direct ones come first, and the very first has no break."""
    own: list[Pause] = []
    if kind.break_length and kind.break_earliest <= kind.break_latest < UNLIMITED:
        own.append(Pause(kind.break_length, kind.break_earliest, kind.break_latest, number=0))
    if stretch_of(kind) < UNLIMITED:
        own.append(Pause(kind.break_length, kind.break_earliest * (kind.break_latest == UNLIMITED)))
    return _ways(tuple(own), kind.fixed_breaks, kind.reloads)


@lru_cache(maxsize=1000)
def _ways(own: Pauses, fixed: tuple[WholeBreak, ...], reloads: tuple[Reload, ...]) -> list[Way]:
    hops = [Hop(before, (), after) for before, after in product((None, *own), repeat=2)]
    hops += islice((Hop(on_the_way=run) for run in _runs(fixed)), MOST_WAYS)
    direct = (Way((hop,)) for hop in hops)
    reloading = (Way(pair, reload) for reload in reloads for pair in product(hops, repeat=2))
    ways = list(islice((way for ways in (direct, reloading) for way in ways if _is_in_order(way)), MOST_WAYS))
    if len(ways) == MOST_WAYS:
        raise InputError("A vehicle has too many breaks, windows for them, or places to reload. Give it fewer.")
    return ways


def _is_in_order(way: Way) -> bool:
    numbers = [pause.number for hop in way.hops for pause in hop.pauses if pause.number is not None]
    return not numbers or numbers == list(range(numbers[0], numbers[0] + len(numbers)))


def _runs(fixed: Sequence[WholeBreak]) -> Iterator[Pauses]:
    """Breaks that can follow each other on one drive. None opens before the one ahead of it can have ended."""

    def grown(run: Pauses, number: int) -> Iterator[Pauses]:
        ready = run[-1].opens + run[-1].length if run else 0
        for length, windows, max_loads in fixed[number : number + 1]:
            for opens, closes in windows:
                if max(opens, ready) <= closes:
                    yield (longer := (*run, Pause(length, max(opens, ready), closes, number, max_loads)))
                    yield from grown(longer, number + 1)

    for first in range(len(fixed)):
        yield from grown((), first)


def latest_starts(run: Pauses) -> list[int]:
    """For each break of a run, so that those after it are in time too."""
    latest, limit = [], UNLIMITED
    for pause in reversed(run):
        latest.append(limit := min(pause.closes, limit - pause.length))
    return latest[::-1]
