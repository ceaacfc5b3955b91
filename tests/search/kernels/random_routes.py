"""Seeded random problems, each loaded into the route kernels' arrays with a random solution."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from solver.model.breaks import BreakSteps
from solver.model.work import Watch
from solver.search.annealer import RouteAnnealer, Subproblem
from solver.search.costs.varying_days import VaryingDays
from solver.search.kernels.constants import NEVER, NO_LIMIT, NONE
from solver.search.kernels.routes.anneal import set_reserves
from solver.search.kernels.routes.state import FEE, NEIGHBOUR_BOND
from solver.search.kernels.routes.stretches import recount_trip
from solver.search.problem import Problem, Vehicle
from solver.search.soft_costs import NO_SOFT_COSTS, ShiftCosts, SoftCosts
from solver.search.solution import ShiftRoute
from solver.search.travel.neighbours import Neighbours
from solver.search.travel.network import TravelNetwork
from solver.search.travel.times import Travel, TravelTable
from tests.search.kernels.recount import Recounter

JUNCTIONS, LANDFILLS = 12, 2
#: The vehicle class of each shift. Each class has a network of its own.
CLASSES = (0, 0, 0, 1, 1)


class Kind(NamedTuple):
    """What a problem has beside two classes, two landfills, one-way tasks, a payload and a limit."""

    closing_times: bool = False
    territories: bool = False
    pay: bool = False  # with breaks, and a least load
    fees: bool = False
    overflow: bool = False  # the cost of extra trips
    on_time: bool = False
    one_trip: bool = False
    unserved: int = 0
    tasks: int = 24


KINDS = {
    "plain": Kind(),
    "closing times": Kind(closing_times=True),
    "territories and pay": Kind(territories=True, pay=True),
    "fees": Kind(fees=True),
    "bad days": Kind(on_time=True),
    "everything": Kind(True, True, True, True, True, True),
}


class Case:
    """A problem in the kernels' arrays. Tasks are in the order of the solution, so both number them alike."""

    def __init__(self, kind, seed):
        self.kind, self.rng = kind, np.random.default_rng(seed)
        self.problem, self.soft, times, self.shifts, neighbours = _generate(kind, seed)
        part = Subproblem(self.shifts, np.arange(kind.tasks - kind.unserved, kind.tasks), spare=[1, 1])
        annealer = RouteAnnealer(self.problem, neighbours, part, seed, Watch(), self.soft)
        self.state, self.best, self.params = annealer._state, annealer._best, annealer._params
        self.params["overload_weight"], self.params["late_weight"] = self.rng.uniform(0.5, 3, 2)
        self.params["unserved_weight"] = 0.5 if kind.unserved else 1e30
        self.recounter = Recounter(self.problem, self.soft, times, self.shifts, self.state)
        if kind.on_time:  # with shares above 0, so that no reserve is clipped
            delays = [shift.delay for shift in self.recounter.check().shifts.values()]
            set_reserves(self.state, np.array(delays) + self.rng.integers(150, size=len(delays)))
        self.renew_running_totals()

    def renew_running_totals(self):
        for trip in np.flatnonzero((self.state.trips["shift"] != NONE) & self.state.trips["stale"]).tolist():
            recount_trip(self.state, trip)

    def save(self):
        return [(array, array.copy()) for array in self.state[self.state._fields.index("nodes") :]]

    @staticmethod
    def restore(saved):
        for array, copy in saved:
            array.view(np.uint8)[:] = copy.view(np.uint8)

    def solution_arrays(self):
        """All that an undo must bring back."""
        state = self.state
        return [array.tolist() for array in (state.nodes, state.trips, state.shifts, state.totals[:1])]


