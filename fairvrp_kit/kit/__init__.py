"""All that a component needs. The names in `__all__` are public, and keep working in later releases."""

from fairvrp_kit.arrays import Bools, Floats, Ints, Masks
from fairvrp_kit.kit.box import Box, Window
from fairvrp_kit.kit.cuts import ArcCut, Cut, MemoryCut, SetCut
from fairvrp_kit.kit.node import INTEGRALITY, Evaluation, Node, Relaxation
from fairvrp_kit.kit.pool import ALL_SETS, SET_LISTER, Pool, SetLister
from fairvrp_kit.kit.prices import DualBound, MemoryPrizes, Priced, Prices, RouteCosts
from fairvrp_kit.kit.protocols import (
    ANY_MEASURE,
    Backend,
    Branching,
    Formulation,
    Heuristic,
    LpSolution,
    Model,
    Need,
    NodeSelection,
    Pricing,
    Reduction,
    Scope,
    Separator,
    SolverError,
)
from fairvrp_kit.kit.registry import register
from fairvrp_kit.kit.routes import Routes
from fairvrp_kit.kit.search import Clock, Search, Shared, Stopped, Tour, Tours
from fairvrp_kit.problem.constraints import Rule
from fairvrp_kit.problem.fairness import Fairness, Number, Objective, Outline
from fairvrp_kit.problem.features import Feature
from fairvrp_kit.problem.plan import Measure, Plan
from fairvrp_kit.problem.problem import Limits, Problem
from fairvrp_kit.problem.profile import Profile
from fairvrp_kit.problem.rounds import Rounds
from fairvrp_kit.problem.vehicle_type import VehicleType

__all__ = [
    "ALL_SETS", "ANY_MEASURE", "INTEGRALITY", "SET_LISTER", "ArcCut", "Backend", "Bools", "Box", "Branching", "Clock",
    "Cut", "DualBound", "Evaluation", "Fairness", "Feature", "Floats", "Formulation", "Heuristic", "Ints", "Limits",
    "LpSolution", "Masks", "Measure", "MemoryCut", "MemoryPrizes", "Model", "Need", "Node", "NodeSelection", "Number",
    "Objective", "Outline", "Plan", "Pool", "Priced", "Prices", "Pricing", "Problem", "Profile", "Reduction",
    "Relaxation", "Rounds", "RouteCosts", "Routes", "Rule", "Scope", "Search", "Separator", "SetCut", "SetLister",
    "Shared", "SolverError", "Stopped", "Tour", "Tours", "VehicleType", "Window", "register",
]  # fmt: skip
