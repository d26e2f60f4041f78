"""OR-Tools' routing solver on the true range. Run it in its own process: it clashes with CBC."""

from ortools.constraint_solver import pywrapcp, routing_enums_pb2

RANGE_WEIGHT = 1000  # against 1 for total distance, which guided local search needs as a cost
MOST_WORK = 10**10


def solve(distances: list, demands: list, capacity: int, start: list, budget: int, seconds: int) -> list:
    """The routes that the peer reaches from the start plan, with as many vehicles and none empty."""
    manager = pywrapcp.RoutingIndexManager(len(distances), len(start), 0)
    model = pywrapcp.RoutingModel(manager)
    model.AddDimension(model.RegisterUnaryTransitVector(demands), 0, capacity, True, "load")
    return fairest_routes(manager, model, distances, start, budget, seconds)


def fairest_routes(
    manager: pywrapcp.RoutingIndexManager,
    model: pywrapcp.RoutingModel,
    distances: list,
    start: list,
    budget: int,
    seconds: int,
    work: list | None = None,
    rates: list | None = None,
) -> list:
    """A workload is a vehicle's rate times the sum of `work` along its route, or else the route's length."""
    vehicles, solver, arcs = range(len(start)), model.solver(), model.RegisterTransitMatrix(distances)
    model.SetArcCostEvaluatorOfAllVehicles(arcs)
    model.AddDimension(arcs, 0, budget, True, "length")
    if work:
        model.AddDimension(model.RegisterTransitMatrix(work), 0, MOST_WORK, True, "work")
    # A dimension that starts at the route's workload and never changes: its global span is the range.
    model.AddConstantDimension(0, MOST_WORK if work else budget, False, "level")
    length, level = model.GetDimensionOrDie("length"), model.GetDimensionOrDie("level")
    level.SetGlobalSpanCostCoefficient(RANGE_WEIGHT)
    ends = [length.CumulVar(model.End(vehicle)) for vehicle in vehicles]
    solver.Add(solver.Sum(ends) <= budget)
    for vehicle in vehicles:
        own = model.GetDimensionOrDie("work" if work else "length").CumulVar(model.End(vehicle))
        solver.Add(level.CumulVar(model.Start(vehicle)) == own * (rates[vehicle] if rates else 1))
        solver.Add(model.NextVar(model.Start(vehicle)) != model.End(vehicle))

    parameters = pywrapcp.DefaultRoutingSearchParameters()
    parameters.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    parameters.time_limit.FromSeconds(seconds)
    model.CloseModelWithParameters(parameters)
    first = model.ReadAssignmentFromRoutes([[manager.NodeToIndex(stop) for stop in route] for route in start], True)
    solution = model.SolveFromAssignmentWithParameters(first, parameters)

    def route(vehicle: int) -> list:
        stops, index = [], solution.Value(model.NextVar(model.Start(vehicle)))
        while not model.IsEnd(index):
            stops.append(manager.IndexToNode(index))
            index = solution.Value(model.NextVar(index))
        return stops

    return [route(vehicle) for vehicle in vehicles]
