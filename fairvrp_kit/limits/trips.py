"""A vehicle's `max_trips` and `reload`, and the stops of the type `reload`."""

from dataclasses import replace

from fairvrp_kit.arrays import UNLIMITED
from fairvrp_kit.errors import InputError
from fairvrp_kit.limits.windows import hull
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.problem.features import Feature
from fairvrp_kit.problem.limit import Fields, Limit
from fairvrp_kit.problem.rounds import Rounds
from fairvrp_kit.problem.scaling.scale import Scale
from fairvrp_kit.problem.vehicle_type import Reload


class Trips(Limit):
    name = key = "max_trips"
    feature = Feature.TRIPS

    def of_vehicle(self, vehicle: Vehicle, scale: Scale) -> Fields:
        instance, most = scale.instance, scale.instance.trips_of(vehicle)
        if min(most, instance.customers) == 1:
            return {}
        lengths = {tip: vehicle.reload + instance.services[tip] for tip in instance.tips}
        lengths = lengths or {instance.ends_of(vehicle).start: vehicle.reload}
        if set(lengths).intersection(instance.nowhere):
            raise InputError(f"The vehicle {vehicle.name!r} has no start at which to reload. Give it one, or one trip.")
        return {
            "max_trips": int(most) if most < instance.customers else UNLIMITED,
            "reloads": tuple(
                Reload(place, *hull(place, scale), scale.durations.rounded_up(lengths[place])) for place in lengths
            ),
        }

    def is_set(self, rounds: Rounds) -> bool:
        return any(kind.reloads for kind in rounds.types)

    def lifted(self, rounds: Rounds) -> Rounds:
        types = (kind._replace(max_trips=UNLIMITED) if kind.reloads else kind for kind in rounds.types)
        return replace(rounds, types=tuple(types))
