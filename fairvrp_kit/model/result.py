"""What a solve returns, in the user's units."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, fields
from typing import Any, Literal, NamedTuple

from fairvrp_kit.model.units import Travel
from fairvrp_kit.valid import as_list

FORMAT_VERSION = 1
CLOCK = "h:mm"  # the unit of `time_of_day` where times were written as on a clock

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
StepType = Literal["departure", "stop", "break", "reload", "finish"]


@dataclass(frozen=True)
class Step:
    """One line of a timetable. The vehicle drives there, waits from `arrival` to `start`, and leaves at `end`."""

    type: StepType
    customer: int | None
    driving: float  # since the step before
    distance: float
    arrival: float
    start: float
    end: float
    load: float  # on board when it leaves
    further_loads: dict[str, float]
    setup: float = 0  # the part from `start` to `end` that comes before the service
    place: int | None = None  # the stop at which it reloads


class Halt(NamedTuple):
    """A break or a reload."""

    leg: int  # how many customers come before it
    start: float
    place: int | None = None  # of a reload


def halts_among(steps: Iterable[tuple[str, float, int | None]]) -> list[Halt]:
    """From each step's type, start and place."""
    halts, served = [], 0
    for kind, start, place in steps:
        served += kind == "stop"
        halts += [Halt(served, start, place)] * (kind in ("break", "reload"))
    return halts


@dataclass(frozen=True)
class Route:
    """One vehicle's customers in driving order. `tsp_optimal` is None where it is not proved either way."""

    customers: list[int]
    distance: float
    load: float
    workload: float
    tsp_optimal: bool | None
    names: list[str] | None = None
    vehicle: str = ""
    duration: float = 0  # of driving, setup, service and reloading
    waiting: float = 0
    departure: float = 0
    arrivals: list[float] = field(default_factory=list)  # when each service starts
    finish: float = 0
    shift: float = 0  # from `departure` to `finish`: the duration, the waiting and the breaks
    break_start: float | None = None  # of the first
    ids: list[str] | None = None
    carried: float = 0  # earlier work, that of `history` included
    share: float = 1  # of the largest in the fleet
    steps: list[Step] = field(default_factory=list, repr=False)
    geometry: str | None = field(default=None, repr=False)  # its streets as a polyline, where a request asks for them

    @property
    def halts(self) -> list[Halt]:
        return halts_among((step.type, step.start, step.place) for step in self.steps)

    @property
    def trips(self) -> list[list[int]]:
        """The customers of each."""
        trips: list[list[int]] = [[]]
        for step in self.steps:
            if step.type == "reload":
                trips.append([])
            elif step.customer:
                trips[-1].append(step.customer)
        return trips if len(trips) > 1 else [self.customers]

    @property
    def breaks(self) -> list[float]:
        """When each starts."""
        return [step.start for step in self.steps if step.type == "break"]


@dataclass(frozen=True)
class ShortestPlan:
    """The plan of least travel, against which the price of fairness is told."""

    objective: float
    total_distance: float
    workloads: list[float]


@dataclass(frozen=True)
class Unserved:
    """A stop that is left over."""

    customer: int
    id: str | None
    name: str | None
    reason: str


@dataclass(frozen=True)
class Cure:
    """What could help a run that has no plan."""

    setting: str
    effect: str


@dataclass(frozen=True)
class OffDuty:
    """A driver who has no route today."""

    vehicle: str
    reason: Literal["idle", "away"]
    carried: float
    share: float | None  # None for one whom only `history` has


@dataclass(frozen=True)
class Change:
    """How one stop differs from the baseline. A moved stop with no `vehicle` is left over."""

    change: Literal["new", "gone", "moved", "retimed"]
    customer: int | None  # None once it is gone
    id: str | None
    name: str | None
    old_vehicle: str | None
    vehicle: str | None
    old_time: float | None  # when its service starts
    time: float | None


