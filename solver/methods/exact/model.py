"""Variables and constraints of the three-index and the flow integer programme. The third index is a shift's trip.

Flow conservation on a directed graph stands in for the lecture's parity rows, since one-way streets and turns need
directions.
"""

import math
from typing import NamedTuple, Self

import numpy as np

from solver.methods.integer_programme import IntegerProgramme
from solver.model.errors import InputError
from solver.model.work import Watch
from solver.search.kernels.constants import NEVER, NO_LIMIT
from solver.search.problem import Problem
from solver.search.solution import Solution, fleet_cost, fleet_of, rank

MOST_TASKS = 60
MOST_VARIABLES = 150_000


def check_size(problem: Problem) -> None:
    """Raise InputError if there are too many tasks for an exact method."""
    if (tasks := int(problem.servable.sum())) > MOST_TASKS:
        raise InputError(
            f"The exact method takes at most {MOST_TASKS} streets or sides to collect, and there are {tasks:,}. "
            "Collect a smaller area, or use the search."
        )


class TripVariables(NamedTuple):
    """One trip's arcs and variables. Its arcs are the modes that it may serve, and then the links."""

    vehicle: int
    shift: int
    modes: np.ndarray
    tails: np.ndarray
    heads: np.ndarray
    times: np.ndarray
    uses: np.ndarray  # [arc]: the variables x, and then y
    starts: np.ndarray  # [site]: variables, for where it sets out
    ends: np.ndarray  # [landfill]
    lasts: np.ndarray  # [landfill]: where it ends the shift


