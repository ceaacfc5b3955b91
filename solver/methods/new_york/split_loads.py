"""Beltrami and Bodin's savings for barges: plain, and with the stations' loads split at random."""

import numpy as np

from solver.methods.new_york.periodic import random_restarts
from solver.methods.new_york.savings import fits, pack_into_tours, pairs_by_saving, savings, savings_matrix
from solver.model.work import Budget, Watch
from solver.search.tours.problem import TourProblem, Tours

#: Each pair of stations is tried so many times in a pass.
_SAMPLES = 6
_Trip = list[tuple[int, float]]


def plain_savings(problem: TourProblem, budget: Budget, watch: Watch) -> Tours:
    """A station is split only where it has more than one tug can take."""
    visits = [visit for site, load in enumerate(problem.loads) for visit in whole_loads(problem, site, load)]
    trips = [[visits[at] for at in trip] for trip in savings(problem, 0, visits)]
    return tuple(pack_into_tours(problem, 0, trips))


def randomized_savings(problem: TourProblem, budget: Budget, watch: Watch) -> Tours:
    """The best of many passes down the savings list."""
    if not problem.split:
        return plain_savings(problem, budget, watch)
    pairs = pairs_by_saving(savings_matrix(problem, np.arange(problem.sites)))
    passes = (_one_pass(problem, pairs, rng) for rng in random_restarts(problem, budget, watch))
    return min((tuple(pack_into_tours(problem, 0, trips)) for trips in passes), key=problem.rank)


def whole_loads(problem: TourProblem, site: int, load: float) -> _Trip:
    """A station's load as visits: full tugs, as far as the time allows, and the rest."""
    most = problem.capacity[0]
    while most > 1 and problem.per_load and not fits(problem, 0, [(site, most)]):
        most -= 1
    full, rest = divmod(load, most)
    return [(site, most)] * int(full) + ([(site, rest)] if rest else [])


def _one_pass(problem: TourProblem, pairs: list[tuple[int, int]], rng: np.random.Generator) -> list[_Trip]:
    left, trips = problem.loads.astype(int).tolist(), list[_Trip]()

    def room(trip: _Trip) -> int:
        return int(problem.capacity[0] - sum(amount for _, amount in trip))

    def candidates(site: int, end: int) -> list[_Trip]:
        """The trips with room that have the station at that end, and an empty one if it has loads left."""
        ending = [trip for trip in trips if trip[end][0] == site and room(trip)]
        return [*ending, []] if left[site] else ending

    def sample(site: int, most: int) -> _Trip:
        return [(site, int(rng.integers(1, min(left[site], most) + 1)))]

    for one, other in pairs:
        for _ in range(_SAMPLES):
            heads, tails = candidates(one, -1), candidates(other, 0)
            if not (heads and tails):
                break
            head, tail = heads[rng.integers(len(heads))], tails[rng.integers(len(tails))]
            # An empty side takes at least one load from its station.
            if room(head + tail) < (not head) + (not tail):
                continue
            first = head or sample(one, room(tail) - (not tail))
            both = first + (tail or sample(other, room(first)))
            if len({site for site, _ in both}) == len(both) and fits(problem, 0, both):
                left[one] -= 0 if head else int(first[0][1])
                left[other] -= 0 if tail else int(both[-1][1])
                trips = [trip for trip in trips if trip is not head and trip is not tail] + [both]
    for site, load in enumerate(left):
        for trip in trips if load else ():
            for at, (visited, amount) in enumerate(trip):
                more = min(room(trip), load) if visited == site else 0
                if more and fits(problem, 0, [*trip[:at], (site, amount + more), *trip[at + 1 :]]):
                    trip[at], load = (site, amount + more), load - more
        trips += [[visit] for visit in whole_loads(problem, site, load)]
    return trips
