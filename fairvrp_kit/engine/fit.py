"""Whether the components of a tree search fit each other and the problem."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.kit import ANY_MEASURE, Feature, Need, Problem, Scope
from fairvrp_kit.problem.features import FIRST_ROUNDS, NO_FEATURES, in_words

Slots = Mapping[str, Mapping[str, Any]]  # components, by slot and name
FOR_ANY_PROBLEM = "backend", "node_selection"


def fits(component: object, problem: Problem) -> bool:
    if problem.features:
        return not _unhandled(component, problem)
    return Scope.PLAIN in getattr(component, "scope", Scope.PLAIN)


def fits_bound(component: object, problem: Problem) -> bool:
    has_features = bool(problem.features) and problem.features in getattr(component, "handles_in_bound", NO_FEATURES)
    return has_features or fits(component, problem)


def _unhandled(component: object, problem: Problem) -> Feature:
    by_scope = FIRST_ROUNDS if Scope.ROUNDS in getattr(component, "scope", Scope.PLAIN) else NO_FEATURES
    return problem.features & ~(by_scope | getattr(component, "handles", NO_FEATURES))


def fitting(slots: Slots, problem: Problem) -> dict[str, dict[str, Any]]:
    """Without the components that are for another kind of problem. A tree that needs one of those is refused."""
    kept = {
        slot: {name: each for name, each in components.items() if slot in FOR_ANY_PROBLEM or fits(each, problem)}
        for slot, components in slots.items()
    }
    for name, formulation in slots["formulation"].items():
        if name not in kept["formulation"]:
            lacking = _in_words(_unhandled(formulation, problem))
            raise InputError(f"The formulation {name} cannot honour {lacking}. Use auto, window or heuristic.")
    features = _in_words(problem.features)
    exact = [name for name, stage in slots["pricing"].items() if stage.exact]
    if kept["formulation"] and exact and not kept["pricing"].keys() & exact:
        raise InputError(
            f"The pricing {listed(exact)} cannot honour {features}. Use another algorithm or min_distance."
        )
    if problem.features and problem.detours != "never":
        raise InputError(f"detours={problem.detours} cannot honour {features}. Use auto, window or heuristic.")
    return kept


def on_left_out(slots: Slots, problem: Problem) -> Iterator[str]:
    """Notes on those that were left out, but for bundled ones whose algorithms have others for the missing features."""
    for slot, components in slots.items():
        for name, component in components.items():
            lacking = _unhandled(component, problem)
            has_stand_in = type(component).__module__.startswith("fairvrp_kit.") and hasattr(component, "handles")
            is_expected = has_stand_in or getattr(component, "scope", None) is Scope.PLAIN
            if lacking and not is_expected and slot not in FOR_ANY_PROBLEM:
                yield f"{slot}.{name} is left out, since its scope does not include {_in_words(lacking)}."


def _in_words(features: Feature) -> str:
    return listed(in_words(features)) or "a plain problem"


def check_fit(slots: Slots, problem: Problem, is_relaxation: bool) -> None:
    """Raise an `InputError` that names the two which do not fit."""
    for name, formulation in slots["formulation"].items():
        any_measure = problem.fairness is not None and ANY_MEASURE in formulation.objectives
        if problem.objective not in formulation.objectives and not any_measure:
            raise InputError(
                f"The formulation {name} cannot honour objective={problem.objective}. Use another algorithm."
            )
    if not any(stage.exact for stage in slots["pricing"].values()):
        raise InputError("No pricing stage is exact, so nothing could be proved. Add an exact one.")
    for asker, needs in _needs(slots, problem, is_relaxation).items():
        if Need.NO_DETOURS in needs and problem.detours != "never":
            raise InputError(f"{asker} forbids detours, but detours is {problem.detours}. Drop one of them.")
        for name, stage in slots["pricing"].items():
            require(asker, set(needs) - {Need.NO_DETOURS}, f"pricing.{name}", stage.supports)


def require(asker: str, needs: Iterable[str], stage: str, supports: Iterable[str]) -> None:
    if missing := set(needs).difference(supports):
        raise InputError(
            f"{asker} needs pricing that supports {min(missing)}, and {stage} does not. "
            "Replace one of them, or use another algorithm."
        )


def _needs(slots: Slots, problem: Problem, is_relaxation: bool) -> dict[str, Iterable[str]]:
    needs: dict[str, Iterable[str]] = {
        f"{slot}.{name}": getattr(component, "needs", ()) for slot in slots for name, component in slots[slot].items()
    }
    if is_relaxation:  # it may ignore any limit
        return needs
    needs |= {f"The rule {name}": {Need.SETS} for name in problem.rules}
    if problem.duration_limit:
        needs["max_duration"] = {Need.SETS}
    if problem.detours != "never":
        needs[f"detours={problem.detours}"] = {Need.DETOURS}
    return needs
