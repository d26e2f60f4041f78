"""A request as a question that a certificate can answer."""

from collections.abc import Iterator
from typing import NoReturn

from fairvrp_kit.checker.claim import OBJECTIVES
from fairvrp_kit.checker.document import Question
from fairvrp_kit.checker.sets import MOST_CUSTOMERS, beyond_reach
from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.planning.request import Request
from fairvrp_kit.problem.features import in_words
from fairvrp_kit.problem.plan import Measure


def question_of(request: Request, key: str) -> Question:
    """Refuses, in the name of the key, whatever a certificate cannot speak of."""
    problem, share = request.problem, request.budget.share
    if obstacles := list(_uncovered(request)):
        _refuse(key, obstacles)
    duration, max_duration = problem.duration_limit or (None, None)
    question = Question(
        distances=[[leg if leg < problem.impassable else None for leg in row] for row in problem.distances.tolist()],
        demands=problem.demands.tolist(),
        capacity=int(problem.capacity),
        vehicles=problem.vehicles,
        workload=_form(problem.workload),
        duration=_form(duration) if duration else None,
        max_duration=None if max_duration is None else int(max_duration),
        objective=problem.objective,
        budget_share=None if share is None else [share.numerator, share.denominator],
        budget=request.budget.distance,
    )
    if obstacle := beyond_reach(question):
        _refuse(key, [obstacle])
    return question


def _uncovered(request: Request) -> Iterator[str]:
    problem = request.problem
    yield from in_words(problem.features)
    yield from (f"the rule {name}" for name in problem.rules)
    obstacles = {
        f"objective={problem.objective}": problem.objective not in OBJECTIVES,
        "enough": problem.enough is not None or problem.enough_share is not None,
        f"detours={problem.detours}": problem.detours != "never",
        "a choice of stops or vehicles": request.options.has_choice or request.fleet.is_limit,
        f"more than {MOST_CUSTOMERS} customers": problem.customers > MOST_CUSTOMERS,
    }
    yield from (words for words, applies in obstacles.items() if applies)


def _refuse(key: str, obstacles: list[str]) -> NoReturn:
    raise InputError(f"A certificate cannot cover {listed(obstacles)}. Leave out {key}, or change that.")


def _form(measure: Measure) -> list[int]:
    return [int(measure.factor), *measure.terms[1:].tolist()]
