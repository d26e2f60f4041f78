"""Compiling the kernels that a request will need, before its clock starts."""

from collections.abc import Callable

from fairvrp_kit import schedule
from fairvrp_kit.engine.parts import SLOTS, has_size_for
from fairvrp_kit.engine.registry import build_all
from fairvrp_kit.kernels.ahead.calls import Call, Lengths, Traits, calls_like
from fairvrp_kit.kernels.ahead.processes import compile_ahead, not_compiled
from fairvrp_kit.kernels.cache_files import cache_folder, no_cache_note
from fairvrp_kit.kernels.constrained_paths.best_order import best_order
from fairvrp_kit.kernels.constrained_paths.timetable import choose_ways
from fairvrp_kit.kernels.masks import word_count
from fairvrp_kit.kernels.selection.all_sets import travel_of_sets
from fairvrp_kit.notes import Note
from fairvrp_kit.planning.request import Request
from fairvrp_kit.problem.features import ONE_BY_ONE
from fairvrp_kit.problem.kernel_data import of_sets


def compile_for(request: Request, show: Callable[[float], None]) -> list[Note]:
    if not (missing := not_compiled(expected_calls(request))):
        return []
    if cache_folder() is None:  # a worker could not pass its kernels on
        return [Note("no_cache", no_cache_note(), "search")]
    for slot, family in SLOTS.items():  # a refusal of a component's settings should not wait for the compiler
        build_all(slot, family, request.config.get(slot))
    compile_ahead(missing, request.settings.threads, show)
    return []


def expected_calls(request: Request) -> list[Call]:
    fleet = request.problem.fleet
    of_pricing = [Lengths(word_count(request.problem.customers), of_sets(fleet).slots)]
    whole = [Lengths(use=fleet.resources.slots)]
    has_ways = fleet.resources.vehicles["ways"].max() > 1
    others = {best_order: whole, travel_of_sets: whole, choose_ways: whole if has_ways else []}
    calls = calls_like(traits_of(request))
    return [call._replace(lengths=lengths) for call in calls for lengths in others.get(call.kernel, of_pricing)]


def traits_of(request: Request) -> Traits:
    formulation = request.config.get("formulation")
    name = next(iter(formulation), None) if isinstance(formulation, dict) else None
    selects = request.options.has_choice or request.earlier is not None
    problem, bound = request.problem, request.config.get("bound")
    # On long routes, and with trips or pairs, a small run calls the kernels of a larger one.
    least = bound["min_customers"] if bound and has_size_for(bound, problem) else 0
    least = least if problem.features in ONE_BY_ONE else max(least, schedule.LINKED_ANNEALING_CUSTOMERS)
    return Traits(bool(problem.features), name, selects, max(problem.customers, least))
