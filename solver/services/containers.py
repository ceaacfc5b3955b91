"""Plan a week of emptying containers on a town's streets: periodic vehicle routing."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from solver.methods.new_york import PERIODIC
from solver.methods.new_york.periodic import days_first
from solver.model.errors import InputError
from solver.model.plan import LowerBound, Plan
from solver.model.scenario import Scenario
from solver.model.services import WEEK, Containers, Services
from solver.model.streets import Streets
from solver.model.text.vocabulary import Vocabulary
from solver.model.text.weekdays import days_in_words
from solver.model.text.words import counted
from solver.model.work import Budget, Watch
from solver.routing.assemble import assemble_plan, build_shifts
from solver.routing.checker import check_plan
from solver.routing.checker.services import check_container_days
from solver.routing.problem_builder import ProblemBuilder
from solver.routing.roster import RosterEntry
from solver.search.problem import Problem
from solver.search.solution import measure
from solver.search.tours.engine import warm_up_tours
from solver.search.tours.problem import TourProblem, Tours
from solver.services.run import PlanContext, Run, ServiceRequest
from solver.services.town_setup import (
    build_problem,
    least_task_times,
    modes_by_task,
    scenario_without_waste,
    streets_without_homes,
    time_matrix,
    truck_of,
)

METHODS = {name: title for name, (title, _) in PERIODIC.items()}
#: A site's usual way in is chosen to suit so many of its nearest sites.
_NEIGHBOURS = 8
_MOST_NAMED = 20


def solve(services: Services, scenario: Scenario, streets: Streets, request: ServiceRequest) -> Run:
    containers = services.containers
    _check_inputs(containers, scenario, request.method)
    own = _container_scenario(containers, scenario, each_visit=False)
    builder, problem = build_problem(own, streets_without_homes(streets), request.watch)
    week, tours, least = _WeekProblem(containers, builder, problem), Tours(), 0
    if week.visits.sites:
        warm_up_tours(request.watch)
        tours = _best_tours(week, request)
        least = week.least_trucks(tours)
    trucks: Counter[int] = Counter()
    crews = []
    for tour in tours:
        trucks[tour.day] += 1
        crews.append(RosterEntry(tour.day + 1, trucks[tour.day]))
    solution = tuple(measure(problem, 0, week.modes_along(tour.stops)) for tour in tours)
    shifts = build_shifts(builder, own, problem, solution, crews)
    plan = assemble_plan(builder, own, problem, solution, shifts, LowerBound(least, least, 0))
    plan = _counted_for_each_visit(containers, plan)
    return Run(scenario, plan, streets=streets, key="containers", services=services)


def plan_context(run: Run) -> PlanContext:
    scenario = _container_scenario(run.services.containers, run.scenario, each_visit=True)
    return PlanContext(scenario, streets_without_homes(run.streets), Vocabulary(at_stops=True, days=WEEK))


def check(run: Run) -> Iterator[str]:
    context = plan_context(run)
    yield from check_plan(context.scenario, context.streets, run.plan)
    yield from check_container_days(run.services.containers, run.plan)


def _check_inputs(containers: Containers, scenario: Scenario, method: str) -> None:
    if not containers.sites:
        raise InputError("There are no container sites yet.")
    if containers.trucks and method != "search":
        raise InputError("Only the search finds the most sites for a given fleet. Leave the trucks open.")
    payload = scenario.planned_payload_kg(truck_of(scenario, containers.truck_type))
    faults = []
    for name, site in zip(containers.names, containers.sites, strict=True):
        if (kg := site.kg or containers.kg) > payload:
            faults.append(
                f'"{name}" holds {kg:,.0f} kg at each visit, and the truck takes {payload:,.0f} kg.'
            )
        if not containers.allowed_days(site):
            faults.append(
                f'"{name}" is to be emptied on {containers.visits(site)} days a week, '
                f"but its fixed days are {site.days}."
            )
    if len(faults) > _MOST_NAMED:
        faults[_MOST_NAMED:] = [f"And {len(faults) - _MOST_NAMED:,} more sites."]
    if faults:
        raise InputError("\n".join(faults))


def _pattern_notes(containers: Containers) -> Iterator[str]:
    """A note for each number of visits that none of the allowed patterns has."""
    given = {len(days.split()) for days in containers.patterns}
    sites = {containers.visits(site): site for site in containers.sites if not site.days}
    for visits in sorted(sites.keys() - given):
        options = " or ".join(map(days_in_words, containers.allowed_days(sites[visits])))
        yield f"No allowed pattern has {counted(visits, 'day')}, so sites with that many visits take {options}."


def _container_scenario(containers: Containers, scenario: Scenario, *, each_visit: bool) -> Scenario:
    """The town's scenario with the containers as its only waste: each site once, or once for `each_visit`."""
    truck = truck_of(scenario, containers.truck_type).replace(
        stop_s=containers.stop_s, count=containers.trucks
    )
    junctions = [
        {"name": name, "lat": site.lat, "lon": site.lon, "kg": round(site.kg or containers.kg, 3)}
        for name, site in zip(containers.names, containers.sites, strict=True)
        for _ in range(containers.visits(site) if each_visit else 1)
    ]
    # The week is Monday to Saturday, unless a site may be emptied on Sundays.
    days = max(6, *(max(own) for site in containers.sites for own in containers.allowed_days(site)))
    return scenario_without_waste(scenario, truck, junctions=junctions, days=days, shift=containers.shift)