@dataclass(frozen=True)
class Baseline:
    """An earlier plan as it would be driven today, without the stops that are gone."""

    objective: float | None
    total_travel: float
    vehicles: list[str]
    workloads: list[float]  # one for each of its vehicles
    faults: list[str]
    changes: list[Change]
    reprint: list[str]  # the vehicles whose mark is not that of their printed sheet
    take_back: list[str] = field(default_factory=list)  # those that have a sheet, and no longer a route
    fingerprint: str | None = None  # by which a repeat of the run is known


@dataclass(frozen=True)
class Result:
    """The fields of `result.json`. `optimal` and `infeasible` are proofs; what is not known is None."""

    instance: str
    status: Status
    objective: float | None
    lower_bound: float | None
    gap: float | None
    vehicles: int
    budget: float | None
    min_distance: float | None
    min_distance_proved: bool
    total_distance: float | None
    travel: Travel
    min_travel: float | None
    total_travel: float | None
    routes: list[Route]
    shortest_plan: ShortestPlan | None
    seconds: float
    notes: list[str]
    stats: dict[str, Any]
    config: dict[str, Any] = field(repr=False)
    versions: dict[str, str] = field(repr=False)
    units: dict[str, str] = field(repr=False)  # of `distance`, `time`, `load` and `workload`, where the input names one
    measures: dict[str, float] = field(default_factory=dict, kw_only=True)  # the plan's, by each bundled measure
    unserved: list[Unserved] = field(default_factory=list, kw_only=True)
    idle: list[str] = field(default_factory=list, kw_only=True)  # the optional vehicles that do not drive
    selection_proved: bool | None = field(default=None, kw_only=True)  # None where there was no choice
    moves: int | None = field(default=None, kw_only=True)  # of the baseline's stops, to another vehicle or to none
    baseline: Baseline | None = field(default=None, kw_only=True)
    enough: float | None = field(default=None, kw_only=True)  # the value of the measure that is fair enough
    marks: dict[str, str] = field(default_factory=dict, kw_only=True)  # of the sheets, by vehicle
    speed_assumed: bool = field(default=False, kw_only=True)
    cures: list[Cure] = field(default_factory=list, kw_only=True)
    off_duty: list[OffDuty] = field(default_factory=list, kw_only=True)  # where there are running totals
    date: str | None = field(default=None, kw_only=True)  # as the table of stops has it
    first_planned: float | None = field(default=None, kw_only=True, compare=False)  # in its folder, in Unix time
    progress: list[dict[str, Any]] = field(default_factory=list, kw_only=True, repr=False)

    @property
    def balance(self) -> str:
        return str(self.config["balance"])

    @property
    def measure(self) -> str:
        """The key `objective` is a name, or a mapping from one name to its settings."""
        chosen = self.config["objective"]
        return str(next(iter(chosen)) if isinstance(chosen, dict | list) else chosen)

    @property
    def speed(self) -> str:
        return str(self.config["speed"])

    @property
    def max_moves(self) -> int | None:
        moves = self.config.get("max_moves")
        return None if moves in (None, "none") else int(moves)

    @property
    def allows_unserved(self) -> bool:
        return self.config.get("unserved") == "allow"

    @property
    def has_trips(self) -> bool:
        return any(len(route.trips) > 1 for route in self.routes)

    @property
    def is_of_frontier(self) -> bool:
        """Then its `budget` is one that the search has tried, and not the user's."""
        return self.config.get("task") == "frontier"

    @property
    def has_report(self) -> bool:
        return bool(self.config.get("report"))

    @property
    def shows_stats(self) -> bool:
        return bool(self.config.get("stats"))

    @property
    def sheet_columns(self) -> list[str]:
        return list(map(str, as_list(self.config.get("sheet_columns"))))

    def to_dict(self) -> dict[str, Any]:
        content = asdict(Result(**{item.name: getattr(self, item.name) for item in fields(Result)}))
        for route in content["routes"]:
            for optional in ("names", "ids", "geometry"):
                if route[optional] is None:
                    del route[optional]
        return {"format_version": FORMAT_VERSION, **content}
