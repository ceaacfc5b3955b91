"""Clarke and Wright's savings with several landfills, and packing its trips into vehicles' days."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from solver.methods.new_york.three_opt import shortened
from solver.search.tours.problem import Tour, TourProblem, Trip

#: With more visits than this, the savings are first worked through for each site's `_NEAREST` alone.
_ALL_PAIRS_UP_TO = 150
_NEAREST = 30


def savings_matrix(problem: TourProblem, sites: np.ndarray, farther: np.ndarray | None = None) -> np.ndarray:
    """[i, j]: what it saves to go from one to the other. Each counts from its nearest landfill, plus `farther`."""
    landfills, more = problem.nearest_landfill[sites], 0 if farther is None else farther[sites]
    back = problem.times[sites, landfills] + problem.service[landfills] + more
    out = problem.times[landfills, sites] + more
    saved = back[:, None] + out - problem.times[np.ix_(sites, sites)]
    np.fill_diagonal(saved, 0)
    return saved


def pairs_by_saving(saved: np.ndarray) -> list[tuple[int, int]]:
    """The pairs with a positive saving, the largest first."""
    rows, columns = np.nonzero(saved > 1e-9)
    order = np.argsort(-saved[rows, columns], kind="stable")
    return list(zip(rows[order].tolist(), columns[order].tolist(), strict=True))


def fits(problem: TourProblem, day: int, trip: Trip) -> bool:
    """Whether the trip alone keeps to the capacity, the limit and closing times."""
    within = sum(amount for _, amount in trip) <= problem.capacity[day]
    return within and problem.time(problem.tour(day, [trip])) < math.inf


def savings(
    problem: TourProblem,
    day: int,
    visits: Trip,
    farther: np.ndarray | None = None,
    join: Callable[[int, int], bool] = lambda one, other: True,
) -> list[list[int]]:
    """Trips, as numbers of `visits`. `join` is asked last of all, and may refuse to put two on one trip."""
    sites = np.array([site for site, _ in visits], int)
    saved, trip_of = savings_matrix(problem, sites, farther), [[number] for number in range(len(visits))]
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
        work_through(pairs_by_saving(saved * (apart.argsort(axis=1).argsort(axis=1) <= _NEAREST)))
    ends = np.array([number in (trip[0], trip[-1]) for number, trip in enumerate(trip_of)], bool)
    work_through(pairs_by_saving(saved * ends * ends[:, None]))
    return list({id(trip): trip for trip in trip_of}.values())


def pack_into_tours(
    problem: TourProblem, day: int, trips: Sequence[Trip], *, improve: bool = True
) -> list[Tour]:
    """Best-fit decreasing: the longest trips first, each added to the fullest tour that it still fits."""
    if improve:
        trips = [better if fits(problem, day, better := shortened(problem, trip)) else trip for trip in trips]
    days: list[tuple[float, list[Trip]]] = []
    timed = [(problem.time(problem.tour(day, [trip])), trip) for trip in trips]
    for alone, trip in sorted(timed, key=lambda pair: -pair[0]):
        for number, (_, own) in enumerate(() if problem.one_trip else days):
            if (time := problem.time(problem.tour(day, [*own, trip]))) < math.inf:
                days[number] = time, [*own, trip]
                break
        else:
            days.append((alone, [trip]))
        days.sort(key=lambda pair: -pair[0])
    return [problem.tour(day, own) for _, own in days]