def _counted_for_each_visit(containers: Containers, plan: Plan) -> Plan:
    """The plan with each site's waste once for each visit. It was assembled with each site's waste once."""
    visits = dict(zip(containers.names, map(containers.visits, containers.sites), strict=True))
    waste = tuple(np.repeat(plan.junctions.waste, [*visits.values()]).tolist())
    unserved = tuple(replace(item, kg=item.kg * visits[item.name]) for item in plan.unserved)
    notes = tuple(note for note in plan.notes if not note.startswith("There is nothing"))
    notes += tuple(_pattern_notes(containers))
    return replace(plan, junctions=replace(plan.junctions, waste=waste), unserved=unserved, notes=notes)


def _best_tours(week: "_WeekProblem", request: ServiceRequest) -> Tours:
    visits = week.visits
    found = [
        PERIODIC[request.method][1](visits, request.budget, request.watch),
        request.earlier.get(week.tasks.tobytes()),
    ]
    if request.method == "search" and not visits.may_skip:
        # With a large fleet and little time, the search may not get as far as one pass of savings does.
        found.append(days_first(visits, Budget(iterations=1), Watch()))
    feasible = [tours for tours in found if tours is not None and math.inf not in map(visits.time, tours)]
    if not feasible:
        request.watch.raise_if_cancelled()
        raise InputError(
            "No week was found that keeps to the shift and the closing times. Try Kerbline's search."
        )
    request.earlier[week.tasks.tobytes()] = best = min(feasible, key=visits.rank)
    return tuple(sorted(best, key=lambda tour: (tour.day, -visits.time(tour))))


def _day_bits(days: Iterable[int]) -> int:
    return sum(1 << (day - 1) for day in days)


class _WeekProblem:
    """The sites as a node routing problem, `visits`.

    The methods know each site by one way in. Afterwards each visit takes the way that suits it best.
    """

    def __init__(self, containers: Containers, builder: ProblemBuilder, problem: Problem) -> None:
        self.tasks = np.flatnonzero(problem.can_serve[0]) if problem.tasks else np.zeros(0, int)
        ends = np.arange(problem.first_landfill, problem.depot + 1)
        #: The modes by which each site may be entered; then each landfill's one, and the depot's.
        self._ways = [*modes_by_task(problem, self.tasks), *ends[:, None]]
        every, self._service = np.arange(problem.depot + 1), problem.service[0]
        self._times = (
            time_matrix(problem.travel.table(every), every) if problem.tasks else np.zeros((len(every),) * 2)
        )
        modes = np.concatenate(self._ways)
        firsts = np.cumsum([0, *map(len, self._ways)])[:-1]
        self._least_times = least_task_times(self._times[np.ix_(modes, modes)], firsts)
        chosen = np.array([*self._usual_ways(problem), *ends], int)
        sites = [containers.sites[builder.tasks.possible[task].waste or 0] for task in self.tasks]
        days = np.ones(problem.days)
        self.visits = TourProblem(
            self._times[np.ix_(chosen, chosen)].astype(float),
            np.append(self._service[chosen[:-1]], 0).astype(float),
            problem.loads[self.tasks].astype(float),
            tuple(tuple(map(_day_bits, containers.allowed_days(one))) for one in sites),
            days * problem.vehicles[0].payload,
            days * problem.limit,
            problem.closes.astype(float),
            vehicles=containers.trucks and min(containers.trucks, len(sites)),
            tour_cost=int(problem.length(problem.limit)) - problem.limit,
            may_skip=bool(containers.trucks),
        )

    def _usual_ways(self, problem: Problem) -> Iterator[int]:
        """Each site's way in that lies best between its neighbours."""
        count = len(self.tasks)
        apart = self._least_times[:count, :count].astype(float)
        for site, near in enumerate(np.argsort(apart + apart.T, axis=1)[:, : _NEIGHBOURS + 1]):
            ways = self._ways[site][problem.time_alone[0, self._ways[site]] <= problem.limit]
            cost = np.zeros(len(ways))
            for other in (self._ways[other] for other in near if other != site):
                cost += self._times[np.ix_(other, ways)].min(axis=0)
                cost += self._times[np.ix_(ways, other)].min(axis=1)
            yield ways[cost.argmin()]

    def modes_along(self, stops: tuple[int, ...]) -> np.ndarray:
        """The quickest way into each stop of a tour, by dynamic programming."""
        ways = [self._ways[-1], *(self._ways[stop] for stop in stops)]
        clock, came_by = np.zeros(1), []
        for before, here in pairwise(ways):
            options = clock[:, None] + self._times[np.ix_(before, here)] + self._service[here]
            clock = options.min(axis=0)
            came_by.append(options.argmin(axis=0))
        modes, at = [], 0
        for here, back in zip(ways[:0:-1], came_by[::-1], strict=True):
            modes.append(here[at])
            at = back[at]
        return np.array(modes[::-1], np.int32)

    def least_trucks(self, tours: Tours) -> int:
        """A lower bound on the trucks for the sites that these tours serve, whichever way each is entered."""
        visits = self.visits
        sites = sorted({stop for tour in tours for stop in tour.stops if stop < visits.sites})
        places = [*sites, *range(visits.sites, visits.depot + 1)]
        served = replace(
            visits,
            times=self._least_times[np.ix_(places, places)].astype(float),
            service=visits.service[places],
            loads=visits.loads[sites],
            patterns=tuple(visits.patterns[site] for site in sites),
        )
        return served.least_vehicles if sites else 0
