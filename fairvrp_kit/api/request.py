"""The steps from an instance and the user's keys to a problem in whole numbers."""

from dataclasses import replace

from fairvrp_kit.config.compose import Config
from fairvrp_kit.config.defaults import TOWN_SPEED
from fairvrp_kit.config.reading import read_input
from fairvrp_kit.config.settings import Settings
from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.explain.advice import input_notes
from fairvrp_kit.formats.reading import Readable
from fairvrp_kit.limits import LIMITS
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.planning.baseline import EarlierPlan, read_baseline
from fairvrp_kit.planning.enough import with_enough
from fairvrp_kit.planning.history import with_history
from fairvrp_kit.planning.pins import with_pins
from fairvrp_kit.planning.request import Request
from fairvrp_kit.planning.roads import with_roads
from fairvrp_kit.planning.roster import Roster, with_named_drivers
from fairvrp_kit.planning.units import with_units
from fairvrp_kit.problem.narrowing import with_regulars, with_types
from fairvrp_kit.problem.problem import Problem
from fairvrp_kit.problem.scaling.budget import Budget
from fairvrp_kit.problem.scaling.rounds import WorkloadScale, check_workload, whole_rounds
from fairvrp_kit.problem.scaling.scale import Scale
from fairvrp_kit.problem.scaling.tables import check_driving
from fairvrp_kit.roads.router import Watcher


def make_request(source: Instance | Readable, config: Config, watcher: Watcher | None = None) -> Request:
    instance, settings = read_input(source, config)
    instance = with_named_drivers(instance, settings)
    instance, pins = with_pins(instance, settings)
    instance, roads = with_roads(instance, settings, watcher)
    instance = with_units(instance, settings)
    scale = Scale.of(instance, settings.times, settings.balance, settings.usual_vehicle, not settings.allows_unserved)
    earlier = read_baseline(instance, settings, pins)
    instance, former_drivers = with_history(instance, settings, scale.unit_names, scale.units.per_workload)
    roster = Roster.of(instance, settings, scale.loads[0], earlier)
    request = _formulated(scale._replace(instance=instance), settings, roster, earlier)
    _check_digits(request)
    _check_free_of_assumed_speed(request)
    request = replace(request, roads=roads, pins=pins, former_drivers=former_drivers, notes=tuple(input_notes(request)))
    return _with_fairness(request)


def _formulated(scale: Scale, settings: Settings, roster: Roster, earlier: EarlierPlan | None) -> Request:
    """Those at home get a type too, by which a baseline's routes are judged."""
    everyone, at_work = [*roster.at_work, *roster.at_home], len(roster.at_work)
    workloads = WorkloadScale(everyone, scale.units.per_workload, scale.instance.full_share)
    scale = scale._replace(units=scale.units._replace(per_workload=workloads.per_unit))
    rounds = whole_rounds(scale, everyone, workloads, LIMITS)
    kinds = rounds.vehicles
    rounds = with_types(rounds, kinds[:at_work])
    options = roster.options(scale.instance, rounds, settings.allows_unserved)
    if earlier and earlier.max_moves is not None:
        rounds = with_regulars(rounds, list(map(earlier.route_of, roster.names)), earlier.max_moves)
    return Request(
        scale=scale,
        settings=settings,
        problem=Problem.of(rounds, scale.work, impassable=scale.tables.impassable, detours=settings.detours),
        names=roster.names[:at_work],
        budget=Budget.parse(settings.budget, scale.units, in_minutes=scale.durations.unit == "min"),
        fleet=roster.size,
        options=options,
        available=roster.available(kinds[:at_work], options.duties),
        absent={vehicle.name: kind for vehicle, kind in zip(roster.at_home, kinds[at_work:], strict=True)},
        earlier=earlier,
    )


def _check_digits(request: Request) -> None:
    problem, rounds = request.problem, request.problem.fleet
    if problem.features:
        check_workload(int(rounds.rates.max()) * problem.workload.of_plan(problem.max_distance))
        check_workload(problem.vehicles * int(rounds.carried.max()))
    if request.settings.balances_time or request.limits_on_time or problem.rounds:
        check_driving(rounds.pace, rounds.driving)


def _check_free_of_assumed_speed(request: Request) -> None:
    limits = request.limits_on_time
    if request.budget.distance is not None and request.units.travel != "distance":
        limits = [*limits, "budget"]
    if request.settings.assumes_speed and limits:
        raise InputError(
            f"Whether a plan keeps {listed(limits)} depends on how fast the vehicles drive. Give their mean speed in a "
            f"straight line, such as speed={TOWN_SPEED} in a town, or give roads or durations."
        )


def _with_fairness(request: Request) -> Request:
    from fairvrp_kit.planning.criteria import with_criteria  # last, so that bad input is refused without loading numba

    settings = request.settings
    problem = with_criteria(request.problem, request.config, request.units.per_workload)
    return replace(request, problem=with_enough(problem, settings.enough, request.unit_names, settings.balance))
