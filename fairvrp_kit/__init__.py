"""Fair vehicle routing with shortest tours. The names in `__all__` are public, and everything else is private."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fairvrp_kit.api.functions import evaluate, frontier, solve, verify
    from fairvrp_kit.errors import InputError
    from fairvrp_kit.formats.reading import read
    from fairvrp_kit.kit.protocols import (
        Backend,
        Branching,
        Formulation,
        Heuristic,
        Pricing,
        Reduction,
        Separator,
    )
    from fairvrp_kit.kit.registry import register
    from fairvrp_kit.model.instance import Instance
    from fairvrp_kit.model.questions import QuestionError
    from fairvrp_kit.model.stop import Stop
    from fairvrp_kit.model.vehicle import Vehicle

__all__ = [
    "Backend",
    "Branching",
    "Formulation",
    "Heuristic",
    "InputError",
    "Instance",
    "Pricing",
    "QuestionError",
    "Reduction",
    "Separator",
    "Stop",
    "Vehicle",
    "evaluate",
    "frontier",
    "read",
    "register",
    "solve",
    "verify",
]

# Names load on first use, so that `--help` waits for neither numpy nor numba. The rest are protocols.
_HOMES = {
    "InputError": "errors",
    "Instance": "model.instance",
    "QuestionError": "model.questions",
    "Stop": "model.stop",
    "Vehicle": "model.vehicle",
    "evaluate": "api.functions",
    "frontier": "api.functions",
    "verify": "api.functions",
    "read": "formats.reading",
    "register": "kit.registry",
    "solve": "api.functions",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES.get(name, 'kit.protocols')}"), name)


def __dir__() -> list[str]:
    return __all__
