"""OR-Tools' routing solver on the true range of real rounds. Run it in its own process: it clashes with CBC."""

from ortools.constraint_solver import pywrapcp
from routing_peer import fairest_routes

LONGEST_DAY = 10**12


def solve(tables: dict, vehicles: list[dict], start: list, budget: int, seconds: int) -> list:
    """`tables` has the arrays of `Rounds` as lists, and maybe `work`. `vehicles` has the fields of their types."""
    starts, ends = ([vehicle[end] for vehicle in vehicles] for end in ("start", "end"))
    manager = pywrapcp.RoutingIndexManager(len(tables["travel"]), len(vehicles), starts, ends)
    model = pywrapcp.RoutingModel(manager)
    for dimension, demands in enumerate(tables["demands"]):
        loads = model.RegisterUnaryTransitVector(demands + [0] * (len(tables["travel"]) - len(demands)))
        capacities = [vehicle["capacities"][dimension] for vehicle in vehicles]
        model.AddDimensionWithVehicleCapacity(loads, 0, capacities, True, f"load {dimension}")
    if any(vehicle["closes"] < LONGEST_DAY for vehicle in vehicles):
        model.AddDimension(model.RegisterTransitMatrix(tables["times"]), LONGEST_DAY, LONGEST_DAY, False, "clock")
        clock = model.GetDimensionOrDie("clock")
        for stop in range(1, len(tables["demands"][0])):
            clock.CumulVar(manager.NodeToIndex(stop)).SetRange(tables["earliest"][stop], tables["latest"][stop])
        for number, vehicle in enumerate(vehicles):
            clock.CumulVar(model.Start(number)).SetMin(vehicle["opens"])
            clock.CumulVar(model.End(number)).SetMax(vehicle["closes"])
    rates = [vehicle["rate"] for vehicle in vehicles]
    return fairest_routes(manager, model, tables["travel"], start, budget, seconds, tables.get("work"), rates)
