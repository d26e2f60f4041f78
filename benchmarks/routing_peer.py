"""OR-Tools' routing solver on the true range. Run it in its own process: it clashes with CBC."""

from ortools.constraint_solver import pywrapcp, routing_enums_pb2

RANGE_WEIGHT = 1000  # against 1 for total distance, which guided local search needs as a cost


def solve(distances: list, demands: list, capacity: int, start: list, budget: int, seconds: int) -> list:
    """The routes that the peer reaches from the start plan, with as many vehicles and none empty."""
    manager = pywrapcp.RoutingIndexManager(len(distances), len(start), 0)
    model = pywrapcp.RoutingModel(manager)
    model.AddDimension(model.RegisterUnaryTransitVector(demands), 0, capacity, True, "load")
    vehicles, solver, arcs = range(len(start)), model.solver(), model.RegisterTransitMatrix(distances)
    model.SetArcCostEvaluatorOfAllVehicles(arcs)
    model.AddDimension(arcs, 0, budget, True, "length")
    # A dimension that starts at the route's workload and never changes: its global span is the range.
    model.AddConstantDimension(0, budget, False, "level")
    length, level = model.GetDimensionOrDie("length"), model.GetDimensionOrDie("level")
    level.SetGlobalSpanCostCoefficient(RANGE_WEIGHT)
    ends = [length.CumulVar(model.End(vehicle)) for vehicle in vehicles]
    solver.Add(solver.Sum(ends) <= budget)
    for vehicle in vehicles:
        solver.Add(level.CumulVar(model.Start(vehicle)) == ends[vehicle])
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
