"""Each driver's day as a bar of driving, service and waiting."""

from collections.abc import Iterator
from html import escape
from itertools import pairwise

from fairvrp_kit.report.handout import Day, Handout

_LEGEND = "".join(f'<span><i class="{kind}"></i> {kind}</span>' for kind in ("driving", "service", "waiting"))


def timeline(plan: Handout) -> str:
    first = min(day.route.departure for day in plan.days)
    length = max(day.visits[-1].leaves for day in plan.days) - first or 1

    def bar(day: Day) -> str:
        pieces = "".join(
            f'<i class="{kind}" style="left:{(start - first) / length:.2%};width:{(end - start) / length:.2%}" '
            f'title="{escape(f"{plan.instance.name_of(stop)}: {kind} from {plan.time(start)}")}"></i>'
            for kind, stop, start, end in _stretches(day)
            if end - start > 1e-9 * length
        )
        work = plan.span(day.route.duration)
        return f'<b>{escape(day.driver)}</b><div class="bar">{pieces}</div><span>{escape(work)}</span>'

    ticks = "".join(f"<span>{escape(plan.time(first + length * part / 2))}</span>" for part in range(3))
    bars = "".join(map(bar, plan.days))
    return f'<p class="legend">{_LEGEND}</p><div class="timeline">{bars}<b></b><div class="ticks">{ticks}</div></div>'


def _stretches(day: Day) -> Iterator[tuple[str, int, float, float]]:
    for before, visit in pairwise(day.visits):
        yield "driving", visit.stop, before.leaves, visit.reached
        yield "waiting", visit.stop, visit.reached, visit.starts
        yield "service", visit.stop, visit.starts, visit.leaves
