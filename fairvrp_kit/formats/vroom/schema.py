"""The objects of VROOM's format, by its own keys."""

from typing import Annotated, Any, Literal, NamedTuple

from msgspec import Meta, field

from fairvrp_kit.formats.vroom.fields import JsonObject
from fairvrp_kit.formats.vroom.options import Options
from fairvrp_kit.model.model import MAX_CUSTOMERS, MAX_VEHICLES

DEFAULT_PROFILE = "car"
SECONDS_PER_HOUR = 3600
MAX_VALUE = 10**11  # above any time stamp in seconds, and below those in milliseconds
TASK_TYPES = "job", "pickup", "delivery"

Natural = Annotated[int, Meta(ge=0)]
Whole = Annotated[int, Meta(ge=0, le=MAX_VALUE)]
Amounts = Annotated[list[Whole], Meta(max_length=100)]
Skills = Annotated[list[Natural], Meta(max_length=10_000)]
Location = Annotated[list[Annotated[float, Meta(ge=-MAX_VALUE, le=MAX_VALUE)]], Meta(min_length=2, max_length=3)]
Priority = Annotated[int, Meta(ge=0, le=100)]
Matrix = Annotated[list[list[Whole]], Meta(min_length=1)]


class Period(NamedTuple):
    opens: Natural
    closes: Natural

    def since(self, origin: int) -> "Period":
        return Period(max(self.opens - origin, 0), self.closes - origin)


Periods = Annotated[list[Period], Meta(min_length=1, max_length=100)]


class Place(NamedTuple):
    location: list[float] | None
    location_index: int | None


class Visit(JsonObject):
    id: Natural
    description: str = ""
    location: Location | None = None
    location_index: Whole | None = None
    setup: Whole = 0
    service: Whole = 0
    setup_per_type: dict[str, Whole] = {}
    service_per_type: dict[str, Whole] = {}
    time_windows: Periods = []

    @property
    def place(self) -> Place:
        return Place(self.location, self.location_index)

    def times_for(self, vehicle_type: str) -> tuple[int, int]:
        """Its service and its setup."""
        return self.service_per_type.get(vehicle_type, self.service), self.setup_per_type.get(vehicle_type, self.setup)


class Job(Visit):
    delivery: Amounts = []
    amount: Amounts = []
    pickup: Amounts = []
    skills: Skills = []
    priority: Priority = 0


class ShipmentEnd(Visit):
    refused = dict.fromkeys(("amount", "skills", "priority"), "Give it to the shipment.")


class Shipment(JsonObject):
    pickup: ShipmentEnd
    delivery: ShipmentEnd
    amount: Amounts = []
    skills: Skills = []
    priority: Priority = 0

    refused = dict.fromkeys(("setup", "service", "time_windows"), "Give it to the pickup or the delivery.")


class Break(JsonObject):
    id: Natural
    description: str = ""
    service: Whole = 0
    time_windows: Periods = []
    max_load: Amounts = []


class GivenStep(JsonObject):
    type: Literal["start", "job", "pickup", "delivery", "break", "end"]
    id: Natural | None = None


class Costs(JsonObject):
    fixed: Whole = 0
    per_hour: Whole = SECONDS_PER_HOUR
    per_task_hour: Whole = 0
    per_km: Whole = 0


class Van(JsonObject):
    """What VROOM calls a vehicle."""

    id: Natural
    description: str = ""
    type: str = ""
    profile: str = DEFAULT_PROFILE
    start: Location | None = None
    start_index: Whole | None = None
    end: Location | None = None
    end_index: Whole | None = None
    capacity: Amounts = []
    skills: Skills = []
    time_window: Period | None = None
    breaks: Annotated[list[Break], Meta(max_length=100)] = []
    max_tasks: Natural | None = None
    max_travel_time: Whole | None = None
    max_distance: Whole | None = None
    speed_factor: Annotated[float, Meta(ge=0.01, le=5)] = 1
    costs: Costs = field(default_factory=Costs)
    steps: list[GivenStep] = []

    @property
    def start_place(self) -> Place | None:
        return Place(self.start, self.start_index) if self.start or self.start_index is not None else None

    @property
    def end_place(self) -> Place | None:
        return Place(self.end, self.end_index) if self.end or self.end_index is not None else None


class ProfileMatrices(JsonObject):
    durations: Matrix | None = None
    distances: Matrix | None = None
    costs: Matrix | None = None


class RequestBody(JsonObject):
    jobs: Annotated[list[Job], Meta(max_length=MAX_CUSTOMERS)] = []
    shipments: Annotated[list[Shipment], Meta(max_length=MAX_CUSTOMERS // 2)] = []
    vehicles: Annotated[list[Van], Meta(max_length=MAX_VEHICLES)] = []
    matrices: dict[Any, Any] = {}  # by profile; only those of the vehicles are read
    matrix: Matrix | None = None
    options: Options = field(default_factory=Options)
