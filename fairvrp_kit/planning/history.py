"""The key `history`: earlier days' work counts as carried."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from os import PathLike
from statistics import fmean, median

from fairvrp_kit.config.settings import Settings
from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.formats.paths import folder_of
from fairvrp_kit.formats.results.day_order import Today
from fairvrp_kit.formats.results.history import History, read_history
from fairvrp_kit.formats.results.past_day import PastDay, date_in_name
from fairvrp_kit.formats.tables.cells.labels import label_key
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.units import QUANTITIES, as_fraction
from fairvrp_kit.notes import Note, Routine
from fairvrp_kit.report.plan_date import written_date

OTHER_STEPS = 10_000  # to a unit, for work that was counted in other steps than today's


def with_history(
    instance: Instance, settings: Settings, units: Mapping[str, str], per_work: int
) -> tuple[Instance, dict[str, float]]:
    """Also gives the totals of those who are not in today's fleet. `per_work` of today's steps make a unit of work."""
    excused = settings.excuses_absence
    if not settings.history:
        if excused:
            instance = instance.noting(Note("no_history", "absence changes nothing without history."))
        return instance, {}
    if not any(vehicle.aliases for vehicle in instance.fleet):
        raise InputError("history needs to know who is who. Give fleet=FILE, with a column name.")
    history, earlier = read_history(settings.history, settings.balance, _today(instance, settings)), Counter[str]()
    for day in history.days:
        _check_fit(day, instance, settings, units)
        earlier.update({label_key(name): _exact(work, per_work) for name, work in day.work.items()})
        earlier.update(_credits(day, instance, per_work) if excused else {})
    fleet = tuple(
        replace(each, carried=as_fraction(each.carried) + earlier[label_key(each.name)]) for each in instance.fleet
    )
    worked = {label_key(name): name for day in history.days for name in day.work}
    present = {label_key(vehicle.name) for vehicle in fleet}
    others = {name: float(earlier[key]) for key, name in worked.items() if key not in present}
    return instance.with_fleet(fleet).noting(*_notes(history, instance, excused)), others


def _today(instance: Instance, settings: Settings) -> Today:
    """A check is of the day whose plan it is given."""
    folder = settings.output_dir.resolve() if settings.output_dir else None
    is_check = settings.task == "verify"
    if is_check and isinstance(settings.solution, str | PathLike):
        folder = folder_of(settings.solution).resolve()
    stops = frozenset(map(instance.name_of, range(1, instance.customers + 1)))
    return Today(folder, written_date(instance) or date_in_name(folder), stops, is_written=not is_check)


def _missed(day: PastDay, instance: Instance) -> list[str]:
    """A driver who was not needed has missed nothing."""
    present = set(map(label_key, (*day.work, *day.idle)))
    return [vehicle.name for vehicle in instance.fleet if label_key(vehicle.name) not in present]


def _credits(day: PastDay, instance: Instance, per_work: int) -> dict[str, Fraction]:
    """For each vehicle that missed the day: the mean work of a full share, times its own."""
    now = {label_key(vehicle.name): vehicle.share / instance.full_share for vehicle in instance.fleet}
    then = {label_key(name): share for name, share in day.shares.items()}
    # Each day's shares have their own scale. The drivers of both days tell how it compares with today's.
    scale = median([now[name] / then[name] for name in then.keys() & now.keys()] or [1])
    shares = now | {name: share * scale for name, share in then.items()}
    mean = fmean(work / shares.get(label_key(name), 1) for name, work in day.work.items())
    return {name: _exact(mean * now[name], per_work) for name in map(label_key, _missed(day, instance))}


def _exact(work: float, per_work: int) -> Fraction:
    on_steps = Fraction(round(work * per_work), per_work)
    return on_steps if abs(on_steps - work) <= 1e-12 * work else Fraction(round(work * OTHER_STEPS), OTHER_STEPS)


def _check_fit(day: PastDay, instance: Instance, settings: Settings, units: Mapping[str, str]) -> None:
    if not set(map(label_key, day.work)) & {label_key(vehicle.name) for vehicle in instance.fleet}:
        raise InputError(
            f"None of the vehicles of {day.origin} ({listed(day.work)}) is in the fleet. Give them the same names."
        )
    quantity, balance = QUANTITIES.get(settings.balance, ""), day.config.get("balance", settings.balance)
    cure = "Plan both alike" if balance == settings.balance else f"Give balance={balance}, as on that day"
    cure += ", or put the earlier work in the fleet's column carried."
    then, now = day.units.get(quantity), units.get(quantity)
    if then != now and (quantity == "time" or (then and now)):
        raise InputError(
            f"{day.origin} has its {quantity} in {then or 'no unit'}, and today's is in {now or 'no unit'}. {cure}"
        )
    has_gained_speed = _lacks_speed(day.config) and not _lacks_speed(settings.config)
    if quantity == "time" and QUANTITIES.get(str(balance)) != "time" and has_gained_speed:
        raise InputError(f"{day.origin} was planned without a speed, so its times cannot be added to today's. {cure}")


def _lacks_speed(config: Mapping[str, object]) -> bool:
    return config.get("speed") == 1 and config.get("roads") is None and config.get("durations") is None


def _notes(history: History, instance: Instance, excused: bool) -> Iterator[Note]:
    yield Routine("history", f"History: {listed(day.origin for day in history.days) or 'no earlier day'}.")
    if history.left_out:
        yield Routine("history", f"Not counted, as a later day or another plan for a day: {listed(history.left_out)}.")
    missed = list(dict.fromkeys(name for day in history.days for name in _missed(day, instance)))
    if missed and excused:
        yield Routine("history", f"Each day missed by {listed(missed)} is credited at that day's mean, by share.")
    elif missed:
        worked = {label_key(name) for day in history.days for name in day.work}
        days_missed = " on some days" * any(label_key(name) in worked for name in missed)
        yield Note(
            "no_history",
            f"History has no work by {listed(missed)}{days_missed}, who will be given more to catch up. "
            "To excuse that, give absence=excused.",
        )
