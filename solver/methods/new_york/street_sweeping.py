"""Beltrami and Bodin's open routes for street sweepers: an Euler tour cut into routes, or districts first."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from solver.model.work import Progress, Watch
from solver.search.shaping.bisection import order_along_widest_axis

_STARTS_TRIED = 60
#: An exchange moves up to so many kerbs in a row, to beside one of the first one's `_NEAREST`.
_LONGEST_RUN = 12
_NEAREST = 10
_MOST_PASSES = 400
#: Kerbs in order. A route need not end where it begins.
Route = np.ndarray


class SweepingProblem(NamedTuple):
    """The kerbs to sweep, and the longest that one route may take."""

    deadhead: np.ndarray  # [kerb, kerb]: from the end of one to the start of the other
    sweeping: np.ndarray  # [kerb]
    limit: int
    places: np.ndarray  # [kerb, 2]

    def deadhead_of(self, route: Route) -> int:
        return int(self.deadhead[route[:-1], route[1:]].sum())

    def time(self, route: Route) -> int:
        return self.deadhead_of(route) + int(self.sweeping[route].sum())

    def rank(self, routes: Sequence[Route]) -> tuple[int, int]:
        return len(routes), sum(map(self.deadhead_of, routes))


def transportation(costs: np.ndarray, free_ends: int = 0) -> tuple[np.ndarray, int]:
    """Solve the transportation problem: which kerb follows which at the least cost, and that cost.

    Where turns count, every kerb is a supply of one at its end and a demand of one at its start. Each free end lets
    one route stop and another start.
    """
    padded = np.pad(costs.astype(np.float32 if costs.max(initial=0) < 2**24 else float), (0, free_ends))
    rows, columns = linear_sum_assignment(padded)
    return columns, round(float(padded[rows, columns].sum(dtype=float)))


def euler_tour(costs: np.ndarray, *, closed: bool = True) -> Route:
    """One tour of all kerbs: the transportation problem's cycles, joined where that is cheapest, often for nothing."""
    count = len(costs)
    following, costs = transportation(costs, int(not closed))[0], np.pad(costs, (0, int(not closed)))
    every = np.arange(len(following))
    _, cycle = connected_components(coo_array((np.ones(len(every)), (every, following))), directed=False)
    while len(labels := np.unique(cycle)) > 1:
        own = np.flatnonzero(cycle == labels[np.bincount(cycle)[labels].argmin()])
        now = costs[every, following].astype(np.int64)
        change = costs[own][:, following] - now[own, None] + costs[:, following[own]].T - now
        change[:, own] = np.iinfo(np.int64).max
        row, other = divmod(int(change.argmin()), len(every))
        following[[own[row], other]], cycle[own] = following[[other, own[row]]], cycle[other]
    order = [int(following[-1])]
    while len(order) < count:
        order.append(int(following[order[-1]]))
    return np.array(order)


