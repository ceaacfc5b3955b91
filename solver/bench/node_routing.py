"""Read, solve and check node-routing instances, in the periodic and the split-delivery format."""

import math
import re
import time
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from solver.bench.parsing import NumberedLine
from solver.methods.new_york import PERIODIC, SPLIT, check_method
from solver.model.errors import CheckError, InputError
from solver.model.work import Budget, Watch
from solver.search.tours.engine import warm_up_tours
from solver.search.tours.problem import TourProblem

#: These formats start with a line of two or four whole numbers.
NODE_FORMAT_START = re.compile(r"\d+( \d+| \d+ \d+ \d+)")
MOST_CUSTOMERS = 5000
_MOST_DAYS = 31
_MOST_TRIPS = 5000


class Customer(NamedTuple):
    """A point with a demand, and the sets of days on which it may be visited."""

    at: tuple[float, float]
    demand: float
    service: float = 0
    patterns: tuple[frozenset[int], ...] = (frozenset({1}),)  # days count from 1


class NodeInstance(NamedTuple):
    """An instance of periodic or of split-delivery vehicle routing, in the plane."""

    depot: tuple[float, float]
    customers: Sequence[Customer]
    days: Sequence[tuple[float, float]]  # each one's limit and capacity
    vehicles: int | None  # on a day; None in the split format, whose legs are rounded


def read_node_instance(lines: Sequence[NumberedLine]) -> NodeInstance:
    head = _numbers(lines[0])
    if not 0 < (count := int(head[2 if len(head) == 4 else 0])) <= MOST_CUSTOMERS:
        raise lines[0].error(f"there must be 1 to {MOST_CUSTOMERS:,} customers, not {count:,}.")
    if len(head) == 4:
        return _read_periodic(lines, *map(int, head))
    return _read_split(lines, count, head[1])


def _numbers(line: NumberedLine) -> list[float]:
    try:
        numbers = [float(word) for word in line.text.split()]
        if all(abs(number) < 1e12 for number in numbers):
            return numbers
    except ValueError:
        pass
    raise line.unexpected("numbers")


def _read_split(lines: Sequence[NumberedLine], count: int, capacity: float) -> NodeInstance:
    numbers = [number for line in lines[1:] for number in _numbers(line)]
    if len(numbers) != 3 * count + 2:
        raise InputError(
            f"{count} customers take {3 * count + 2} numbers, and there are {len(numbers)}. Is it cut short?"
        )
    depot, *places = zip(numbers[count::2], numbers[count + 1 :: 2], strict=True)
    for number, demand in enumerate(numbers[:count], 1):
        if demand < 0 or demand % 1:
            raise InputError(
                f"customer {number} has the demand {demand:g}, which is no whole number from 0 up."
            )
    if sum(numbers[:count]) > _MOST_TRIPS * capacity:
        raise lines[0].error(f"a capacity of {capacity:g} would take over {_MOST_TRIPS:,} routes.")
    return NodeInstance(depot, [*map(Customer, places, numbers[:count])], [(math.inf, capacity)], None)


def _read_periodic(
    lines: Sequence[NumberedLine], kind: int, vehicles: int, count: int, days: int
) -> NodeInstance:
    if kind != 1 or not vehicles or not 0 < days <= _MOST_DAYS:
        raise lines[0].unexpected(f"type 1, the vehicles, the customers, and 1 to {_MOST_DAYS} days")
    if len(lines) < 2 + days + count:
        raise InputError(
            f"{count} customers are announced, and {max(len(lines) - 2 - days, 0)} listed. Is it cut short?"
        )
    rows, limits = [_numbers(line) for line in lines], []
    for line, row in zip(lines[1 : 1 + days], rows[1:], strict=False):
        if len(row) != 2 or row[0] < 0 or row[1] <= 0:
            raise line.unexpected("a day's time limit and capacity")
        limits.append((row[0] or math.inf, row[1]))
    customers, depot = [], rows[1 + days]
    if len(depot) < 3:
        raise lines[1 + days].unexpected("the depot")
    for line, row in zip(lines[2 + days :], rows[2 + days :], strict=True):
        if len(row) < 7 or len(row) != 7 + row[6] or min(row[3:]) < 0:
            raise line.unexpected("id, x, y, service, demand, frequency, and the patterns with their count")
        masks = [int(mask) for mask in row[7:] if 0 < mask < 2**days and int(mask).bit_count() == row[5]]
        if not masks or len(masks) < row[6]:
            raise line.error(
                f"customer {row[0]:g} needs patterns that each have {row[5]:g} of the {days} days."
            )
        patterns = tuple(
            frozenset(day for day in range(1, days + 1) if mask >> (days - day) & 1) for mask in masks
        )
        alone = 2 * math.dist(depot[1:3], row[1:3]) + row[3]
        fitting = {day for day, (limit, room) in enumerate(limits, 1) if alone <= limit and row[4] <= room}
        if not any(pattern <= fitting for pattern in patterns):
            raise line.error(f"customer {row[0]:g} is above the capacity, or too far for the time limit.")
        customers.append(Customer((row[1], row[2]), row[4], row[3], patterns))
    if len(customers) > count:
        raise lines[0].error(f"{count} customers are announced, but {len(customers)} are listed.")
    return NodeInstance((depot[1], depot[2]), customers, limits, vehicles)


