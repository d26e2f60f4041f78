"""What the terminal, the page and a notebook all say about a result."""

from collections.abc import Sequence

from fairvrp_kit.problem.result import Result

Table = tuple[list[str], list[list[str]]]
_TOUR = {True: "shortest", False: "detour", None: "unproved"}


def amount(value: float | None) -> str:
    return "-" if value is None else f"{round(value, 6):.15g}"


def objective_name(result: Result) -> str:
    balance = result.config["balance"]
    if result.config["objective"] == "max":
        return f"largest {balance}"
    return "range" if balance == "distance" else f"range of {balance}"


def verdict(result: Result) -> str:
    if not result.routes:
        return f"{result.status}: no plan, after {result.seconds:.2f} s"
    proof = f"lower bound {amount(result.lower_bound)}, gap {result.gap:.1%}"
    budget = "no budget" if result.budget is None else f"budget {amount(result.budget)}"
    return (
        f"{result.status}: {objective_name(result)} {amount(result.objective)} "
        f"({'proved' if result.status == 'optimal' else proof}), "
        f"total distance {amount(result.total_distance)} ({budget}), in {result.seconds:.2f} s"
    )


def price_of_fairness(result: Result) -> str | None:
    shortest = result.shortest_plan
    if shortest is None or result.total_distance is None:
        return None
    extra = f" ({result.total_distance / shortest.total_distance - 1:+.1%})" if shortest.total_distance else ""
    return (
        f"Fairness against the shortest plan: {objective_name(result)} {amount(result.objective)} instead of "
        f"{amount(shortest.objective)}, total distance {amount(result.total_distance)} instead of "
        f"{amount(shortest.total_distance)}{extra}"
    )


def route_table(result: Result) -> Table:
    """The last column is the stops, and the one before it the state of the tour."""
    balance = result.config["balance"]
    extra = balance not in ("distance", "load")
    header = ["Route", "Distance", "Load", *[balance.capitalize()] * extra, "Tour", "Customers"]
    return header, [
        [
            *map(amount, (number, route.distance, route.load, *[route.workload] * extra)),
            _TOUR[route.tsp_optimal],
            " > ".join(route.names) if route.names else " ".join(map(str, route.customers)),
        ]
        for number, route in enumerate(result.routes, start=1)
    ]


def frontier_table(points: Sequence[Result]) -> Table:
    header = ["Point", "Total distance", objective_name(points[0]).capitalize(), "Lower bound", "Status"]
    return header, [
        [*map(amount, (number, point.total_distance, point.objective, point.lower_bound)), point.status]
        for number, point in enumerate(points, start=1)
    ]
