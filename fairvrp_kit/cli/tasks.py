"""What `task=` can ask for. Each task returns its exit status.

The solver is imported once a request has been read, so that bad input is refused without loading numba.
"""

import inspect
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from fairvrp_kit.api.request import make_request
from fairvrp_kit.config.compose import Config
from fairvrp_kit.config.generating import GeneratorSettings
from fairvrp_kit.config.plugins import import_plugins
from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.results.exports import format_vrplib
from fairvrp_kit.formats.results.writing import write_atomically
from fairvrp_kit.model.generator import KINDS, generate
from fairvrp_kit.model.result import Result
from fairvrp_kit.planning.request import Request
from fairvrp_kit.report.folder import is_set_aside
from fairvrp_kit.report.quantities import objective_unit, quantity
from fairvrp_kit.report.terminal import Terminal
from fairvrp_kit.valid import choice


def perform(config: Config, folder: Path) -> int:
    tasks: dict[str, Callable[[], int]] = {
        "solve": lambda: _solve(config, folder),
        "frontier": lambda: _solve(config, folder),
        "verify": lambda: _verify(config),
        "generate": lambda: _generate(config, folder),
        "summarize": lambda: _summarize(folder),
        "components": lambda: _components(config),
    }
    if (task := choice("task", config["task"], [*tasks, "serve"])) == "serve":
        raise InputError("The service is no part of a sweep or a config. Start it with the word task=serve.")
    return tasks[task]()


def _request(config: Config) -> Request:
    with Terminal() as terminal:
        return make_request(str(config["instance"]), config, terminal)


def _solve(config: Config, folder: Path) -> int:
    return 0 if solve_aloud(_request(config), folder)[-1].routes else 1


def solve_aloud(request: Request, folder: Path | None) -> Sequence[Result]:
    instance, terminal = request.instance, Terminal(request.settings.time_limit)
    terminal.say(f"{instance.name}: {instance.customers} customers, algorithm {request.settings.algorithm}")
    terminal.say_once(*request.notes)
    from fairvrp_kit.api.run import Interrupted, NotSavedError, watch

    try:
        with terminal:
            results = watch(request, folder, terminal)
    except (Interrupted, NotSavedError) as ending:
        terminal.finish(ending.results)
        raise
    terminal.finish(results)
    if folder and not is_set_aside(results[-1]):
        terminal.say(f"Results: {folder}")
    return results


def _verify(config: Config) -> int:
    request, terminal = _request(config), Terminal()
    terminal.say_once(*request.instance.notes)  # not the request's: a plan may bring its own number of vehicles
    from fairvrp_kit.api.verify import check

    verdict = check(request, request.settings.solution)
    terminal.say_once(*(f"Fault: {fault}." for fault in verdict.faults), *verdict.notes)
    if request.settings.certificate is not None and verdict.objective is None:
        terminal.say("The certificate passes: no plan keeps the limits." if verdict else "The claim is not proved.")
        return 0 if verdict else 1
    unit = request.unit_names.get("workload")
    if workloads := [f"{name}: {quantity(work, unit)}" for name, work in verdict.workloads.items()]:
        terminal.say(f"Workloads by vehicle. {'; '.join(workloads)}.")
    objective = quantity(verdict.objective, objective_unit(request.problem.objective, request.unit_names))
    distance = quantity(verdict.total_distance, request.unit_names.get("distance"))
    terminal.say(f"The plan {'passes' if verdict else 'fails'}: objective {objective}, total distance {distance}.")
    if verdict.claim:
        terminal.say("The certificate passes: no plan within the budget is fairer.")
    return 0 if verdict else 1


def _generate(config: Config, folder: Path) -> int:
    kind, customers, seed, vehicles = GeneratorSettings.of(config)
    instance = generate(kind, customers, seed, vehicles)
    comment = (
        f"Generated {KINDS[kind]}, and not a public instance: "
        f"task=generate generate.kind={kind} generate.customers={customers} seed={seed}"
    ) + (f" vehicles={vehicles}" if vehicles else "")
    path = folder / f"{instance.name}.vrp"
    write_atomically(path, format_vrplib(instance, comment))
    print(path)
    return 0


def _summarize(folder: Path) -> int:
    from fairvrp_kit.sweeps.summary import summarize

    Terminal().say(*summarize(folder).splitlines())
    return 0


def _components(config: Config) -> int:
    import_plugins(config)
    for family, components in registered_components().items():
        print(family)
        for name, component in sorted(components.items()):
            summary = (inspect.getdoc(component) or "").partition("\n")[0]
            print(f"  {name:<18} {summary}")
    return 0


def registered_components() -> dict[str, Mapping[str, Callable[..., Any]]]:
    """By family and name: the bundled components, and those of installed plugins."""
    import fairvrp_kit.components  # noqa: F401  (registers the bundled components)
    from fairvrp_kit.engine.registry import registered
    from fairvrp_kit.kit.registry import FAMILIES

    return {family: registered(family) for family in FAMILIES}
