"""Beltrami and Bodin's periodic routing: days first, routing first, perturbed savings and nearest neighbour."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from solver.methods.new_york.savings import fits, pack_into_tours, savings
from solver.model.errors import InputError
from solver.model.work import USUAL_THREADS, Budget, Progress, Watch
from solver.search.default_budget import budget_for_tours
from solver.search.effort import EffortMeter
from solver.search.tours.problem import Tour, TourProblem, Tours, Trip

#: What one try counts for, in iterations for each site.
_ITERATIONS_PER_SITE = 20
_TripBuilder = Callable[[int, Trip], Sequence[Trip]]


def random_restarts(problem: TourProblem, budget: Budget, watch: Watch) -> Iterator[np.random.Generator]:
    """The random generator for each try: at least once, and then for as long as the budget lasts."""
    if not (budget.seconds or budget.iterations):  # tries run on one thread, so they get one thread's share
        budget = budget_for_tours(problem, budget).part(1 / USUAL_THREADS)
    effort, rng = EffortMeter.of(budget), np.random.default_rng(budget.seed)
    while True:
        before = effort.spent
        yield rng
        effort.count(_ITERATIONS_PER_SITE * problem.sites / budget.workers)
        watch.report(Progress("Trying again with other random choices", effort.share))
        if watch.cancelled or effort.left <= effort.spent - before:
            return


def days_first(problem: TourProblem, budget: Budget, watch: Watch) -> Tours:
    """Each site gets its days at random, and savings routes each day. The best of many such weeks is kept."""
    fixed = all(len(own) == 1 for own in problem.patterns)
    draws = [np.random.default_rng(0)] if fixed else random_restarts(problem, budget, watch)
    return min((_week_by_savings(problem, _random_patterns(problem, rng)) for rng in draws), key=problem.rank)


def perturbed(problem: TourProblem, budget: Budget, watch: Watch) -> Tours:
    """On the best of a few draws of days, savings again with some sites taken to lie farther from the landfill."""
    rng = np.random.default_rng(budget.seed)
    draws = [_random_patterns(problem, rng) for _ in range(3)]
    weeks = [(_week_by_savings(problem, days), days) for days in draws]
    best, days = min(weeks, key=lambda pair: problem.rank(pair[0]))
    way, farther = problem.times[np.arange(problem.sites), problem.nearest_landfill], np.zeros(problem.sites)
    for rng in random_restarts(problem, budget, watch):
        tried, some = farther.copy(), rng.integers(problem.sites, size=max(problem.sites // 20, 2))
        tried[some] = way[some] * rng.random(len(some))
        if problem.rank(week := _week_by_savings(problem, days, tried)) < problem.rank(best):
            best, farther = week, tried
    return best


def nearest_neighbour(problem: TourProblem, budget: Budget, watch: Watch) -> Tours:
    """From the landfill to the nearest site, and so on, until the next does not fit."""

    def trips(day: int, visits: Trip) -> list[Trip]:
        left, done = dict(visits), list[list[tuple[int, float]]]()
        while left:
            here = done[-1][-1][0] if done else problem.depot
            site = _nearest(problem, here, left)
            if not (done and fits(problem, day, [*done[-1], (site, left[site])])):
                site = _nearest(problem, problem.nearest_landfill[here] if done else here, left)
                done.append([])
            done[-1].append((site, left.pop(site)))
        return [*done]

    days = [own[site % len(own)] for site, own in enumerate(problem.patterns)]
    return _week(problem, days, trips, improve=False)


def routing_first(problem: TourProblem, budget: Budget, watch: Watch) -> Tours:
    """Build trips by savings first, and give them their days afterwards.

    Sites of every day are doubled, and savings never closes an odd cycle of trips, so two colours will do.
    """
    halves = [sum(1 << day for day in range(first, problem.days, 2)) for first in (0, 1)]
    colours, visits = _TwoColouring(), list[tuple[int, float]]()
    for site, own in enumerate(problem.patterns):
        daily = own == (sum(halves),)
        if problem.days < 2 or not (daily or set(own) <= set(halves)):
            raise InputError(
                "Routing first takes only sites of every day, and of every other day. Use days first."
            )
        visits.append((site, problem.loads[site]))
        if daily:
            visits.append(visits[-1])
            colours.constrain(len(visits) - 1, len(visits) - 2, same=False)
        elif len(own) == 1:
            colours.constrain(len(visits) - 1, _TwoColouring.FIRST_HALF, same=own[0] == halves[0])

    # Each group of linked trips can go either way round, and goes the way that evens out the two halves.
    groups: dict[int, tuple[list[Trip], list[Trip]]] = {colours.find(_TwoColouring.FIRST_HALF)[0]: ([], [])}
    trips = savings(problem, 0, visits, join=lambda one, other: colours.constrain(one, other, same=True))
    for trip in trips:
        root, colour = colours.find(trip[0])
        groups.setdefault(root, ([], []))[colour].append([visits[number] for number in trip])

    def time(own: Sequence[Trip]) -> float:
        return sum(problem.time(problem.tour(0, [trip])) for trip in own)

    root, colour = colours.find(_TwoColouring.FIRST_HALF)
    fixed = groups.pop(root, ([], []))
    sides = fixed[::-1] if colour else fixed
    for pair in sorted(groups.values(), key=lambda pair: -abs(time(pair[0]) - time(pair[1]))):
        for side, more in zip(sorted(sides, key=time), sorted(pair, key=time, reverse=True), strict=True):
            side += more
    tours = [pack_into_tours(problem, half, side) for half, side in enumerate(sides)]
    return tuple(tour._replace(day=day) for day in range(problem.days) for tour in tours[day % 2])


class _TwoColouring:
    """Union-find with parity: which visits must be in the same half of the week, and which in different ones."""

    FIRST_HALF = -1

    def __init__(self) -> None:
        self._parent: dict[int, tuple[int, int]] = {}

    def find(self, visit: int) -> tuple[int, int]:
        """Its group, and its colour there."""
        root, colour = visit, 0
        while root in self._parent:
            root, step = self._parent[root]
            colour ^= step
        if root != visit:
            self._parent[visit] = root, colour
        return root, colour

    def constrain(self, one: int, other: int, *, same: bool) -> bool:
        """Require the same colour or different ones. False, with nothing changed, if that closes an odd cycle."""
        (first, colour), (second, other_colour) = self.find(one), self.find(other)
        step = colour ^ other_colour ^ (not same)
        if first != second:
            self._parent[first] = second, step
        return first != second or not step


def _nearest(problem: TourProblem, here: int, sites: dict[int, float]) -> int:
    return [*sites][problem.times[here, [*sites]].argmin()]


def _random_patterns(problem: TourProblem, rng: np.random.Generator) -> list[int]:
    return [own[rng.integers(len(own))] for own in problem.patterns]


def _week_by_savings(problem: TourProblem, days: Sequence[int], farther: np.ndarray | None = None) -> Tours:
    def trips(day: int, visits: Trip) -> list[Trip]:
        return [[visits[at] for at in trip] for trip in savings(problem, day, visits, farther)]

    return _week(problem, days, trips, improve=True)


def _week(problem: TourProblem, days: Sequence[int], trips: _TripBuilder, *, improve: bool) -> Tours:
    """The tours for one pattern of `days` at each site. Days with the same sites are routed once."""
    known: dict[tuple, list[Tour]] = {}
    week: list[Tour] = []
    for day in range(problem.days):
        visits = tuple((site, problem.loads[site]) for site, own in enumerate(days) if own >> day & 1)
        if (key := (visits, problem.capacity[day], problem.limit[day])) not in known:
            known[key] = pack_into_tours(problem, day, trips(day, visits), improve=improve) if visits else []
        week += [tour._replace(day=day) for tour in known[key]]
    return tuple(week)
