"""The keys of `task=generate`, which has no instance to read."""

from typing import NamedTuple, Self

from fairvrp_kit.config.compose import Config
from fairvrp_kit.config.settings import seed_of, whole_if_given
from fairvrp_kit.model.generator import KINDS
from fairvrp_kit.valid import choice, whole


class GeneratorSettings(NamedTuple):
    kind: str
    customers: int
    seed: int
    vehicles: int | None

    @classmethod
    def of(cls, config: Config) -> Self:
        kind = choice("generate.kind", config["generate"]["kind"], KINDS)
        customers = whole("generate.customers", config["generate"]["customers"])
        return cls(kind, customers, seed_of(config), whole_if_given(config, "vehicles", 1, customers))
