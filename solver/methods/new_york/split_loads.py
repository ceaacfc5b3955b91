"""The paper's savings for barges: plain, and with loads split at random."""

import numpy as np

from solver.methods.new_york.periodic import tries
from solver.methods.new_york.savings import fits, in_order, into_days, savings, savings_list
from solver.model.work import Budget, Watch
from solver.search.tours.problem import Tours, Visits

_SAMPLES = 6
_Trip = list[tuple[int, float]]


def plain_savings(problem: Visits, budget: Budget, watch: Watch) -> Tours:
    """A station is split only where it has more than one tug can take."""
    visits = [
        visit for site in range(problem.sites) for visit in whole_loads(problem, site, problem.loads[site])
    ]
    return tuple(into_days(problem, 0, [[visits[at] for at in trip] for trip in savings(problem, 0, visits)]))


def randomized_savings(problem: Visits, budget: Budget, watch: Watch) -> Tours:
    """The best of many passes down the savings list."""
    if not problem.split:
        return plain_savings(problem, budget, watch)
    pairs = in_order(savings_list(problem, np.arange(problem.sites)))
    passes = (
        tuple(into_days(problem, 0, _one_pass(problem, pairs, rng))) for rng in tries(problem, budget, watch)
    )
    return min(passes, key=problem.rank)


def whole_loads(problem: Visits, site: int, load: float) -> _Trip:
    """Full tugs, as far as the time allows, and the rest."""
    most = problem.capacity[0]
    while most > 1 and problem.per_load and not fits(problem, 0, [(site, most)]):
        most -= 1
    return [(site, most)] * int(load // most) + [(site, load % most)] * bool(load % most)


def _one_pass(problem: Visits, pairs: list[tuple[int, int]], rng: np.random.Generator) -> list[_Trip]:
    left, trips = problem.loads.astype(int).tolist(), list[_Trip]()

    def room(trip: _Trip) -> int:
        return int(problem.capacity[0] - sum(amount for _, amount in trip))

    def sample(site: int, most: int) -> _Trip:
        return [(site, int(rng.integers(1, min(left[site], most) + 1)))]

    for one, other in pairs:
        for _ in range(_SAMPLES):
            # On either side of the new link stands a trip that ends there, or the station's own loads.
            heads = [trip for trip in trips if trip[-1][0] == one and room(trip)] + [[]] * bool(left[one])
            tails = [trip for trip in trips if trip[0][0] == other and room(trip)] + [[]] * bool(left[other])
            if not (heads and tails):
                break
            head, tail = heads[rng.integers(len(heads))], tails[rng.integers(len(tails))]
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
                more = min(room(trip), load) * (visited == site)
                if more and fits(problem, 0, [*trip[:at], (site, amount + more), *trip[at + 1 :]]):
                    trip[at], load = (site, amount + more), load - more
        trips += [[visit] for visit in whole_loads(problem, site, load)]
    return trips
