"""Saying that a route is not a shortest tour."""

from fairvrp_kit.kit import Tour
from fairvrp_kit.model.names import Names
from fairvrp_kit.model.units import quantity_of
from fairvrp_kit.planning.request import Request
from fairvrp_kit.report.quantities import quantity


def detour_fault(request: Request, names: Names, index: int, length: int, tour: Tour) -> str:
    unit = request.unit_names.get(quantity_of(request.units.travel))
    driven, best = (quantity(request.units.travelled(each), unit) for each in (length, tour.length))
    shorter = f"the order {names.order(tour.order)}" if tour.order else "its shortest tour"
    return f"{names.route(index)} is not TSP-optimal: it is {driven} long, and {shorter} is {best}"
