"""Time windows, working hours, setup, releases, breaks, `max_duration` and `max_shift`."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fairvrp_kit.arrays import UNLIMITED
from fairvrp_kit.model.names import Names
from fairvrp_kit.model.units import Units
from fairvrp_kit.problem.checks.stops import Leg, Stops
from fairvrp_kit.problem.vehicle_type import VehicleType

Window = tuple[int, int]


class TimeLabel(NamedTuple):
    """One choice of windows and of places for the breaks, as far as some moment."""

    soonest: int  # that moment, if the vehicle leaves as early as it may
    spent: int  # since leaving, without the waits
    leave_by: int
    trip_spent: int  # the same two for the trip at hand
    trip_leave_by: int
    stretch: int = 0  # the work since leaving, or since the last break
    rest: int = 0  # the part of `spent` that was breaks
    timely_breaks: int = 0  # those that started within their hours

    @property
    def elapsed(self) -> int:
        """At least."""
        return max(self.spent, self.soonest - self.leave_by)

    @property
    def work(self) -> int:
        return self.spent - self.rest

    def after(self, work: int) -> "TimeLabel":
        soonest, spent, leave_by, trip_spent, trip_leave_by, stretch, *breaks = self
        return TimeLabel(
            soonest + work, spent + work, leave_by, trip_spent + work, trip_leave_by, stretch + work, *breaks
        )

    def within(self, *windows: Window) -> Iterator["TimeLabel"]:
        soonest, spent, leave_by, trip_spent, trip_leave_by, *breaks = self
        for opens, closes in windows:
            if max(soonest, opens) <= closes:
                trip = trip_spent, min(trip_leave_by, closes - trip_spent)
                yield TimeLabel(max(soonest, opens), spent, min(leave_by, closes - spent), *trip, *breaks)

    def rested(self, length: int, timely: int) -> "TimeLabel":
        return self.after(length)._replace(
            stretch=0, rest=self.rest + length, timely_breaks=self.timely_breaks + timely
        )


class TimeCheck:
    def __init__(self, stops: Stops) -> None:
        self._fleet, self._vehicle = fleet, vehicle = stops.fleet, stops.vehicle
        self._tables = fleet.legs_of(vehicle)
        self._windows = {customer: fleet.windows(customer) for customer in stops.customers}
        self._releases = {stop: fleet.release_times.item(stop) for stop in stops.customers}
        self._last_release = max(self._releases.values(), default=0)
        is_due = vehicle.break_length and vehicle.break_after < vehicle.longest_work
        self._stretch = vehicle.break_after if is_due else UNLIMITED

    def start(self) -> TimeLabel | None:
        opens, last_departure = self._vehicle.opens, self._vehicle.last_departure
        return TimeLabel(opens, 0, last_departure, 0, last_departure) if opens <= last_departure else None

    def visit(self, state: TimeLabel, leg: Leg) -> list[TimeLabel]:
        (tail, head), ends = leg.drives[-1], leg.head not in self._windows
        labels = [state.after(self._tables.services.item(leg.tail))]
        if leg.tail in self._windows:
            labels = self._resting(labels)
        if leg.reload:
            labels = self._resting(self._driving(labels, leg.tail, tail))
            _, opens, closes, length = leg.reload
            labels = self._resting([each.after(length) for label in labels for each in label.within((opens, closes))])
            labels = [label._replace(trip_spent=0, trip_leave_by=UNLIMITED) for label in labels]
        labels = self._driving(labels, tail, head)
        if not ends:
            labels = self._released(self._resting(labels), self._releases[head])
        windows, setup = self._windows.get(head, [(0, self._vehicle.closes)]), self._tables.setup(tail, head)
        arrived = (each.after(setup) if setup else each for label in labels for each in label.within(*windows))
        return [label for label in arrived if self._is_allowed(label, ends)]

    def is_no_worse(self, state: TimeLabel, other: TimeLabel) -> bool:
        if state.soonest > other.soonest or state.spent > other.spent or state.leave_by < other.leave_by:
            return False
        release = self._last_release
        is_held_up_less = not release or state.trip_spent <= max(other.trip_spent, other.soonest - release)
        may_wait_as_long = state.trip_leave_by >= min(other.trip_leave_by, release)
        lasts_as_long = state.stretch <= other.stretch or self._stretch == UNLIMITED
        has_rested_as_well = lasts_as_long and state.timely_breaks >= other.timely_breaks
        return is_held_up_less and may_wait_as_long and has_rested_as_well and state.work <= other.work

    def faults(self, legs: Sequence[Leg], units: Units, names: Names) -> Iterator[str]:
        """Those of leaving at once, and of taking the first open window and no break."""
        if self.start() is None:
            yield "cannot leave before its depot closes"
        clock, work = self._vehicle.opens, 0
        for number, leg in enumerate(legs):
            tail, head = leg.drives[-1]
            spent = self._tables.services.item(leg.tail)
            if leg.reload:
                spent += self._drive(leg.tail, tail) + leg.reload.length
            clock += spent
            if leg.reload or number == 0:
                clock = max(clock, self._trip_release(legs[number:]))
            windows, arrival = self._windows.get(head, [(0, self._vehicle.closes)]), clock + self._drive(tail, head)
            opens, closes = next((each for each in windows if max(arrival, each[0]) <= each[1]), windows[-1])
            clock = max(arrival, opens)
            if clock > closes:
                event = f"reaches {names.stop(head)}" if head in self._windows else "ends"
                yield f"{event} at {units.moment(clock)}, later than {units.deadline(closes)}"
            clock += self._tables.setup(tail, head)
            work += spent + self._drive(tail, head) + self._tables.setup(tail, head)
        if work > self._vehicle.max_duration:
            yield "takes longer than max_duration"

    def _trip_release(self, legs: Sequence[Leg]) -> int:
        end = next((number for number, leg in enumerate(legs) if number and leg.reload), len(legs))
        return max(self._releases.get(leg.head, 0) for leg in legs[:end])

    def _drive(self, tail: int, head: int) -> int:
        return self._fleet.pace * self._tables.driving.item(tail, head)

    def _resting(self, labels: list[TimeLabel]) -> list[TimeLabel]:
        """Each as it is, and with a break here."""
        vehicle = self._vehicle
        hours, has_hours = (vehicle.break_earliest, vehicle.break_latest), vehicle.break_latest < UNLIMITED
        if not vehicle.break_length or not (has_hours or self._stretch < UNLIMITED):
            return labels
        in_time = [label for label in labels if label.stretch <= self._stretch]
        timely = (each for label in in_time if not (has_hours and label.timely_breaks) for each in label.within(hours))
        rested = [label.rested(vehicle.break_length, has_hours) for label in timely]
        if self._stretch < UNLIMITED and has_hours:
            rested += [label.rested(vehicle.break_length, 0) for label in in_time]
        kept: list[TimeLabel] = []
        for label in sorted(rested):
            if not any(self.is_no_worse(other, label) for other in kept):
                kept.append(label)
        return in_time + kept

    def _driving(self, labels: list[TimeLabel], tail: int, head: int) -> list[TimeLabel]:
        driving = self._drive(tail, head)
        plain = [label.after(driving) for label in labels]
        if not self._vehicle.fixed_breaks:
            return plain
        return plain + [each for label in labels for each in self._with_fixed_breaks(label, driving, ready=0)]

    def _with_fixed_breaks(self, label: TimeLabel, driving: int, ready: int) -> Iterator[TimeLabel]:
        """With the next of them, or more, on this drive. Until one opens, the driver may as well drive."""
        for length, windows, _ in self._vehicle.fixed_breaks[label.timely_breaks :][:1]:
            for opens, closes in windows:
                ended = max(opens, ready) + length
                for timely in label.within((0, closes)) if ended - length <= closes else ():
                    rested = timely.rested(length, 1)
                    yield from rested.after(driving).within((ended, UNLIMITED))
                    yield from self._with_fixed_breaks(rested, driving, ended)

    def _released(self, labels: list[TimeLabel], release: int) -> list[TimeLabel]:
        if not release:
            return labels
        able = (label for label in labels if release <= label.trip_leave_by)
        return [label._replace(soonest=max(label.soonest, release + label.trip_spent)) for label in able]

    def _is_allowed(self, label: TimeLabel, ends: bool) -> bool:
        vehicle = self._vehicle
        if label.stretch > self._stretch or (ends and label.timely_breaks < len(vehicle.fixed_breaks)):
            return False
        if not (label.timely_breaks or is_clear_of_break(vehicle, label.leave_by, label.soonest)):
            return False
        return label.work <= vehicle.max_duration and label.elapsed <= vehicle.max_shift


def is_clear_of_break(vehicle: VehicleType, departure: int, finish: int) -> bool:
    """Whether the day needs no break within the break's hours."""
    return finish <= vehicle.break_latest or departure >= vehicle.break_earliest + vehicle.break_length
