"""A slow, obvious recount of routes in plain Python, against which the route kernels are held.

It takes only the order of the modes from the kernels' arrays, and works the rest out from the problem.
"""

from collections import namedtuple
from functools import cache
from itertools import pairwise
from math import isclose
from types import SimpleNamespace
from typing import NamedTuple

import numpy as np

from solver.search.costs.typical_shift import typical_shifts
from solver.search.kernels.constants import NONE


class PlainTrip(NamedTuple):
    slot: int
    modes: tuple[int, ...]
    landfill: int  # its mode


class PlainShift(NamedTuple):
    vehicle: int
    day: int
    column: int
    reserve: float
    trips: tuple[PlainTrip, ...]


def close(one, other):
    return isclose(one, other, rel_tol=1e-9, abs_tol=1e-4)


@cache
def _row_type(names):
    return namedtuple("Row", names)


def rows(array):
    return list(map(_row_type(array.dtype.names)._make, array.tolist()))


def weighted_excess(over, bits):
    """An excess counts once, and once more for each `2 ** bits` of it, up to five times."""
    return over + over * min(over, 4 * 2**bits) // 2**bits if over > 0 else 0


class Recounter:
    def __init__(self, problem, soft, times, shifts, state):
        self.problem, self.state, self.params = problem, state, state.params[0]
        self.times, self.service = times.tolist(), problem.allowed_service.tolist()
        self.task_of, self.loads = problem.task_of.tolist(), problem.loads.tolist()
        self.typical, self.costs, self.other_day = (
            typical_shifts(problem),
            soft.shift_costs,
            soft.other_day_factor,
        )
        self.assignments, self.bonds = None, []
        if soft.assignment_costs:
            table = soft.assignment_costs(np.arange(problem.tasks), shifts)
            self.assignments = (table - table.min(axis=1, keepdims=True)).tolist()
            pairs = [(task, *bond) for task, row in enumerate(soft.neighbour_bonds.tolist()) for bond in row]
            self.bonds = [(task, other, bond) for task, other, bond in pairs if task < other]

    def routes(self, arrays=None):
        """The shifts by their slots, read by following the links."""
        arrays, tasks, routes = arrays or self.state, self.problem.tasks, {}
        following, modes = arrays.nodes["next"].tolist(), arrays.nodes["mode"].tolist()
        for slot in np.flatnonzero(arrays.shifts["first"] != NONE).tolist():
            *plain, trip = arrays.shifts[["vehicle", "day", "column", "reserve", "first"]][slot].item()
            trips = []
            while trip != NONE:
                node, own = following[tasks + trip], []
                while node != tasks + trip:
                    own.append(modes[node])
                    node = following[node]
                    assert len(own) <= tasks, "a trip never ends"
                trips.append(PlainTrip(trip, tuple(own), modes[node]))
                trip = int(arrays.trips["next"][trip])
                assert len(trips) <= tasks, "a shift never ends"
            routes[slot] = PlainShift(*plain, tuple(trips))
        return routes

    def time_of(self, vehicle, start, modes):
        """From leaving the mode `start` to the end of the last of `modes`."""
        times, service = self.times[vehicle], self.service[vehicle]
        return sum(times[one][other] + service[other] for one, other in pairwise([start, *modes]))

    def shift(self, shift, held=None):
        """`held` is a recount whose share of the reserve stays as it is, in seconds."""
        problem, vehicle, typical = self.problem, shift.vehicle, self.typical[shift.vehicle]
        payload, here, clock, fees, delay, trips = (
            problem.vehicles[vehicle].payload,
            problem.depot,
            0,
            0,
            0,
            [],
        )
        for trip in shift.trips:
            time = self.time_of(vehicle, here, [*trip.modes, trip.landfill])
            load = sum(self.loads[self.task_of[mode]] for mode in trip.modes)
            here, clock, landfill = trip.landfill, clock + time, trip.landfill - problem.first_landfill
            closing = int(problem.closes[landfill]) - clock
            trips.append(SimpleNamespace(time=time, load=load, space=payload - load, before_closing=closing))
            column = min(max(payload - load, 0) // 2**typical.space_bits, len(typical.delay) - 1)
            delay += int(typical.delay[column])
            if self.costs:
                visit, per_gram = self.costs.fees[vehicle, landfill].item()
                extra_trips = np.float32(self.costs.extra_trip[vehicle] * typical.extra_trips[column])
                fees += visit + per_gram * load + float(extra_trips)
        time, load = clock + self.times[vehicle][here][problem.depot], sum(trip.load for trip in trips)
        share = held.share if held else int(shift.reserve * time)
        reserve = max(delay + share, 0) if problem.on_time else 0
        for number, trip in enumerate(trips):
            trip.slack = (
                min(problem.limit - time, *(later.before_closing for later in trips[number:])) - reserve
            )
        return SimpleNamespace(
            trips=trips,
            time=time,
            load=load,
            delay=delay,
            share=share,
            overload=sum(weighted_excess(-trip.space, int(self.params["overload_bits"])) for trip in trips),
            overloaded=sum(trip.space < 0 for trip in trips),
            late=weighted_excess(-trips[0].slack, int(self.params["late_bits"])),
            price=int(problem.shift_price * problem.vehicles[vehicle].cost),
            fees=fees,
            workload_cost=self._workload_cost(vehicle, time, load) if self.costs else 0,
        )

    def _workload_cost(self, vehicle, time, load):
        table, step = self.costs.lengths[vehicle].tolist(), 2**self.costs.time_bits
        column = min(time // step, len(table) - 2)
        pay = table[column] + (time / step - column) * (table[column + 1] - table[column])
        return pay + self.costs.light_weight * max(int(self.costs.lightest[vehicle]) - load, 0)

    def recount(self, routes, waiting=(), held=None):
        """`waiting` tasks are out, but not given up. With `held`, reserves do not follow the shifts' times."""
        shifts = {slot: self.shift(one, held and held.shifts.get(slot)) for slot, one in routes.items()}
        owners = [
            (self.task_of[mode], slot)
            for slot, one in routes.items()
            for trip in one.trips
            for mode in trip.modes
        ]
        owner = dict(owners)
        assert len(owner) == len(owners), "a task is served twice"
        names = ("time", "overload", "overloaded", "late", "price", "fees", "workload_cost")
        totals = {name: sum(getattr(shift, name) for shift in shifts.values()) for name in names}
        totals["overdue"] = sum(shift.late > 0 for shift in shifts.values())
        unserved = list(set(range(self.problem.tasks)) - set(owner) - set(waiting))
        totals["unserved"] = int(self.state.tasks["prize"][unserved].sum())
        totals["territory_cost"] = self._territory_cost(routes, owner)
        weights = {name: float(self.params[f"{name}_weight"]) for name in ("overload", "late", "unserved")}
        weights |= dict.fromkeys(("time", "fees", "workload_cost", "territory_cost"), 1)
        cost = sum(weight * totals[name] for name, weight in weights.items())
        return SimpleNamespace(routes=routes, shifts=shifts, owner=owner, totals=totals, cost=cost)

    def _territory_cost(self, routes, owner):
        if not self.assignments:
            return 0
        total = sum(self.assignments[task][routes[slot].column] for task, slot in owner.items())
        for task, other, bond in self.bonds:
            if task in owner and other in owner and owner[task] != owner[other]:
                total += bond * (1 if routes[owner[task]].day == routes[owner[other]].day else self.other_day)
        return total

    def check(self, waiting=()):
        """Recount the kernels' solution, and assert that every figure that they keep agrees."""
        state, found = self.state, self.recount(self.routes(), waiting)
        nodes, running, trips, shifts = map(rows, (state.nodes, state.running, state.trips, state.shifts))
        totals = rows(state.totals)[0]
        for name, value in found.totals.items():
            assert close(getattr(totals, name), value), name
        assert close(totals.max_saving, sum(shift.max_saving for shift in shifts))
        assert [task for task in range(self.problem.tasks) if nodes[task].trip != NONE] == sorted(found.owner)
        used = sorted(trip.slot for shift in found.routes.values() for trip in shift.trips)
        assert [slot for slot, trip in enumerate(trips) if trip.shift != NONE] == used
        assert max(used, default=0) < self.params["trip_slots"]
        for slot, shift in found.routes.items():
            for name in ("time", "load", "overload", "overloaded", "late", "price", "fees", "workload_cost"):
                assert close(getattr(shifts[slot], name), getattr(found.shifts[slot], name)), name
            previous, start = NONE, self.problem.depot
            for trip, own in zip(shift.trips, found.shifts[slot].trips, strict=True):
                kept = trips[trip.slot]
                assert (kept.shift, kept.prev, kept.vehicle) == (slot, previous, shift.vehicle)
                assert (kept.time, kept.space, kept.slack) == (own.time, own.space, own.slack)
                assert kept.length == len(trip.modes) > 0
                self._check_nodes(nodes, shift.vehicle, start, trip)
                if not kept.stale:
                    self._check_running_totals(running, shift.vehicle, start, trip)
                previous, start = trip.slot, trip.landfill
        return found

    def _check_nodes(self, nodes, vehicle, start, trip):
        anchor, places = self.problem.tasks + trip.slot, self.state.modes[["entry", "exit"]]
        numbers, way = [anchor, *(self.task_of[mode] for mode in trip.modes), anchor], [start, *trip.modes]
        for (one, other), left, mode in zip(
            pairwise(numbers), way, [*trip.modes, trip.landfill], strict=True
        ):
            assert (nodes[other].prev, nodes[other].trip) == (one, trip.slot)
            assert (nodes[one].exit, nodes[other].entry) == (places[left][1], places[mode][0])
            assert nodes[one].link == self.times[vehicle][left][mode]
            assert nodes[other].service == self.service[vehicle][mode]

    def _check_running_totals(self, running, vehicle, start, trip):
        tasks, reverse = (
            [self.task_of[mode] for mode in trip.modes],
            self.problem.reverse[list(trip.modes)].tolist(),
        )
        for count, task in enumerate(tasks, 1):
            assert running[task].position == count
            assert running[task].load == sum(self.loads[earlier] for earlier in tasks[:count])
            assert running[task].time == self.time_of(vehicle, start, trip.modes[:count])
            backwards = reverse[:count][::-1]
            services = self.service[vehicle][backwards[0]] - self.service[vehicle][backwards[-1]]
            back = self.time_of(vehicle, backwards[0], backwards[1:]) + services
            assert running[task].back - running[tasks[0]].back == back


def trips_by_slot(routes):
    return {trip.slot: trip for shift in routes.values() for trip in shift.trips}


def with_trips(routes, changed):
    """The routes with other modes in some trips, by their slots. Trips and shifts that are left empty go."""
    result = {}
    for slot, shift in routes.items():
        trips = (trip._replace(modes=tuple(changed.get(trip.slot, trip.modes))) for trip in shift.trips)
        if kept := tuple(trip for trip in trips if trip.modes):
            result[slot] = shift._replace(trips=kept)
    return result