def solve_node_instance(points: NodeInstance, budget: Budget, watch: Watch, method: str) -> dict[str, Any]:
    """The content of bench's FILE.json."""
    split = points.vehicles is None
    methods = SPLIT if split else PERIODIC
    check_method(method, [*methods])
    _, solve = methods[method]
    warm_up_tours()
    started = time.perf_counter()
    numbers = [number for number, one in enumerate(points.customers, 1) if one.demand or not split]
    problem = _problem(points, [points.customers[number - 1] for number in numbers])
    tours = solve(problem, budget, watch) if numbers else ()
    seconds = time.perf_counter() - started
    if tours is None or (not split and problem.rank(tours)[1]):
        raise CheckError(f"No routes were found that fit {points.vehicles} vehicles a day. Allow more time.")
    visits = [zip(tour.stops[:-1], tour.amounts, strict=False) for tour in tours]
    routes = [[{"task": numbers[stop], "load": round(amount, 6)} for stop, amount in own] for own in visits]
    days = [tour.day + 1 for tour in tours]
    cost = check_node_routes(points, routes, days)
    cost, vehicles = round(cost) if split else round(cost, 2), problem.busiest(tours)
    answer = {"cost": cost, "vehicles": vehicles, "seconds": round(seconds, 3), "routes": routes}
    return answer if split else answer | {"days": days}


def _problem(points: NodeInstance, customers: Sequence[Customer]) -> TourProblem:
    xy = np.array([*(one.at for one in customers), points.depot, points.depot])
    times, (limit, capacity) = np.hypot(*(xy[:, None] - xy).T), np.array(points.days, float).T
    loads, split = np.array([one.demand for one in customers]), points.vehicles is None
    enough_vehicles = len(customers) + int(loads.sum() // capacity[0])
    return TourProblem(
        np.floor(times + 0.5) if split else times,
        np.array([*(one.service for one in customers), 0, 0]),
        loads,
        tuple(tuple(sum(1 << (day - 1) for day in own) for own in one.patterns) for one in customers),
        capacity,
        limit,
        np.array([math.inf]),
        vehicles=min(points.vehicles, len(customers)) if points.vehicles else enough_vehicles,
        one_trip=True,
        split=split,
    )


def check_node_routes(
    points: NodeInstance, routes: Sequence[Sequence[dict[str, Any]]], days: Sequence[int]
) -> float:
    """The cost of the routes, counted from the coordinates. Raises CheckError if they break a rule."""
    split, cost = points.vehicles is None, 0.0
    visits: dict[int, list[tuple[int, float]]] = defaultdict(list)
    for number, (route, day) in enumerate(zip(routes, days, strict=True), 1):
        own = [points.customers[visit["task"] - 1] for visit in route]
        legs = [math.dist(*pair) for pair in pairwise([points.depot, *(one.at for one in own), points.depot])]
        cost += (length := sum(int(leg + 0.5) if split else leg for leg in legs))
        limit, capacity = points.days[day - 1]
        duration, load = length + sum(one.service for one in own), sum(visit["load"] for visit in route)
        if duration > limit + 1e-6 or load > capacity + 1e-6:
            raise CheckError(f"Route {number} is over its time limit or its capacity.")
        if not split and days.count(day) > (points.vehicles or 0):
            raise CheckError(f"Day {day} has too many routes.")
        for visit in route:
            visits[visit["task"]].append((day, visit["load"]))
    for number, customer in enumerate(points.customers, 1):
        on, loads = sorted(day for day, _ in visits[number]), [load for _, load in visits[number]]
        if split:
            right = sum(loads) == customer.demand and all(load > 0 and load % 1 == 0 for load in loads)
        else:
            each_in_full = all(abs(load - customer.demand) < 1e-6 for load in loads)
            right = each_in_full and on in map(sorted, customer.patterns)
        if not right:
            raise CheckError(f"Customer {number} does not get its demand, or not on days that it allows.")
    return cost
