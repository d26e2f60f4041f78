"""Time windows, working hours, breaks, `max_duration` and `max_shift`."""

from collections.abc import Iterator
from itertools import pairwise, product
from typing import NamedTuple

from fairvrp_kit.arrays import UNLIMITED
from fairvrp_kit.model.names import Names
from fairvrp_kit.model.units import Units
from fairvrp_kit.problem.checks.stops import Stops
from fairvrp_kit.problem.rounds import Rounds, VehicleType


class StartWindow(NamedTuple):
    opens: int
    closes: int


class TimeLabel(NamedTuple):
    """One choice of windows and of a place for the break, as far as some moment."""

    soonest: int  # that moment, if the vehicle leaves as early as it may
    spent: int  # since leaving, without the waits
    leave_by: int
    stretch: int = 0  # the work since leaving, or since the break
    rest: int = 0  # the part of `spent` that was the break
    kept_hours: bool = False  # whether the break started within them

    @property
    def elapsed(self) -> int:
        """At least."""
        return max(self.spent, self.soonest - self.leave_by)

    def after(self, work: int, window: StartWindow) -> "TimeLabel":
        soonest, spent = max(self.soonest + work, window.opens), self.spent + work
        leave_by = min(self.leave_by, window.closes - spent)
        return TimeLabel(soonest, spent, leave_by, self.stretch + work, self.rest, self.kept_hours)

    def rested(self, length: int, kept_hours: bool) -> "TimeLabel":
        return TimeLabel(self.soonest + length, self.spent + length, self.leave_by, 0, length, kept_hours)

    def is_no_worse_than(self, later: "TimeLabel") -> bool:
        has_same_break = (self.rest, self.kept_hours) == (later.rest, later.kept_hours)
        return has_same_break and self.leave_by >= later.leave_by and self.stretch <= later.stretch


class TimeCheck:
    def __init__(self, stops: Stops) -> None:
        self._stops, self._vehicle = stops, stops.vehicle
        self._places = stops.places
        self._services = stops.fleet.services[self._places].tolist()
        self._windows = [windows_at(stops.fleet, place) for place in self._places[:-1]]
        self._windows.append([StartWindow(0, stops.vehicle.closes)])

    def start(self) -> list[TimeLabel] | None:
        vehicle = self._vehicle
        can_leave = vehicle.opens <= vehicle.last_departure
        return [TimeLabel(vehicle.opens, 0, vehicle.last_departure)] if can_leave else None

    def visit(self, state: list[TimeLabel], before: int, after: int) -> list[TimeLabel] | None:
        labels = (label for earlier in state for label in self._labels_on(earlier, before, after))
        kept: list[TimeLabel] = []
        for label in sorted(label for label in labels if self._is_allowed(label, ends=after == len(self._places) - 1)):
            if not any(other.is_no_worse_than(label) for other in kept):
                kept.append(label)
        return kept or None

    def idle(self, state: list[TimeLabel]) -> int:
        """The least waiting and break so far."""
        return min(label.elapsed - label.spent + label.rest for label in state)

    def least_idle(self) -> int | None:
        """Of the order as given. None if it cannot be driven."""
        state = self.start()
        for before, after in pairwise(range(len(self._places))):
            state = state and self.visit(state, before, after)
        return self.idle(state) if state else None

    def faults(self, units: Units, names: Names) -> Iterator[str]:
        if self.least_idle() is not None:
            return
        if found := list(self._plain_faults(units, names)):
            yield from found
        elif TimeCheck(self._stops._replace(vehicle=self._vehicle._replace(max_shift=UNLIMITED))).least_idle() is None:
            yield "has no time for its break"
        else:
            yield "is away for longer than max_shift"

    def _plain_faults(self, units: Units, names: Names) -> Iterator[str]:
        """Those of leaving at once, and of taking the first open window and no break."""
        if self.start() is None:
            yield "cannot leave before its depot closes"
        clock, duration, customers = self._vehicle.opens, 0, self._stops.customers
        for before, after in pairwise(range(len(self._places))):
            spent = self._services[before] + self._driving(before, after)
            windows, arrival = self._windows[after], clock + spent
            window = next((each for each in windows if max(arrival, each.opens) <= each.closes), windows[-1])
            clock, duration = max(arrival, window.opens), duration + spent
            if clock > window.closes:
                event = f"reaches {names.stop(customers[before])}" if before < len(customers) else "ends"
                yield f"{event} at {units.moment(clock)}, later than {units.deadline(window.closes)}"
        if duration > self._vehicle.max_duration:
            yield "takes longer than max_duration"

    def _labels_on(self, label: TimeLabel, before: int, after: int) -> Iterator[TimeLabel]:
        work = self._services[before] + self._driving(before, after)
        for earlier, still_to_do in [(label, work), *self._breaks_on(label, before, after)]:
            for window in self._windows[after]:
                if (arrived := earlier.after(still_to_do, window)).soonest <= window.closes:
                    yield arrived

    def _breaks_on(self, label: TimeLabel, before: int, after: int) -> Iterator[tuple[TimeLabel, int]]:
        """Each way to have rested on this leg, with the work that is left of it."""
        vehicle, service, driving = self._vehicle, self._services[before], self._driving(before, after)
        hours = StartWindow(vehicle.break_earliest, vehicle.break_latest)
        if not vehicle.has_break or label.rest or label.kept_hours or hours.opens > hours.closes:
            return
        if vehicle.always_breaks:
            # Until the break's hours begin, the driver may as well drive.
            if (free := label.after(service, StartWindow(0, hours.closes))).soonest <= hours.closes:
                yield free.after(driving, StartWindow(hours.opens, UNLIMITED)).rested(vehicle.break_length, True), 0
            return
        at_customers = [service] * (before > 0) + [service + driving] * (after < len(self._places) - 1)
        for done, window in product(at_customers, {hours, StartWindow(0, UNLIMITED)}):
            ready = label.after(done, window)
            if ready.soonest <= window.closes and ready.stretch <= vehicle.break_after:
                yield ready.rested(vehicle.break_length, window == hours), service + driving - done

    def _is_allowed(self, label: TimeLabel, ends: bool) -> bool:
        vehicle = self._vehicle
        if vehicle.has_break and label.stretch > vehicle.break_after:
            return False
        must_have_rested = ends and vehicle.has_break and not label.kept_hours
        if must_have_rested and not is_clear_of_break(vehicle, label.leave_by, label.soonest):
            return False
        return label.spent - label.rest <= vehicle.max_duration and label.elapsed <= vehicle.max_shift

    def _driving(self, before: int, after: int) -> int:
        fleet = self._stops.fleet
        return fleet.pace * fleet.driving.item(self._places[before], self._places[after])


def is_clear_of_break(vehicle: VehicleType, departure: int, finish: int) -> bool:
    """Whether the day needs no break within the break's hours."""
    is_clear = finish <= vehicle.break_latest or departure >= vehicle.break_earliest + vehicle.break_length
    return is_clear and not vehicle.always_breaks


def windows_at(fleet: Rounds, place: int) -> list[StartWindow]:
    inner = [edge for gap in fleet.gaps[place].tolist() if any(gap) for edge in gap]
    edges = [fleet.earliest.item(place), *inner, fleet.latest.item(place)]
    return list(map(StartWindow, edges[::2], edges[1::2]))
