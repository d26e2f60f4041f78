"""Checking that a certificate proves its claim about the user's question."""

from fairvrp_kit.checker.document import Certificate, Malformed, Question, require_shape
from fairvrp_kit.checker.proof import Limits, Proof, Unproved
from fairvrp_kit.checker.sets import Sets, all_sets, beyond_reach, longest_plan

OBJECTIVES = ("range", "max")


def check(question: Question, certificate: Certificate) -> Sets:
    """Returns only if the claim is true, with each set's shortest tour. Raises `Unproved`, or `Malformed`."""
    for key, value in question._asdict().items():
        if certificate["question"][key] != value:
            raise Unproved(f"it answers another question, which differs from yours in {key}")
    require_shape(certificate, customers=len(question.demands) - 1)
    if obstacle := beyond_reach(question):
        raise Malformed(f"its question has {obstacle}")
    if (certificate["claim"] == "optimal") != (certificate["plan"] is not None):
        raise Unproved("a claim of optimal needs a plan, and one of infeasible must have none")

    sets = all_sets(question)
    min_distance = _min_distance(question, certificate, sets)
    limits = Limits(min_distance, _budget(question, min_distance))
    if (plan := certificate["plan"]) is not None:
        distance, workloads = _figures(question, sets, plan, "plan")
        objective = max(workloads) - min(workloads) if question.objective == "range" else max(workloads)
        if distance > limits.distance:
            raise Unproved("its plan is over the budget")
        if objective != certificate["objective"]:
            raise Unproved(f"its plan has the objective {objective}, and not the stated {certificate['objective']}")
        is_range = question.objective == "range"
        limits = limits._replace(range=objective - 1) if is_range else limits._replace(workload=objective - 1)
    if min_distance <= limits.distance:
        Proof(question, "no_better_plan", certificate["no_better_plan"], limits).check(sets)
    return sets


def _min_distance(question: Question, certificate: Certificate, sets: Sets) -> int:
    """More than any plan can have, if there is none."""
    distance = longest_plan(question) + 1
    if (plan := certificate["shortest_plan"]) is not None:
        distance, _ = _figures(question, sets, plan, "shortest_plan")
        if distance != certificate["min_distance"]:
            raise Unproved(f"its shortest_plan is {distance} long, and not the stated {certificate['min_distance']}")
    Proof(question, "no_shorter_plan", certificate["no_shorter_plan"], Limits(0, distance - 1)).check(sets)
    return distance


def _budget(question: Question, min_distance: int) -> int:
    budget = longest_plan(question) if question.budget is None else question.budget
    if question.budget_share:
        numerator, denominator = question.budget_share
        budget = min_distance * numerator // denominator
    return min(budget, longest_plan(question))


def _figures(question: Question, sets: Sets, plan: list[list[int]], name: str) -> tuple[int, list[int]]:
    """The distance and the workloads of a plan whose routes are shortest tours, in the order given."""
    served = sorted(customer for route in plan for customer in route)
    if len(plan) != question.vehicles or served != list(range(1, len(question.demands))):
        raise Unproved(f"its {name} does not serve each customer once, with {question.vehicles} routes")
    distance, workloads = 0, []
    for route in plan:
        found = sets.of(route)
        legs = [question.distances[tail][head] for tail, head in zip([0, *route], [*route, 0], strict=True)]
        if not len(found.masks) or None in legs:
            raise Unproved(f"no plan can have the route {route} of its {name}")
        if sum(filter(None, legs)) != found.lengths[0]:
            raise Unproved(f"the route {route} of its {name} is not a shortest tour")
        distance += int(found.lengths[0])
        workloads.append(int(found.workloads[0]))
    return distance, workloads
