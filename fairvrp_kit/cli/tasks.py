"""What `task=` can ask for. Each task returns its exit status."""

import inspect
from collections.abc import Callable
from pathlib import Path

from hydra.core.hydra_config import HydraConfig

import fairvrp_kit.components  # noqa: F401  (registers the bundled components)
from fairvrp_kit.api.request import make_request
from fairvrp_kit.api.run import Interrupted, warm_up, watch
from fairvrp_kit.api.settings import Config
from fairvrp_kit.api.verify import check_solution
from fairvrp_kit.engine.registry import FAMILIES, registered
from fairvrp_kit.formats.results.exports import format_vrplib
from fairvrp_kit.formats.results.writing import write_atomically
from fairvrp_kit.problem.generator import KINDS, generate
from fairvrp_kit.problem.settings import choice, whole
from fairvrp_kit.report.folder import save_failed
from fairvrp_kit.report.terminal import Terminal
from fairvrp_kit.report.wording import amount
from fairvrp_kit.sweeps.summary import summarize


def perform(config: Config, folder: Path) -> int:
    return _TASKS[choice("task", config["task"], _TASKS)](config, folder)


def _solve(config: Config, folder: Path) -> int:
    request = make_request(str(config["instance"]), config)
    instance, terminal = request.instance, Terminal()
    terminal.say(f"{instance.name}: {instance.customers} customers, algorithm {config['algorithm']}")
    for note in request.notes:
        terminal.say_once(note)
    warm_up(terminal.compiling)
    try:
        with terminal:
            results = watch(request, folder, terminal)
    except Interrupted as interruption:
        terminal.finish(interruption.results)
        raise
    terminal.finish(results)
    if not save_failed(results[-1]):
        terminal.say(f"Results: {folder}")
    return 0 if results[-1].routes else 1


def _verify(config: Config, folder: Path) -> int:
    request = make_request(str(config["instance"]), config)
    budget_given = any(word.startswith("budget=") for word in HydraConfig.get().overrides.task)
    verdict, terminal = check_solution(request, config["solution"], budget_given), Terminal()
    for line in (*(f"Fault: {fault}." for fault in verdict.faults), *verdict.notes):
        terminal.say(line)
    figures = f"objective {amount(verdict.objective)}, total distance {amount(verdict.total_distance)}"
    terminal.say(f"The plan {'passes' if verdict else 'fails'}: {figures}.")
    return 0 if verdict else 1


def _generate(config: Config, folder: Path) -> int:
    kind = choice("generate.kind", config["generate"]["kind"], KINDS)
    customers = whole("generate.customers", config["generate"]["customers"])
    seed = whole("seed", config["seed"], 0, 2**32 - 1)
    vehicles = None if config["vehicles"] is None else whole("vehicles", config["vehicles"], 1, customers)
    instance = generate(kind, customers, seed, vehicles)
    comment = (
        f"Generated {KINDS[kind]}, and not a public instance: "
        f"task=generate generate.kind={kind} generate.customers={customers} seed={seed}"
    ) + (f" vehicles={vehicles}" if vehicles else "")
    path = folder / f"{instance.name}.vrp"
    write_atomically(path, format_vrplib(instance, comment))
    print(path)
    return 0


def _summarize(config: Config, folder: Path) -> int:
    terminal = Terminal()
    for line in summarize(folder).splitlines():
        terminal.say(line)
    return 0


def _components(config: Config, folder: Path) -> int:
    for family in FAMILIES:
        print(family)
        for name, component in sorted(registered(family).items()):
            summary = (inspect.getdoc(component) or "").partition("\n")[0]
            print(f"  {name:<18} {summary}")
    return 0


_TASKS: dict[str, Callable[[Config, Path], int]] = {
    "solve": _solve,
    "frontier": _solve,
    "verify": _verify,
    "generate": _generate,
    "summarize": _summarize,
    "components": _components,
}