class ExactModel:
    """An integer programme for all plans with a fleet no dearer than that of `known`, or with a `cheaper` one."""

    def __init__(
        self,
        problem: Problem,
        known: Solution,
        watch: Watch,
        *,
        flow: bool,
        cheaper: bool = False,
        least_load: float = 0,
    ) -> None:
        self.problem, self.programme, self.trips = problem, IntegerProgramme(watch), list[TripVariables]()
        self.tasks = np.flatnonzero(problem.servable)
        self._flow, self._known_time, self._cheaper = flow, rank(problem, known).time, cheaper
        self._time: list[tuple[np.ndarray, np.ndarray]] = []
        self._used: list[list[np.ndarray]] = [[] for _ in problem.vehicles]
        costs = fleet_cost(problem, fleet_of(problem, known))
        for vehicle, one in enumerate(problem.vehicles):
            links, trips = self._links(one.network), self._most_trips(vehicle)
            affordable = int(costs[0] / one.cost + 1e-6) * problem.days if one.cost else trips
            shifts = min(one.most, int(problem.can_serve[vehicle].sum()), affordable)
            if len(problem.vehicles) == 1 and (one.cost or least_load):
                shifts = len(known) if least_load else min(shifts, len(known))
            quickest_unloading = max(problem.service[vehicle, problem.first_landfill : -1].min(), 1)
            each = 1 if problem.one_trip else min(trips, problem.limit // quickest_unloading + 1)
            if self.programme.size + shifts * each * len(links[0]) * (1 + flow) > MOST_VARIABLES:
                raise InputError(
                    f"The exact method would need over {MOST_VARIABLES:,} variables for so many shifts and trips. "
                    "Collect a smaller area, or use the search."
                )
            for place in range(shifts):
                self._add_shift(vehicle, place, each, links, least_load)
        served = [(problem.task_of[trip.modes], trip.uses[: len(trip.modes)], 1) for trip in self.trips]
        self.programme.add_rows(*served, least=problem.servable, most=problem.servable)
        fewest_trips = -(-problem.loads[self.tasks].sum() // problem.payloads.max())
        self.programme.add_row(*((trip.ends, 1) for trip in self.trips), least=fewest_trips)
        if any(costs):
            self._limit_the_fleet(costs)

    def for_time(self, known: Solution | None) -> Self:
        """Aim at the least time, and at less than that of `known`."""
        self.programme.minimise(*(np.concatenate(part) for part in zip(*self._time, strict=True)))
        if known is not None:
            self.programme.add_row(*self._time, most=rank(self.problem, known).time - 1)
        return self

    def _links(self, number: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Tails, heads and times: of the network's links, or of the quickest ways between modes if they are fewer."""
        travel, network = self.problem.travel, self.problem.travel.networks[number]
        tails, heads = np.unique(travel.exits), np.unique(travel.entries)
        if len(network.heads) <= len(tails) * len(heads):
            return network.tails, network.heads, network.times
        times = np.array([network.times_from(tail)[heads] for tail in tails.tolist()])
        rows, columns = np.nonzero((times < NEVER) & (tails[:, None] != heads))
        return tails[rows], heads[columns], times[rows, columns]

    def _most_trips(self, vehicle: int) -> int:
        """Where joining two trips costs nothing, some best plan has no two in a row that would fit one truck."""
        problem, tasks = self.problem, self.problem.can_serve[vehicle]
        network, end = problem.vehicles[vehicle].network, problem.first_landfill
        modes = np.flatnonzero(problem.allowed_service[vehicle, :end] < NEVER)
        one, other = (grid.ravel() for grid in np.meshgrid(modes, modes))
        via = problem.travel.to_site[network, one] + problem.travel.from_site[network, other]
        via = (via + problem.service[vehicle, end:])[:, :-1].min(axis=1)
        direct = problem.travel.between(network, one, other)
        # Shifts cannot be joined where they have a limit, but then each has a cost, which bounds their number.
        if (direct > via).any() or (problem.limit < NO_LIMIT and not problem.vehicles[vehicle].cost):
            return int(tasks.sum())
        joined = 2 * math.ceil(problem.loads[tasks].sum() / problem.vehicles[vehicle].payload) - 1
        return min(int(tasks.sum()), max(joined, 1))

    def _add_shift(
        self, vehicle: int, place: int, trips: int, links: tuple[np.ndarray, ...], least_load: float
    ) -> None:
        problem, programme, end = self.problem, self.programme, self.problem.first_landfill
        # Shifts of one class are alike, so the nth is one whose first task is no earlier than the nth.
        order = np.argsort(np.argsort(-problem.loads, kind="stable"))
        allowed = problem.allowed_service[vehicle, :end] < NEVER
        modes = np.flatnonzero(allowed & (order[problem.task_of] >= place))
        home = problem.travel.to_site[problem.vehicles[vehicle].network, end:-1, -1]
        clock: list[tuple[np.ndarray, np.ndarray]] = []
        own: list[TripVariables] = []

        def leave_landfills(trip: TripVariables, *next_starts: np.ndarray) -> None:
            """Where a trip ends, the shift ends or the next trip starts."""
            sites = np.arange(len(home))
            onward = ((sites, variables, -1) for variables in (trip.lasts, *next_starts))
            programme.add_rows((sites, trip.ends, 1), *onward, least=np.zeros(len(sites)), most=0)

        for number in range(trips):
            trip = self._trip(vehicle, modes, links, first=not number)
            if own:
                leave_landfills(own[-1], trip.starts[:-1])
            own.append(trip)
            clock += [(trip.uses, trip.times), (trip.ends, problem.service[vehicle, end:-1])]
            if (problem.closes < problem.limit).any():
                closed_for = problem.limit - np.minimum(problem.closes, problem.limit)
                programme.add_row(*clock, (trip.ends, closed_for), most=problem.limit)
        leave_landfills(own[-1])
        clock += [(trip.lasts, home) for trip in own]
        used = own[0].starts[-1:]
        if problem.limit < NO_LIMIT:
            programme.add_row(*clock, (used, -problem.limit), most=0)
        if least_load:
            loads = problem.loads[problem.task_of[modes]] / least_load
            programme.add_row(*((trip.uses[: len(modes)], loads) for trip in own), least=1 - 1e-9)
        if place:
            programme.add_row((self._used[vehicle][-1], 1), (used, -1), least=0)
        self._used[vehicle].append(used)
        self._time += [*clock, (used, np.array([problem.overhead]))]
        self.trips += own

    def _trip(
        self, vehicle: int, modes: np.ndarray, links: tuple[np.ndarray, ...], first: bool
    ) -> TripVariables:
        problem, programme = self.problem, self.programme
        travel, end = problem.travel, problem.first_landfill
        own = travel.entries[modes], travel.exits[modes], problem.service[vehicle, modes]
        tails, heads, times = (np.concatenate(pair) for pair in zip(own, links, strict=True))
        landfills, most_passes = problem.depot - end, len(self.tasks) + 1
        uses = programme.add_variables(len(tails), [1] * len(modes) + [most_passes] * len(links[0]))
        starts = programme.add_variables(landfills + 1, [not first] * landfills + [first])
        ends, lasts = programme.add_variables(landfills, 1), programme.add_variables(landfills, 1)
        all_ends = [*tails, *heads, *travel.exits[end:], *travel.entries[end:-1]]
        vertices, numbered = np.unique(all_ends, return_inverse=True)
        tail, head, origin, goal = np.split(numbered, np.cumsum([len(tails), len(tails), landfills + 1]))
        nothing, served = np.zeros(len(vertices)), uses[: len(modes)]
        conservation = (tail, uses, 1), (head, uses, -1), (origin, starts, -1), (goal, ends, 1)
        programme.add_rows(*conservation, least=nothing, most=0)
        loads = problem.loads[problem.task_of[modes]]
        programme.add_row((served, loads), (starts, -problem.vehicles[vehicle].payload), most=0)
        programme.add_row((served, 1), (starts, -1), least=0)
        programme.add_row((served, 1), (starts, -len(self.tasks)), most=0)
        if self._flow:
            # The time left before each arc. It is used up along the way, so no loop can lie apart from the start.
            bounded = self._cheaper or problem.limit < NO_LIMIT
            longest = problem.limit if bounded else self._known_time * len(self.tasks)
            left = programme.add_variables(len(tails), whole=False)
            given = programme.add_variables(len(starts), whole=False)
            balance = (head, left, 1), (origin, given, 1), (tail, left, -1), (head, uses, -times)
            programme.add_rows(*balance, least=nothing, most=0)
            for amounts, opened in ((left, uses), (given, starts)):
                each = np.arange(len(amounts))
                terms = (each, amounts, 1), (each, opened, -longest)
                programme.add_rows(*terms, least=np.full(len(each), -np.inf), most=0)
        shift = self.trips[-1].shift + 1 if self.trips else 0
        return TripVariables(vehicle, shift, modes, tails, heads, times, uses, starts, ends, lasts)

    def _limit_the_fleet(self, costs: tuple[float, float]) -> None:
        """Allow no dearer fleet than `costs`, or only a cheaper one. Trucks count before shifts."""
        problem, programme = self.problem, self.programme
        prices = np.array([one.cost for one in problem.vehicles])
        trucks = programme.add_variables(len(prices))
        for truck, used in zip(trucks, self._used, strict=True):
            programme.add_row(*((one, 1) for one in used), ([truck], -problem.days), most=0)
        shifts = [(one, price) for price, used in zip(prices, self._used, strict=True) for one in used]
        step, fewer_trucks = 1e-4 * prices.min(), programme.add_variables(1, 1)
        programme.add_row((trucks, prices), (fewer_trucks, 2 * step), most=costs[0] + step)
        most = costs[1] + (-step if self._cheaper else step)
        programme.add_row(*shifts, (fewer_trucks, -costs[0] * problem.days), most=most)
