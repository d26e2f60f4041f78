"""Each driver's shift as a bar of driving, work, waiting and breaks."""

import math
from itertools import pairwise
from typing import NamedTuple, get_args

from fairvrp_kit.model.times import MINUTES_IN
from fairvrp_kit.report.handout import Day, Handout
from fairvrp_kit.report.itinerary import Activity, activities
from fairvrp_kit.report.pages.axes import Axis, Tick

FEWEST_STEPS, MOST_STEPS = 4, 13  # a day of so many hours has a tick for each


class TimelineBlock(NamedTuple):
    activity: Activity
    left: float
    width: float
    title: str


class Timeline(NamedTuple):
    bars: list[list[TimelineBlock]]  # for each driver
    ticks: list[Tick]
    activities: list[Activity]


def timeline(plan: Handout) -> Timeline:
    first, last = min(day.route.departure for day in plan.days), max(day.route.finish for day in plan.days)
    unit = plan.result.units.get("time")
    hours = math.ceil((last - first) * MINUTES_IN[unit] / 60) if unit in MINUTES_IN else MOST_STEPS
    axis = Axis.over(first, last, min(max(hours, FEWEST_STEPS), MOST_STEPS), unit)

    def bar(day: Day) -> list[TimelineBlock]:
        return [
            TimelineBlock(
                activity,
                axis.at(start),
                round(axis.at(end) - axis.at(start), 2),
                f"{plan.instance.name_of(row.stop)}: {activity} from {plan.show.moment(start)}",
            )
            for before, row in pairwise(day.rows)
            for activity, start, end in activities(before.step, row.step)
        ]

    bars = list(map(bar, plan.days))
    drawn = {block.activity for blocks in bars for block in blocks}
    return Timeline(bars, axis.ticks(plan.show.moment), [each for each in get_args(Activity) if each in drawn])
