"""Short ways to the engine's objects, for tests of single components."""

import numpy as np
from omegaconf import OmegaConf

import fairvrp_kit.components  # noqa: F401
from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.engine.registry import build
from fairvrp_kit.engine.search import Search
from fairvrp_kit.engine.workspace import Workspace
from fairvrp_kit.formats.bundled import bundled
from fairvrp_kit.kit.node import Relaxation
from fairvrp_kit.kit.routes import Routes
from fairvrp_kit.problem.problem import Measure, Problem


def component(family, name, **changes):
    """A component built from its YAML file alone."""
    settings = OmegaConf.to_container(OmegaConf.load(bundled("conf") / family / f"{name}.yaml"))[name]
    return build(family, name, settings | changes)


def problem_of(case, **changes):
    demands = np.array(case.demands)
    workload = Measure(1, np.zeros_like(demands))
    return Problem(np.array(case.distances), demands, case.capacity, case.vehicles, workload, **changes)


def search_of(case, **changes):
    problem = problem_of(case, **changes)
    workspace = Workspace(problem, Clock(np.inf), seed=0, threads=1, memory=4 * 10**9)
    return Search(problem, workspace, component("backend", "highs"))


def relaxation_of(problem, sequences, weights):
    weights = np.array(weights)
    routes = Routes.of(problem, sequences)[weights > 0]
    return Relaxation(routes, weights[weights > 0], np.empty(0), None, None, routes, ())