@cache
def _generate(kind, seed):
    rng = np.random.default_rng([seed, *kind])
    networks, quickest = zip(*(random_network(rng, JUNCTIONS) for _ in range(2)), strict=True)
    first_mode, reverse, entries, exits = _modes(rng, kind.tasks)
    times = np.array(quickest)[:, exits][:, :, entries]  # [network, mode, mode]
    passing = np.array(quickest)[:, entries, exits]
    service = passing + rng.integers(10, 60, passing.shape)
    service[:, -1] = 0
    loads = rng.integers(20, 200, kind.tasks)
    shifts, trip_loads = _solution(rng, kind, first_mode, loads)

    # Some modes are banned to a class. The limits lie where about half of the trips and shifts break them.
    banned = rng.random((2, first_mode[-1])) < 0.08
    banned[:, first_mode[:-1]] = False
    lengths = []
    for shift in shifts:
        banned[shift.vehicle, shift.modes[shift.modes < first_mode[-1]]] = False
        way = [-1, *shift.modes, -1]
        lengths.append(times[shift.vehicle, way[:-1], way[1:]].sum() + service[shift.vehicle, way].sum())
    service[:, : first_mode[-1]][banned] = NEVER
    limit, payload = int(np.median(lengths) * 1.1) + 400, int(np.median(trip_loads)) + 200
    closes = np.array([limit // 2, limit - 100] if kind.closing_times else [NO_LIMIT] * LANDFILLS)
    travel = Travel(networks, entries, exits, sites=LANDFILLS + 1)
    travel.full = TravelTable(np.array(quickest, np.int32), travel.exits, travel.entries)
    vehicles = Vehicle(payload, 0, 1.0, 9), Vehicle(payload - 60, 1, 0.8, 9)
    problem = Problem(loads, first_mode, reverse, service, passing, vehicles, travel, limit, closes)
    problem = replace(problem, one_trip=kind.one_trip, breaks=BreakSteps.of([(limit * 2 // 3, 60)]))
    if kind.on_time or kind.overflow:
        days = VaryingDays(
            0.1, 0.3, (0.05, 0.05), 0.5, 0.9 if kind.on_time else None, np.full((2, kind.tasks), 10),
            np.arange(kind.tasks), (payload, payload - 60), np.full(LANDFILLS, 10), 0, limit, closes,
        )  # fmt: skip
        problem = replace(problem, varying_days=days)
    apart = problem.least_by_task(problem.least_by_task(times[0]).T) + NEVER * np.eye(kind.tasks)
    near = np.argsort(apart, kind="stable").astype(np.int32)
    near[:, -1] = NONE  # in place of the task itself
    return problem, _soft_costs(rng, kind, problem), times, shifts, Neighbours(near, 1.0)


def random_network(rng, junctions):
    """A one-way ring with short cuts, and the quickest times on it by Floyd and Warshall."""
    ring = np.arange(junctions)
    tails, heads = np.hstack(([ring, np.roll(ring, 1)], rng.integers(junctions, size=(2, 2 * junctions))))
    times = rng.integers(5, 60, len(tails))
    quickest = np.where(np.eye(junctions), 0, NEVER)
    np.minimum.at(quickest, (tails, heads), times)
    for via in ring:
        quickest = np.minimum(quickest, quickest[:, [via]] + quickest[[via]])
    return TravelNetwork(junctions, tails, heads, times), quickest


def _modes(rng, tasks):
    """A task is one-way, two-way, or two-way with a third mode that has no reverse."""
    first_mode, reverse, ends = [0], [], []
    for count in rng.choice([1, 2, 2, 3], tasks):
        first, (one, other, third) = len(ends), rng.integers(JUNCTIONS, size=3)
        ends += [(one, other), (other, one), (one, third)][:count]
        reverse += [first + 1, first, first + 2][:count] if count > 1 else [first]
        first_mode.append(len(ends))
    reverse += range(len(ends), len(ends) + LANDFILLS + 1)
    ends += rng.integers(JUNCTIONS, size=(LANDFILLS + 1, 2)).tolist()
    return np.array(first_mode), np.array(reverse), *np.array(ends).T


def _solution(rng, kind, first_mode, loads):
    shifts, trip_loads, served = [], [], kind.tasks - kind.unserved
    cuts = np.sort(rng.choice(np.arange(1, served), len(CLASSES) - 1, replace=False))
    for vehicle, tasks in zip(CLASSES, np.split(np.arange(served), cuts), strict=True):
        modes = []
        unloads = [] if kind.one_trip else np.flatnonzero(rng.random(len(tasks) - 1) < 5 / kind.tasks) + 1
        for trip in np.split(tasks, unloads):
            modes += [*rng.integers(first_mode[trip], first_mode[trip + 1])]
            modes.append(first_mode[-1] + rng.integers(LANDFILLS))
            trip_loads.append(loads[trip].sum())
        shifts.append(ShiftRoute(vehicle, np.array(modes, np.int32), 0, day=int(rng.integers(2))))
    return tuple(shifts), trip_loads


def _soft_costs(rng, kind, problem):
    if not (kind.territories or kind.pay or kind.fees or kind.overflow):
        return NO_SOFT_COSTS
    bits, none = (problem.limit // 16).bit_length(), np.zeros(2)
    costs = ShiftCosts(np.zeros((2, 16)), bits, none, 0.0, none, np.zeros((2, LANDFILLS), FEE))
    if kind.pay:  # too short a day costs something, and so does overtime, which the break brings on sooner
        lasts = problem.length(np.arange(16) << bits)
        pay = 0.6 * np.maximum(problem.limit / 2 - lasts, 0) + 0.5 * np.maximum(
            lasts - 0.6 * problem.limit, 0
        )
        costs = costs._replace(
            lengths=np.outer([1, 0.7], pay), lightest=np.array([500, 400]), light_weight=0.2
        )
    if kind.fees:
        costs.fees["visit"], costs.fees["per_gram"] = rng.random((2, 2, LANDFILLS)) * [[[40]], [[0.2]]]
    if kind.overflow:
        costs = costs._replace(extra_trip=np.array([90.0, 70.0]))
    if not kind.territories:
        return SoftCosts(shift_costs=costs)
    # Eighths of a second, which 32 bits hold exactly.
    table = rng.integers(400, size=(kind.tasks, len(CLASSES) + 1)) / 8
    strengths = (
        np.triu(rng.integers(1, 160, (kind.tasks,) * 2) * (rng.random((kind.tasks,) * 2) < 0.15), 1) / 8
    )
    bonds = np.zeros((kind.tasks, kind.tasks), NEIGHBOUR_BOND)
    bonds["task"] = NONE
    for task, row in enumerate(strengths + strengths.T):
        bonds[task, : np.count_nonzero(row)] = [(other, row[other]) for other in np.flatnonzero(row)]
    return SoftCosts(lambda tasks, _: table[tasks], bonds, costs, other_day_factor=2.0, focus_draws=4)
