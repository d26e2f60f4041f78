"""A request's `options`. They are a closed list, so that no request can name a path, a plug-in or a server."""

from typing import Annotated, Any, Literal

from msgspec import Meta
from msgspec.structs import asdict

from fairvrp_kit.formats.vroom.fields import JsonObject
from fairvrp_kit.model.units import Balance

Seconds = Annotated[float, Meta(gt=0, le=10**9)]
Threads = Annotated[int, Meta(ge=1)]
Figure = Annotated[str, Meta(max_length=40)] | float | None  # such as 900, "15min" or "5%"

_KEY_OF_LETTER = {"l": "time_limit", "t": "threads"}


class Options(JsonObject):
    # Those of vroom-express.
    g: bool = False  # geometry
    l: Seconds | None = None  # noqa: E741
    t: Threads | None = None
    x: float | None = None  # its effort, which here is a matter of time alone

    # Our keys.
    enough: Figure = None
    budget: Figure = None
    balance: Balance | None = None
    objective: Literal["range", "max", "leximax", "std", "mad", "gini"] | None = None
    unserved: Literal["never", "allow"] | None = None
    vehicles: Literal["auto"] | None = None
    max_duration: Figure = None
    max_shift: Figure = None
    max_driving: Figure = None
    max_distance: Figure = None
    margin: Figure = None
    seed: int | None = None
    time_limit: Seconds | None = None
    threads: Threads | None = None

    is_closed = True
    refused = {"c": "To check a plan, give task=verify on the command line."}

    def as_keys(self) -> dict[str, Any]:
        given = {name: value for name, value in asdict(self).items() if value is not None and name not in ("g", "x")}
        return {_KEY_OF_LETTER.get(name, name): value for name, value in given.items()}
