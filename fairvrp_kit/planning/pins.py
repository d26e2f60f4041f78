"""The key `pins`: stops that are given to a driver by hand, whatever their table or the baseline says."""

from collections.abc import Mapping
from dataclasses import replace

from fairvrp_kit.config.settings import Settings
from fairvrp_kit.errors import InputError, listed, suggest
from fairvrp_kit.formats.results.mentions import Mention, StopIndex
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.notes import Note

_FIELDS = {"vehicle", "id", "name", "customer"}


def with_pins(instance: Instance, settings: Settings) -> tuple[Instance, dict[int, str]]:
    """Also gives the driver of each pinned stop. Of two pins for a stop, the later holds."""
    if not settings.pins:
        return instance, {}
    mentions, index = list(map(_mention, settings.pins)), StopIndex(instance)
    pins: dict[int, str] = {}
    gone = []
    for pin, mention, stop in zip(settings.pins, mentions, index.match(mentions).stops, strict=True):
        if stop and index.is_customer(stop):
            pins |= dict.fromkeys(_with_partner(instance, stop), _driver(instance, str(pin["vehicle"])))
        else:
            gone.append(str(mention))
    stops = [
        replace(stop, vehicle=pins[number], priority="must") if number in pins else stop
        for stop, number in zip(instance.model.stops, instance.file_order, strict=True)
    ]
    notes = [Note("pins", f"Pinned, but not among the stops: {listed(gone)}.")] if gone else []
    return replace(instance, model=replace(instance.model, stops=stops)).noting(*notes), pins


def _mention(pin: object) -> Mention:
    if not isinstance(pin, Mapping) or not {"vehicle"} < pin.keys() <= _FIELDS:
        raise InputError(
            f"pins has {pin!r:.60}. Give a vehicle, and an id or a name: 'pins=[{{id: F1, vehicle: Ada}}]'."
        )
    number = pin.get("customer")
    name, label = (str(pin.get(field, "")) for field in ("name", "id"))
    return Mention(number if isinstance(number, int) else None, name, label)


def _driver(instance: Instance, name: str) -> str:
    if not instance.fleet:
        raise InputError("pins needs to know who is who. Give fleet=FILE, with a column name.")
    names = [vehicle.name for vehicle in instance.fleet]
    if name not in names:
        raise InputError(f"pins names {name[:40]!r}, which is not among the vehicles. {suggest(name, names)}")
    return name


def _with_partner(instance: Instance, stop: int) -> list[int]:
    """The two stops of a pair share a vehicle."""
    return next((list(pair) for pair in instance.model.pairs if stop in pair), [stop])
