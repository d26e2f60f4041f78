"""A stop's `window` with several parts, as the gaps between them."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from fairvrp_kit.limits.windows import windows_at
from fairvrp_kit.problem.features import Feature
from fairvrp_kit.problem.limit import Fields, Limit
from fairvrp_kit.problem.rounds import Rounds
from fairvrp_kit.problem.scaling.scale import Scale


class SeveralWindows(Limit):
    name = "the gaps between a stop's windows"
    feature = Feature.SEVERAL_WINDOWS

    def of_places(self, scale: Scale) -> Fields:
        stops = scale.instance.model.by_number
        counts = {number: len(stop.window) - 1 for number, stop in enumerate(stops) if len(stop.window) > 1}
        gaps = np.zeros((scale.places, max(counts.values(), default=0), 2), dtype=np.int64)
        for stop in counts:
            for number, ((_, closes), (reopens, _)) in enumerate(pairwise(windows_at(stop, scale))):
                gaps[stop, number] = closes, reopens
        return {"gaps": gaps}

    def is_set(self, rounds: Rounds) -> bool:
        return bool(rounds.gaps.any())

    def lifted(self, rounds: Rounds) -> Rounds:
        return replace(rounds, gaps=np.zeros_like(rounds.gaps))
