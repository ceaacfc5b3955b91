"""Clarke and Wright's savings with several landfills, and joining the trips into days."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from solver.methods.new_york.three_opt import shortened
from solver.search.tours.problem import Tour, Trip, Visits

#: A long list of savings is first worked through for each site's nearest alone.
_ALL_PAIRS_UP_TO, _NEAREST = 150, 30


def savings_list(problem: Visits, sites: np.ndarray, farther: np.ndarray | None = None) -> np.ndarray:
    """[i, j]: what it saves to go from one to the other. Each counts from its nearest landfill, plus `farther`."""
    dumps, more = problem.nearest_landfill[sites], 0 if farther is None else farther[sites]
    back, out = (
        problem.times[sites, dumps] + problem.service[dumps] + more,
        problem.times[dumps, sites] + more,
    )
    saved = back[:, None] + out - problem.times[np.ix_(sites, sites)]
    np.fill_diagonal(saved, 0)
    return saved


def in_order(saved: np.ndarray) -> list[tuple[int, int]]:
    """The pairs with a positive saving, the largest first."""
    rows, columns = np.nonzero(saved > 1e-9)
    order = np.argsort(-saved[rows, columns], kind="stable")
    return list(zip(rows[order].tolist(), columns[order].tolist(), strict=True))


def fits(problem: Visits, day: int, trip: Trip) -> bool:
    within = sum(amount for _, amount in trip) <= problem.capacity[day]
    return within and problem.time(problem.tour(day, [trip])) < math.inf


def savings(
    problem: Visits,
    day: int,
    visits: Trip,
    farther: np.ndarray | None = None,
    join: Callable[[int, int], bool] = lambda one, other: True,
) -> list[list[int]]:
    """Trips, as numbers of `visits`. `join` is asked last of all, and may refuse to put two on one trip."""
    sites = np.array([site for site, _ in visits], int)
    saved, trip_of = savings_list(problem, sites, farther), [[number] for number in range(len(visits))]
    symmetric = np.allclose(saved, saved.T)
    loads = {id(trip): amount for trip, (_, amount) in zip(trip_of, visits, strict=True)}

    def work_through(pairs: Sequence[tuple[int, int]]) -> None:
        for one, other in pairs:
            head, tail = trip_of[one], trip_of[other]
            if head is tail or (load := loads[id(head)] + loads[id(tail)]) > problem.capacity[day]:
                continue
            first = head[::-1] if symmetric and head[0] == one else head
            second = tail[::-1] if symmetric and tail[-1] == other else tail
            if first[-1] == one and second[0] == other:
                both = first + second
                if fits(problem, day, [visits[number] for number in both]) and join(one, other):
                    loads[id(both)] = load
                    for number in both:
                        trip_of[number] = both

    if len(visits) > _ALL_PAIRS_UP_TO:
        apart = problem.times[np.ix_(sites, sites)]
        work_through(in_order(saved * (apart.argsort(axis=1).argsort(axis=1) <= _NEAREST)))
    ends = np.array([number in (trip[0], trip[-1]) for number, trip in enumerate(trip_of)], bool)
    work_through(in_order(saved * ends * ends[:, None]))
    return list({id(trip): trip for trip in trip_of}.values())


def into_days(problem: Visits, day: int, trips: Sequence[Trip], *, improve: bool = True) -> list[Tour]:
    """The longest trips first, each added to the fullest day that it still fits."""
    if improve:
        trips = [better if fits(problem, day, better := shortened(problem, trip)) else trip for trip in trips]
    days: list[tuple[float, list[Trip]]] = []
    for alone, trip in sorted(
        ((problem.time(problem.tour(day, [trip])), trip) for trip in trips), key=lambda pair: -pair[0]
    ):
        for number, (_, own) in enumerate(() if problem.one_trip else days):
            if (time := problem.time(problem.tour(day, [*own, trip]))) < math.inf:
                days[number] = time, [*own, trip]
                break
        else:
            days.append((alone, [trip]))
        days.sort(key=lambda pair: -pair[0])
    return [problem.tour(day, own) for _, own in days]
