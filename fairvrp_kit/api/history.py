"""The key `history`: earlier days' work counts as carried."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from statistics import fmean

from fairvrp_kit.api.settings import Config
from fairvrp_kit.formats.paths import user_path
from fairvrp_kit.formats.results.history import PastDay, history_items, read_history
from fairvrp_kit.problem.errors import InputError, listed
from fairvrp_kit.problem.model.instance import Instance
from fairvrp_kit.problem.notes import Note
from fairvrp_kit.problem.scaling.units import QUANTITIES, as_fraction
from fairvrp_kit.problem.settings import choice

OTHER_STEPS = 10_000  # to a unit, for work that was counted in other steps than today's


def with_history(instance: Instance, config: Config, units: Mapping[str, str], per_work: int) -> Instance:
    """`per_work` of today's steps make one unit of work."""
    excused = choice("absence", config["absence"], ("owed", "excused")) == "excused"
    if not history_items(config["history"]):
        return instance.noting(*[Note("no_history", "absence changes nothing without history.")] * excused)
    if not any(vehicle.aliases for vehicle in instance.fleet):
        raise InputError("history needs to know who is who. Give fleet=FILE, with a column name.")
    output_dir = None if config["output_dir"] is None else user_path(str(config["output_dir"]))
    days, earlier = read_history(config["history"], config["balance"], output_dir), Counter[str]()
    for day in days:
        _check_fit(day, instance, QUANTITIES.get(config["balance"], ""), units)
        earlier.update({name.casefold(): _exact(work, per_work) for name, work in day.work.items()})
        earlier.update(_credits(day, instance, per_work) if excused else {})
    fleet = tuple(
        replace(each, carried=as_fraction(each.carried) + earlier[each.name.casefold()]) for each in instance.fleet
    )
    return replace(instance, fleet=fleet).noting(*_notes(days, instance, excused))


def _credits(day: PastDay, instance: Instance, per_work: int) -> dict[str, Fraction]:
    """For each vehicle that missed the day: the mean work of a full share, times its own."""
    shares = {vehicle.name.casefold(): vehicle.share for vehicle in instance.fleet}
    mean = fmean(work / day.shares.get(name, shares.get(name.casefold(), 1)) for name, work in day.work.items())
    absent = shares.keys() - map(str.casefold, day.work)
    return {name: _exact(mean * shares[name], per_work) for name in absent}


def _exact(work: float, per_work: int) -> Fraction:
    on_steps = Fraction(round(work * per_work), per_work)
    return on_steps if abs(on_steps - work) <= 1e-12 * work else Fraction(round(work * OTHER_STEPS), OTHER_STEPS)


def _check_fit(day: PastDay, instance: Instance, quantity: str, units: Mapping[str, str]) -> None:
    if not {name.casefold() for name in day.work} & {vehicle.name.casefold() for vehicle in instance.fleet}:
        raise InputError(
            f"None of the vehicles of {day.origin} ({listed(day.work)}) is in the fleet. Give them the same names."
        )
    then, now = day.units.get(quantity), units.get(quantity)
    if then != now and (quantity == "time" or (then and now)):
        raise InputError(
            f"{day.origin} has its {quantity} in {then or 'no unit'}, and today's is in {now or 'no unit'}. "
            "Plan both in the same, or put the earlier work in the fleet's column carried."
        )


def _notes(days: Sequence[PastDay], instance: Instance, excused: bool) -> Iterator[Note]:
    yield Note("history", f"History: {listed(day.origin for day in days) or 'no earlier day'}.")
    worked = {name.casefold(): name for day in days for name in day.work}
    today = {vehicle.name.casefold(): vehicle.name for vehicle in instance.fleet}
    present = [set(map(str.casefold, day.work)) for day in days]
    missed = [name for key, name in today.items() if any(key not in names for names in present)]
    if missed and excused:
        yield Note("history", f"Each day missed by {listed(missed)} is credited at that day's mean, by share.")
    elif missed:
        days_missed = " on some days" * any(name.casefold() in worked for name in missed)
        yield Note(
            "no_history",
            f"History has no work by {listed(missed)}{days_missed}, who will be given more to catch up. "
            "To excuse that, give absence=excused.",
        )
    if absent := [name for key, name in worked.items() if key not in today]:
        yield Note("history", f"History also has {listed(absent)}, who will not drive.")