def giant_tour(kerbs: SweepingProblem, watch: Watch) -> list[Route]:
    """One Euler tour, cut into the fewest routes. The deadhead at each cut is left off."""
    watch.report(Progress("Solving the transportation problem"))
    tour = euler_tour(kerbs.deadhead)
    gaps = kerbs.deadhead[np.roll(tour, 1), tour]
    evenly = range(0, len(tour), len(tour) // _STARTS_TRIED + 1)
    starts = sorted({*np.argsort(-gaps, kind="stable")[:10].tolist(), *evenly})
    starts.sort(key=lambda start: kerbs.rank(_cut(kerbs, np.roll(tour, -start), best=False)))
    return min((_cut(kerbs, np.roll(tour, -start)) for start in starts[:5]), key=kerbs.rank)


def _cut(kerbs: SweepingProblem, tour: Route, *, best: bool = True) -> list[Route]:
    """Each route as long as it can be; or, if `best`, as few with the cuts at the longest deadheads."""
    gaps = np.concatenate(([0], kerbs.deadhead[tour[:-1], tour[1:]]))
    ends = np.cumsum(gaps + kerbs.sweeping[tour])
    earliest = np.searchsorted(ends - kerbs.sweeping[tour], ends - kerbs.limit).tolist()
    if best:
        costs, price = np.zeros(len(tour) + 1), float(gaps.sum() + 1)
        for last, first in enumerate(earliest):
            options = costs[first : last + 1] - gaps[first : last + 1]
            earliest[last], costs[last + 1] = first + int(options.argmin()), options.min() + price
    cuts = [len(tour)]
    while cuts[-1]:
        cuts.append(earliest[cuts[-1] - 1])
    return np.split(tour, cuts[-2:0:-1])


def districts_first(kerbs: SweepingProblem, watch: Watch) -> list[Route]:
    """Compact districts of equal work, each with its Euler tour, and one more for as long as they do not fit."""
    following = transportation(kerbs.deadhead)[0]
    work = kerbs.sweeping + np.minimum(kerbs.deadhead[np.arange(len(following)), following], kerbs.limit / 4)
    count = min(max(int(work.sum() / kerbs.limit), 1), len(work))
    while True:
        watch.raise_if_cancelled()
        watch.report(Progress(f"Trying {count} districts"))
        districts = _districts(kerbs.places, work, np.arange(len(work)), count)
        routes = [_open_tour(kerbs, own) for own in districts]
        if sum(map(kerbs.time, routes)) < 1.15 * count * kerbs.limit:
            routes = _after_exchanges(kerbs, routes, watch)
        if all(kerbs.time(route) <= kerbs.limit for route in routes):
            return routes
        count = min(count + 1 + count // 25, len(work))


def _districts(places: np.ndarray, work: np.ndarray, own: np.ndarray, count: int) -> list[np.ndarray]:
    if count == 1:
        return [own]
    own, half = own[order_along_widest_axis(places[own])], count // 2
    cut = int(np.searchsorted(np.cumsum(work[own]), work[own].sum() * half / count))
    cut = min(max(cut, half), len(own) - (count - half))
    return _districts(places, work, own[:cut], half) + _districts(places, work, own[cut:], count - half)


def _open_tour(kerbs: SweepingProblem, own: np.ndarray) -> Route:
    return own[euler_tour(kerbs.deadhead[np.ix_(own, own)], closed=False)]


def _after_exchanges(kerbs: SweepingProblem, routes: Sequence[Route], watch: Watch) -> list[Route]:
    """The step that the paper leaves open: runs of kerbs pass to a bordering district, and both are toured again.

    A move counts if it cuts the deadhead or the overruns. It ends in the paper's strong local optimum.
    """
    routes, count = [*routes], len(kerbs.sweeping)
    if len(routes) < 2:
        return routes
    nearest = np.argpartition(kerbs.deadhead.T, min(_NEAREST, count - 1), axis=1)[:, :_NEAREST]
    deadhead, stale = np.pad(kerbs.deadhead, (0, 1)), set[int]()
    for _ in range(_MOST_PASSES):
        if watch.cancelled:
            break
        moved = _exchange_pass(kerbs, deadhead, nearest, routes)
        if not moved and not stale:
            break
        for number in () if moved else stale:
            if len(route := routes[number]):
                routes[number] = min(route, _open_tour(kerbs, route), key=kerbs.time)
        stale = stale | moved if moved else set()
    return [route for route in routes if len(route)]


def _exchange_pass(
    kerbs: SweepingProblem, deadhead: np.ndarray, nearest: np.ndarray, routes: list[Route]
) -> set[int]:
    """Make the best moves that share no route, and return the routes that changed.

    The last row and column of `deadhead` stand for a route's open ends.
    """
    nowhere, order = len(kerbs.sweeping), np.concatenate(routes)
    owner, before, after = np.zeros((3, nowhere), int)
    for number, route in enumerate(routes):
        owner[route], before[route], after[route] = number, [nowhere, *route][:-1], [*route, nowhere][1:]
    times = np.array([*map(kerbs.time, routes)])
    clock = np.cumsum(deadhead[before[order], order] + kerbs.sweeping[order])

    def overrun(time: np.ndarray) -> np.ndarray:
        over = np.maximum(time - kerbs.limit, 0).astype(float)
        return 10 * over + over**2 / 10

    start, step, rank = (grid.ravel() for grid in np.indices((nowhere, _LONGEST_RUN, nearest.shape[1])))
    end = np.minimum(start + step, nowhere - 1)
    first, last, host = order[start], order[end], nearest[order[start], rank]
    kept = (owner[first] == owner[last]) & (owner[host] != owner[first])
    start, end, first, last, host = (column[kept] for column in (start, end, first, last, host))
    inside = clock[end] - clock[start] + kerbs.sweeping[first]
    shed = deadhead[before[first], after[last]] - inside
    shed -= deadhead[before[first], first] + deadhead[last, after[last]]
    taken = deadhead[host, first] + deadhead[last, after[host]] - deadhead[host, after[host]] + inside
    giver, taker = owner[first], owner[host]
    change = shed + taken + overrun(times[giver] + shed) + overrun(times[taker] + taken)
    change = change - overrun(times)[giver] - overrun(times)[taker]
    moved: set[int] = set()
    for move in np.argsort(change, kind="stable")[: min((change < -1e-6).sum(), 2000)].tolist():
        if moved.isdisjoint(pair := (int(giver[move]), int(taker[move]))):
            moved.update(pair)
            run, into = order[start[move] : end[move] + 1], routes[pair[1]]
            routes[pair[0]] = routes[pair[0]][~np.isin(routes[pair[0]], run)]
            routes[pair[1]] = np.insert(into, int(np.flatnonzero(into == host[move])[0]) + 1, run)
    return moved


def best_of_both(kerbs: SweepingProblem, watch: Watch) -> list[Route]:
    """The best of the giant tour, the giant tour after exchanges, and districts first."""
    cut = giant_tour(kerbs, watch)
    found = [cut, _after_exchanges(kerbs, cut, watch)]
    if not watch.cancelled:
        found.append(districts_first(kerbs, watch))
    return min((routes for routes in found if max(map(kerbs.time, routes)) <= kerbs.limit), key=kerbs.rank)
