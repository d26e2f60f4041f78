"""Whether the components of a tree search fit each other and the problem."""

from collections.abc import Iterable, Mapping
from typing import Any

from fairvrp_kit.kit import ANY_MEASURE, Need, Problem, Scope
from fairvrp_kit.problem.errors import InputError, listed

Slots = Mapping[str, Mapping[str, Any]]  # components, by slot and name


def in_scope(slots: Slots, problem: Problem) -> dict[str, dict[str, Any]]:
    """Without the components that are for another kind of problem. A tree that needs one of those is refused."""
    scope = Scope.ROUNDS if problem.rounds else Scope.PLAIN
    kept = {
        slot: {
            name: component
            for name, component in components.items()
            if slot == "backend" or scope in getattr(component, "scope", Scope.PLAIN)
        }
        for slot, components in slots.items()
    }
    features = listed(problem.rounds.features) if problem.rounds else "a plain problem"
    if unfit := slots["formulation"].keys() - kept["formulation"].keys():
        raise InputError(f"The formulation {min(unfit)} cannot honour {features}. Use auto, window or heuristic.")
    exact = [name for name, stage in slots["pricing"].items() if stage.exact]
    if kept["formulation"] and exact and not kept["pricing"].keys() & exact:
        raise InputError(
            f"The pricing {listed(exact)} cannot honour {features}. Use another algorithm or min_distance."
        )
    if problem.rounds and problem.detours != "never":
        raise InputError(f"detours={problem.detours} cannot honour {features}. Use auto, window or heuristic.")
    return kept


def check_fit(slots: Slots, problem: Problem, padded: bool) -> None:
    """Raise an `InputError` that names the two which do not fit."""
    for name, formulation in slots["formulation"].items():
        any_measure = problem.fairness is not None and ANY_MEASURE in formulation.objectives
        if problem.objective not in formulation.objectives and not any_measure:
            raise InputError(
                f"The formulation {name} cannot honour objective={problem.objective}. Use another algorithm."
            )
    if not any(stage.exact for stage in slots["pricing"].values()):
        raise InputError("No pricing stage is exact, so nothing could be proved. Add an exact one.")
    for asker, needs in _needs(slots, problem, padded).items():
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


def _needs(slots: Slots, problem: Problem, padded: bool) -> dict[str, Iterable[str]]:
    needs: dict[str, Iterable[str]] = {
        f"{slot}.{name}": getattr(component, "needs", ()) for slot in slots for name, component in slots[slot].items()
    }
    if padded:  # a relaxation may ignore any limit
        return needs | {"bound": {Need.PADDING}}
    needs |= {f"The rule {name}": {Need.SETS} for name in problem.rules}
    if problem.duration_limit:
        needs["max_duration"] = {Need.SETS}
    if problem.detours != "never":
        needs[f"detours={problem.detours}"] = {Need.DETOURS}
    return needs
