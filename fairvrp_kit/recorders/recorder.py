"""What the recorders have in common."""

from abc import ABC, abstractmethod

from fairvrp_kit.config.compose import Config
from fairvrp_kit.engine.audit import Audit
from fairvrp_kit.engine.shortest_run import Standing
from fairvrp_kit.formats.results.writing import Content
from fairvrp_kit.model.result import Status
from fairvrp_kit.notes import Note


class Recorder(Audit, ABC):
    """It follows the steps of a run, and makes one file of them."""

    key: str  # that asks for it

    def adjusted(self, config: Config) -> Config:
        """The settings that the search must run with."""
        return config

    @abstractmethod
    def content(self, standing: Standing, status: Status) -> Content | Note:
        """Or else a note on why there is none."""
