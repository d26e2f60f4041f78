"""Each driver's shift as a bar of driving, service, waiting and the break."""

from html import escape

from fairvrp_kit.report.handout import Day, Handout


def timeline(plan: Handout) -> str:
    first = min(day.route.departure for day in plan.days)
    length = max(day.route.finish for day in plan.days) - first or 1

    def bar(day: Day) -> str:
        pieces = "".join(
            f'<i class="{kind}" style="left:{(start - first) / length:.2%};width:{(end - start) / length:.2%}" '
            f'title="{escape(f"{plan.instance.name_of(visit.stop)}: {kind} from {plan.time(start)}")}"></i>'
            for visit in day.visits
            for kind, start, end in visit.stretches
        )
        shift = plan.span(day.route.shift)
        return f'<b>{escape(day.driver)}</b><div class="bar">{pieces}</div><span>{escape(shift)}</span>'

    kinds = ["driving", "service", "waiting", *["break"] * any(day.rest for day in plan.days)]
    legend = "".join(f'<span><i class="{kind}"></i> {kind}</span>' for kind in kinds)
    ticks = "".join(f"<span>{escape(plan.time(first + length * part / 2))}</span>" for part in range(3))
    bars = "".join(map(bar, plan.days))
    return f'<p class="legend">{legend}</p><div class="timeline">{bars}<b></b><div class="ticks">{ticks}</div></div>'
