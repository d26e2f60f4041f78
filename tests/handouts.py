"""Plans whose routes are given, so that a page can be tested without a search."""

from dataclasses import replace

from report.test_wording import UNPROVED

from fairvrp_kit.api.functions import request_from_keys
from fairvrp_kit.formats.results.writing import write_files
from fairvrp_kit.model.result import Route
from fairvrp_kit.problem.timetable import timetable
from fairvrp_kit.report.handout import Handout
from fairvrp_kit.report.marks import marks
from fairvrp_kit.report.run_files import handout_files

LUNCH = {"break": 30, "break earliest": "9:00", "break latest": "9:10"}


def town(customers, **columns):
    """Stops on a grid. A column gives the cells of its first rows, from the depot on."""
    stops = [{"name": "Depot", "id": "D", "lat": 52.0, "lon": 5.0}]
    for number in range(1, customers + 1):
        row, column = divmod(number - 1, 4)
        place = {"lat": 52.01 + row / 100, "lon": 4.97 + column / 50}
        stops.append({"name": f"Shop {number}", "id": f"A{number:03}", "demand": 1, "service": 25} | place)
    for header, cells in columns.items():
        for stop, cell in zip(stops, cells, strict=False):
            stop[header] = cell
    return stops


def handout(stops, routes, vehicle=(), **keys):
    """`routes` has each driver's customers."""
    fleet = [{"name": name, "earliest": "8:00", "capacity": 99} | dict(vehicle) for name in routes]
    request = request_from_keys("solve", stops, fleet=fleet, balance="shift", speed="30km/h", **keys)
    driven = [_route(request, name, customers) for name, customers in routes.items()]
    result = replace(UNPROVED, routes=driven, units=request.unit_names, config=request.config, notes=[*request.notes])
    result = replace(result, marks=marks(result, request.instance))
    return replace(Handout.of(result, request.instance), tiles=request.settings.tiles)


def _route(request, name, customers):
    steps = timetable(request.problem.fleet, customers, 0, request.units)
    shift, rests = steps[-1].end - steps[0].start, [step for step in steps if step.type == "break"]
    waiting = sum(step.start - step.arrival for step in steps)
    return Route(
        customers,
        distance=10,
        load=len(customers),
        workload=shift,
        tsp_optimal=True,
        vehicle=name,
        duration=shift - waiting - sum(rest.end - rest.start for rest in rests),
        waiting=waiting,
        departure=steps[0].start,
        arrivals=[step.start for step in steps if step.type == "stop"],
        finish=steps[-1].end,
        shift=shift,
        break_start=rests[0].start if rests else None,
        steps=steps,
    )


def written(plan, folder, **changes):
    """The folder with the plan's pages, after these changes to its result."""
    plan = replace(plan, result=replace(plan.result, **changes))
    write_files(folder, handout_files([plan], None))
    return folder
