"""Checking a certificate, and with it anyone's plan that claims to be the best."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from os import PathLike

from fairvrp_kit.api.verify import Verdict, check_solution
from fairvrp_kit.checker import claim, document
from fairvrp_kit.checker.proof import Unproved
from fairvrp_kit.checker.sets import Sets
from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.paths import user_path
from fairvrp_kit.formats.results.stored import RECORDS, read_json
from fairvrp_kit.kit import Tour
from fairvrp_kit.model.names import Names
from fairvrp_kit.model.result import Result
from fairvrp_kit.planning.request import Request
from fairvrp_kit.planning.review import detour_fault
from fairvrp_kit.problem.plan import Plan
from fairvrp_kit.problem.scaling.budget import Budget
from fairvrp_kit.recorders.question import question_of


def check_claim(request: Request, solution: object) -> Verdict:
    """Without a solution, the certificate's own plan is the one that is judged."""
    try:
        certificate, sets = _checked(request)
    except Unproved as error:
        return Verdict([f"the certificate fails: {error}"], [], None, None)
    budget = request.budget.limit(certificate["min_distance"])
    request = replace(request, budget=Budget(distance=budget), fleet=request.fleet._replace(guessed=False))
    if certificate["plan"] is None:
        if _is_plan(solution):
            return Verdict(["a plan is given, but the certificate proves that none keeps the limits"], [], None, None)
        return Verdict([], [], None, None, claim="infeasible")
    plan = certificate["plan"] if solution is None else solution
    verdict = check_solution(request, plan, partial(_detours, sets))
    optimum = request.objective_of(request.problem.plan(certificate["plan"], ()))
    if verdict and verdict.objective != optimum:
        return replace(verdict, faults=[f"the plan is not optimal: the certificate proves the optimum {optimum:.15g}"])
    return replace(verdict, claim="optimal") if verdict else verdict


def _detours(sets: Sets, request: Request, plan: Plan, names: Names, _notes: list[str]) -> Iterator[str]:
    """By the checker's own tours, which no time limit cuts short."""
    for index, (route, length) in enumerate(zip(plan.routes, plan.lengths, strict=True)):
        shortest = sets.of(set(route)).lengths
        if not len(shortest):
            yield f"no plan can have the customers of {names.route(index)} on one route"
        elif shortest[0] < length:
            yield detour_fault(request, names, index, length, Tour((), int(shortest[0]), proved=True))


def _is_plan(solution: object) -> bool:
    """Anything but nothing, or the result of a run that has no routes."""
    if isinstance(solution, str | PathLike):
        path = user_path(solution)
        solution = read_json(path / "result.json" if path.is_dir() else path) or path
    if isinstance(solution, Result | dict):
        return bool(solution.routes if isinstance(solution, Result) else solution.get("routes"))
    return solution not in (None, [])


def _checked(request: Request) -> tuple[document.Certificate, Sets]:
    source, question = request.settings.certificate, question_of(request, "certificate")
    if not isinstance(source, str | PathLike):
        raise InputError(f"certificate is {source!r:.60}. Give the path of a certificate, or of its run's folder.")
    path = user_path(source)
    path = path / RECORDS["certify"] if path.is_dir() else path
    if not path.is_file():
        raise InputError(f"There is no file {path}. A run with certify=true writes one, if it ends with a proof.")
    try:
        certificate = document.read(path)
        return certificate, claim.check(question, certificate)
    except document.Malformed as error:
        raise InputError(f"{path} is refused as a certificate: {error}. Write it again with certify=true.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error}. Check the file and its permissions.") from None
