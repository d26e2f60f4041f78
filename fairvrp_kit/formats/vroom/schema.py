"""The objects of VROOM's format, by its own keys. Each key is either taken here or refused by name."""

from typing import Annotated, Any, NamedTuple

from msgspec import Meta, field

from fairvrp_kit.formats.vroom.fields import JsonObject
from fairvrp_kit.formats.vroom.options import Options
from fairvrp_kit.model.model import MAX_CUSTOMERS, MAX_VEHICLES

DEFAULT_PROFILE = "car"
SECONDS_PER_HOUR = 3600
MAX_VALUE = 10**11  # above any time stamp in seconds, and below those in milliseconds

Natural = Annotated[int, Meta(ge=0)]
Whole = Annotated[int, Meta(ge=0, le=MAX_VALUE)]
Amounts = Annotated[list[Whole], Meta(max_length=100)]
Skills = Annotated[list[Natural], Meta(max_length=10_000)]
Location = Annotated[list[Annotated[float, Meta(ge=-MAX_VALUE, le=MAX_VALUE)]], Meta(min_length=2, max_length=2)]
Matrix = Annotated[list[list[Whole]], Meta(min_length=1)]


class Period(NamedTuple):
    opens: Natural
    closes: Natural


Periods = Annotated[list[Period], Meta(min_length=1, max_length=100)]


class Place(NamedTuple):
    location: list[float] | None
    location_index: int | None


class Job(JsonObject):
    id: Natural
    description: str = ""
    location: Location | None = None
    location_index: Whole | None = None
    service: Whole = 0
    time_windows: Periods = []
    delivery: Amounts = []
    amount: Amounts = []
    pickup: Amounts = []
    skills: Skills = []
    priority: Annotated[int, Meta(ge=0, le=100)] = 0

    refused = {
        "setup": "Add it to the service.",
        "setup_per_type": "Add one time for all vehicles to the service.",
        "service_per_type": "Give one service for all vehicles.",
    }

    @property
    def place(self) -> Place:
        return Place(self.location, self.location_index)


class Break(JsonObject):
    id: Natural
    description: str = ""
    service: Whole = 0
    time_windows: Periods = []
    max_load: Any = None


class Costs(JsonObject):
    fixed: Whole = 0
    per_hour: Whole = SECONDS_PER_HOUR
    per_task_hour: Whole = 0
    per_km: Whole = 0


class Van(JsonObject):
    """What VROOM calls a vehicle."""

    id: Natural
    description: str = ""
    type: str = ""  # it matters only to keys that are refused
    profile: str = DEFAULT_PROFILE
    start: Location | None = None
    start_index: Whole | None = None
    end: Location | None = None
    end_index: Whole | None = None
    capacity: Amounts = []
    skills: Skills = []
    time_window: Period | None = None
    breaks: list[Break] = []
    max_tasks: Natural | None = None
    max_travel_time: Whole | None = None
    max_distance: Whole | None = None
    speed_factor: Annotated[float, Meta(ge=0.01, le=5)] = 1
    costs: Costs = field(default_factory=Costs)

    refused = {"steps": "To start from an earlier plan, give the key baseline."}

    @property
    def start_place(self) -> Place | None:
        return Place(self.start, self.start_index) if self.start or self.start_index is not None else None

    @property
    def end_place(self) -> Place | None:
        return Place(self.end, self.end_index) if self.end or self.end_index is not None else None

    @property
    def break_(self) -> Break | None:
        return self.breaks[0] if self.breaks else None


class ProfileMatrices(JsonObject):
    durations: Matrix | None = None
    distances: Matrix | None = None
    costs: Matrix | None = None


class RequestBody(JsonObject):
    jobs: Annotated[list[Job], Meta(max_length=MAX_CUSTOMERS)] = []
    vehicles: Annotated[list[Van], Meta(max_length=MAX_VEHICLES)] = []
    matrices: dict[Any, Any] | None = None  # by profile; only that of the vehicles is read
    matrix: Matrix | None = None
    options: Options = field(default_factory=Options)

    refused = {"shipments": "Goods ride from a vehicle's start or to its end: give jobs with a delivery or a pickup."}
