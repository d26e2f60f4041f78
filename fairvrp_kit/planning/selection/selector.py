"""The search for a selection: exact where the problem is small, and else by annealing."""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count

import numpy as np

from fairvrp_kit import schedule
from fairvrp_kit.components.heuristics.annealing.driver import Cooling, cool_one
from fairvrp_kit.components.heuristics.annealing.repair import COLD, HOT
from fairvrp_kit.components.heuristics.neighbours import nearest_in
from fairvrp_kit.kit import Bools, Clock, Feature, Ints, Problem, Stopped
from fairvrp_kit.planning.selection.bounds import fewest_optional, is_best, servable
from fairvrp_kit.planning.selection.exact import best_selection
from fairvrp_kit.planning.selection.filling import Filling, Task
from fairvrp_kit.planning.selection.routes import handed_over, least_carried_first, seeded, trimmed
from fairvrp_kit.problem.obstacles import obstacles_despite
from fairvrp_kit.problem.options import Duty, Options, Split

FIRST_MOVES = 300  # for each customer
LONG_MOVES, SHRINKING_MOVES = 100, 20  # for each pair of customers
FURTHER_CYCLES = 4


class Selector:
    """`run` works in one thread. What it has found can be read at any moment."""

    def __init__(self, problem: Problem, options: Options, clock: Clock, seed: int, threads: int) -> None:
        self._problem, self._options, self._clock = problem, options, clock
        self._seed, self._threads, self._cycles = seed, threads, count()
        self.routes: Split | None = None  # the best valid selection
        self.proved = False  # that there is no better one, or none at all
        self.has_tried_all = False  # else a stop may be left over only for want of time
        self.fewest_moves: int | None = None  # of the selections that lack nothing but `max_moves`
        self._nearest: Ints

    def run(self, start: Split) -> None:
        """From routes that may break limits, and lack stops."""
        problem, options, clock = self._problem, self._options, self._clock
        if options.duties.count(Duty.ALWAYS) > problem.fleet.jobs or any(obstacles_despite(problem.fleet, options)):
            self.proved = True
            return
        usual_end = clock.elapsed + schedule.SELECTION_OF_LIMIT * clock.time_limit
        with suppress(Stopped), clock.within(schedule.LONGEST_SELECTION_OF_LIMIT * clock.time_limit - clock.elapsed):
            if options.has_choice:
                self._try_everything()
            if not self.proved or (self.routes is None and Feature.MAX_MOVES in problem.features):
                self._anneal(start, usual_end)

    def _try_everything(self) -> None:
        with suppress(Stopped), self._clock.within(schedule.EXACT_SELECTION_OF_LIMIT * self._clock.time_limit):
            routes = best_selection(self._problem, self._options, self._clock)
            self.routes = routes and least_carried_first(self._problem, self._options, routes)
            self.proved = self.has_tried_all = True

    def _anneal(self, start: Split, usual_end: float) -> None:
        """It goes on past its usual end only for a selection that is valid, and in which every stop was tried."""
        problem, options, clock = self._problem, self._options, self._clock
        limits_moves = Feature.MAX_MOVES in problem.features
        routes = seeded(problem, options, trimmed(problem, start, clock), clock)
        if options.required[[stop for route in routes for stop in route]].sum() == options.required.sum():
            self._keep(routes)
        self._nearest = nearest_in(problem, clock)
        task = Task(routes, range(problem.vehicles), servable(problem), options.required)
        with clock.within(usual_end - clock.elapsed):
            best = self._fill_briefly(task, is_warm=any(start))
            if not (options.has_choice or limits_moves):
                return  # it was only a start, and the search has its own heuristics for a first plan
            if not best.is_done and clock.remaining:
                best = self._fill(task._replace(start=best.routes), schedule.FILLING_OF_REST)
        self._try_the_rest(task)
        with clock.within(usual_end - clock.elapsed):
            self._shrink()
        for cycle in range(FURTHER_CYCLES):
            if self.routes is None and clock.remaining:
                task = task._replace(start=task.start if limits_moves else best.routes, keeps_max_moves=cycle % 2 == 1)
                best = self._fill(task, 1 / (FURTHER_CYCLES - cycle))
        self._try_the_rest(task)

    def _try_the_rest(self, task: Task) -> None:
        if self.routes is None or self.has_tried_all or not self._clock.remaining:
            return
        task = task._replace(start=self.routes, keeps_max_moves=True)
        filling = Filling(self._problem, self._options, self._nearest, task, (self._seed, next(self._cycles)))
        while not filling.has_tried_all and self._clock.remaining:
            filling.step(1.0, COLD)
        self._take(filling)

    def _fill_briefly(self, task: Task, is_warm: bool) -> Filling:
        """On one thread, so that a day that fits gets the same plan on any number of them."""
        moves = FIRST_MOVES * self._problem.customers
        seconds = schedule.FIRST_FILLING_OF_REST * self._clock.remaining
        return self._cycle(task, Cooling(moves, seconds, COLD if is_warm else HOT, COLD), threads=1)

    def _fill(self, task: Task, share: float) -> Filling:
        cooling = Cooling(LONG_MOVES * self._problem.customers**2, share * self._clock.remaining, HOT, COLD)
        return self._cycle(task, cooling, self._threads)

    def _shrink(self) -> None:
        """Send optional vehicles home, many at once while that succeeds, as long as the same stops are served."""
        problem, options = self._problem, self._options
        if self.routes is None or not options.driving(self.routes, Duty.OPTIONAL):
            return
        served = np.isin(np.arange(problem.customers + 1), [stop for route in self.routes for stop in route])
        fewest, step = fewest_optional(problem, options, served), problem.vehicles
        while self._clock.remaining:
            step = min(step, math.ceil((len(options.driving(self.routes, Duty.OPTIONAL)) - fewest) / 2))
            if step <= 0:
                break
            if not self._excuse(handed_over(problem, options, self.routes, self._smallness, self._clock), step, served):
                step //= 2
        self._keep(handed_over(problem, options, self.routes, self._travel, self._clock))

    def _excuse(self, routes: Split, count: int, served: Bools) -> bool:
        """Try to do without the emptiest optional vehicles, and else without the smallest."""
        emptiest = sorted(self._options.driving(routes, Duty.OPTIONAL), key=lambda vehicle: len(routes[vehicle]))
        smallest = sorted(emptiest, key=lambda vehicle: self._smallness((), vehicle), reverse=True)
        customers = self._problem.customers
        moves = FIRST_MOVES * customers + SHRINKING_MOVES * customers**2 * (count == 1)
        for excused in dict.fromkeys(frozenset(order[:count]) for order in (emptiest, smallest)):
            start = [[] if vehicle in excused else route for vehicle, route in enumerate(routes)]
            task = Task(start, [vehicle for vehicle, route in enumerate(start) if route], served, served)
            seconds = schedule.SHRINKING_OF_REST * self._clock.remaining / count
            if self._cycle(task, Cooling(moves, seconds, HOT, COLD), 1).is_done:
                return True
        return False

    def _cycle(self, task: Task, cooling: Cooling, threads: int) -> Filling:
        problem, options, cycle = self._problem, self._options, next(self._cycles)
        fillings = [Filling(problem, options, self._nearest, task, (self._seed, cycle, n)) for n in range(threads)]

        def cool(filling: Filling) -> int:
            return cool_one(filling, cooling, self._clock, lambda: any(each.is_done for each in fillings))

        with ThreadPoolExecutor(threads) as pool:
            list(pool.map(cool, fillings))
        best = min(fillings, key=lambda filling: filling.rank)
        self._take(best)
        return best

    def _take(self, filling: Filling) -> None:
        if not filling.rank.missing:
            self._keep(seeded(self._problem, self._options, filling.routes, self._clock))
        self.has_tried_all |= filling.rank.is_valid and filling.has_tried_all

    def _keep(self, routes: Split) -> None:
        """Each cycle starts from the selection before it, so a valid one is no worse."""
        problem, options = self._problem, self._options
        if options.idle(routes, Duty.ALWAYS):
            return
        if (moves := problem.fleet.moves(routes)) > problem.fleet.max_moves:
            self.fewest_moves = min(moves, self.fewest_moves or moves)
            return
        self.routes = least_carried_first(problem, options, routes)
        self.proved = is_best(problem, options, routes)

    def _smallness(self, _route: Sequence[int], vehicle: int) -> tuple[int, ...]:
        kind = self._problem.fleet.types[self._problem.types[vehicle]]
        return -kind.capacities[0], -kind.max_stops, kind.opens - kind.closes

    def _travel(self, route: Sequence[int], vehicle: int) -> int:
        return self._problem.length(route, self._problem.types[vehicle])
