"""Short ways to the engine's objects, for tests of single components."""

import numpy as np
from omegaconf import OmegaConf

import fairvrp_kit.components  # noqa: F401
from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.engine.registry import build
from fairvrp_kit.engine.search import SearchState
from fairvrp_kit.engine.tours.cache import TourCache
from fairvrp_kit.engine.workspace import Workspace
from fairvrp_kit.formats.bundled import bundled
from fairvrp_kit.kit.node import Relaxation
from fairvrp_kit.kit.prices import DualBound
from fairvrp_kit.kit.routes import Routes
from fairvrp_kit.problem.fairness import Fairness
from fairvrp_kit.problem.plan import Measure
from fairvrp_kit.problem.problem import Problem
from fairvrp_kit.problem.rounds import Rounds


def settings_of(family, name):
    return OmegaConf.to_container(OmegaConf.load(bundled("conf") / family / f"{name}.yaml"))


def component(family, name, **changes):
    """A component built from its YAML file alone."""
    return build(family, name, settings_of(family, name)[name] | changes)


def problem_of(case, objective="range", **changes):
    demands = np.array(case.demands)
    workload = Measure(1, np.zeros_like(demands))
    fairness = objective and Fairness(objective, component("objective", objective))
    return Problem.of(
        Rounds.plain(np.array(case.distances), demands, case.capacity, case.vehicles),
        workload,
        fairness=fairness,
        **changes,
    )


def search_of(case, start=(), **changes):
    """`start` names heuristics whose shared items the test will use."""
    problem = problem_of(case, **changes)
    clock = Clock(np.inf)
    workspace = Workspace(
        TourCache(problem, clock, lambda: component("backend", "highs")), clock, seed=0, threads=1, memory=4 * 10**9
    )
    config = {"backend": settings_of("backend", "highs"), "start": {}}
    for name in start:
        config["start"] |= settings_of("heuristics", name)
    return SearchState("fairness", problem, config, workspace)


def relaxation_of(problem, sequences, weights):
    weights = np.array(weights)
    routes = Routes.of(problem, sequences)[weights > 0]
    return Relaxation(routes, weights[weights > 0], np.empty(0), DualBound(np.inf, 0, None), None, routes, ())
