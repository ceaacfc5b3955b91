"""Plan a scenario on its streets: build the problem, solve it, and return a plan that has passed the checker."""

import threading
import time
from collections import OrderedDict
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from solver.methods import TITLES, find_method
from solver.methods.annotated import AnnotatedSolution, annotated
from solver.methods.nearest import cost_notes
from solver.methods.reserves import with_reserves
from solver.model.errors import raise_for_faults
from solver.model.plan import LowerBound, Plan, Shift
from solver.model.plan_details.evenness import with_evenness_notes
from solver.model.plan_details.shift_names import with_names
from solver.model.plan_details.stopping import as_stopped
from solver.model.pricing.costs import yearly_cost
from solver.model.pricing.objective import aims_at_cost, expected_cost
from solver.model.pricing.rates import terms
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.work import Budget, Progress, Watch
from solver.routing.assemble import assemble_plan, build_shifts
from solver.routing.bounds import LowerBounds
from solver.routing.checker import check_plan
from solver.routing.fleet_notes import fleet_notes
from solver.routing.problem_builder import ProblemBuilder
from solver.routing.roster import RosterEntry, roster
from solver.routing.shape_preferences import shape_preferences_of, task_positions
from solver.search.costs.expected_cost import shift_means
from solver.search.default_budget import budget_for
from solver.search.engine import prepare_travel
from solver.search.fleet.attempts import (
    UNSHAPED_SPEEDUP,
    FleetAttempt,
    iterations_in,
    run_attempt,
    shortest_routes,
)
from solver.search.fleet.staircase import Staircase
from solver.search.fleet.steps import CycleCosts, Pricing, WantedLimits
from solver.search.problem import Problem
from solver.search.shaping.town_graph import TownGraph
from solver.search.solution import Solution, rank, served, unserved
from solver.search.warm_up import COMPILING, is_compiled, warm_up

__all__ = ["COMPILING", "Planner", "is_compiled", "plan", "warm_up"]

_FAULTS_SHOWN = 5
#: The share of a budget for the shortest routes with the chosen fleet, which show what tidy and even days cost.
_SHORTEST_SHARE = 0.1
_ROSTERS_KEPT = 12


class PlannedRoutes(NamedTuple):
    """A solution, with what the search has to say about it."""

    solution: Solution
    shortest: int | None = None  # the time of the shortest routes found, before or without shaping
    notes: tuple[str, ...] = ()
    stopped: bool = False  # the search was cancelled before it had done its work


class _Rostered(NamedTuple):
    solution: Solution  # kept so that no other can get its id
    in_order: Solution  # as in the plan
    shifts: tuple[Shift, ...]


def plan(
    scenario: Scenario,
    streets: Streets,
    budget: Budget | None = None,
    watch: Watch | None = None,
    method: str = "search",
) -> Plan:
    """The best plan found within the budget, which has passed the checker.

    Cancelling the watch returns the best plan so far, marked as `stopped`, or raises Cancelled if there is none yet.
    """
    planner = Planner(scenario, streets, watch or Watch(), method)
    problem = planner.problem(scenario)
    routes = planner.routes(scenario, problem, budget_for(problem, budget))
    result = planner.finish(scenario, problem, routes.solution, shortest=routes.shortest, notes=routes.notes)
    return as_stopped(result) if routes.stopped else result


class Planner:
    """The steps of `plan`, for studies that solve one town under several shift lengths, days and counts."""

    def __init__(self, scenario: Scenario, streets: Streets, watch: Watch, method: str = "search") -> None:
        self._streets, self._watch, self._method = streets, watch, find_method(method)
        self._name, self._is_own_search = method, method == "search"
        watch.report(Progress("Laying out the streets"))
        self.builder = ProblemBuilder(scenario, streets)
        self._own_problem = self.builder.problem(scenario)
        self._bounds, self._bounds_lock = LowerBounds(self.builder), threading.Lock()
        self._rosters = OrderedDict[int, _Rostered]()  # by the solution's id
        warm_up(watch)
        watch.raise_if_cancelled()

    def problem(self, scenario: Scenario) -> Problem:
        """The problem for a scenario that differs from the planner's only in shift, start, days and counts above 0."""
        return self.builder.problem(scenario, priced=self._is_own_search and aims_at_cost(scenario))

    def solve(self, problem: Problem, budget: Budget, starts: Sequence[Solution] = ()) -> Solution:
        """Solve by the method alone, for the fewest shifts and hours, however tangled and uneven."""
        method = self._method
        if problem.on_time and not self._name.startswith("search"):
            method = partial(with_reserves, method)
        return method(problem, budget, self._watch, starts) if problem.tasks else ()

    @cached_property
    def places(self) -> np.ndarray:
        return task_positions(self.builder)

    @cached_property
    def graph(self) -> TownGraph:
        return TownGraph(self._own_problem, self.places)

    def prepare_travel(self, problem: Problem, budget: Budget) -> None:
        """Work out the travel times, for work that does not begin with `solve` or `routes`."""
        prepare_travel(problem, budget if budget.seconds else budget.part(UNSHAPED_SPEEDUP), self._watch)

    def routes(
        self, scenario: Scenario, problem: Problem, budget: Budget, starts: Sequence[Solution] = ()
    ) -> PlannedRoutes:
        """The routes to drive. Kerbline's own search also chooses their fleet by cost, and makes them tidy and even."""
        if not self._is_own_search or not problem.can_serve.any():
            solution = self.solve(problem, budget, starts)
            return PlannedRoutes(solution, stopped=bool(solution) and self._watch.cancelled)
        started, watch = time.perf_counter(), self._watch
        self.prepare_travel(problem, budget)
        if budget.seconds:  # travel times are on the clock, but may not take all of it
            budget = budget.part(max(1 - (time.perf_counter() - started) / budget.seconds, 0.5))
        compares = problem.prices and shape_preferences_of(scenario, problem).needs_shaping
        own = budget.part(1 - _SHORTEST_SHARE) if compares else budget
        staircase = self.staircase([scenario], [problem], WantedLimits((0,), 0), own)
        staircase.run(staircase.batches(starts), own, watch)
        if (best := staircase.steps.at(0)) is None:
            watch.raise_if_cancelled()
            return PlannedRoutes(())
        shortest, stopped = best.shortest, watch.cancelled
        if compares and len(best.solution) > 1 and not stopped:
            routes = shortest_routes(problem, self.graph, best.solution, budget.part(_SHORTEST_SHARE), watch)
            shortest = rank(problem, routes).time
        return PlannedRoutes(best.solution, shortest, tuple(fleet_notes(staircase.steps, 0, best)), stopped)

    def staircase(
        self,
        scenarios: Sequence[Scenario],
        problems: Sequence[Problem],
        wanted: WantedLimits,
        budget: Budget,
        pricing: Pricing | None = None,
    ) -> Staircase:
        """The search for scenarios that differ in their rising limits alone. Its usual pricing is `price`."""
        preferences = [shape_preferences_of(*pair) for pair in zip(scenarios, problems, strict=True)]
        pricing = pricing or partial(self.price, scenarios[-1], problems[-1])
        return Staircase(problems, wanted, preferences, self.graph, pricing, iterations_in(budget))

    def improved(self, scenario: Scenario, problem: Problem, budget: Budget, start: Solution) -> Solution:
        """The same shifts in much the same territories, but shorter, tidier and more even. Empty if they cannot fit."""
        if not start:
            return ()
        if len(left := unserved(problem, start)):
            problem = problem.without(left)
        attempt = FleetAttempt("improve", (0,), (start,))
        preferences = shape_preferences_of(scenario, problem)
        found = run_attempt(attempt, [problem], preferences, self.graph, budget, self._watch).found
        return found[0].solution if found else ()

    def price(self, scenario: Scenario, problem: Problem, solution: Solution) -> CycleCosts:
        """What a solution costs by the objective itself, with its days and trucks dealt as in a plan."""
        _, in_order, shifts = self._rostered(scenario, problem, solution)
        town, cycles = self.builder.town, terms(scenario).cycles_per_year
        bare = Plan(shifts, (), town.junctions, town.side, LowerBound(0, 0, 0))
        days = [shift_means(problem, one, shift.seconds) for one, shift in zip(in_order, shifts, strict=True)]
        expected, average_day = expected_cost(scenario, bare, days), yearly_cost(scenario, bare).total
        return CycleCosts(expected / cycles, average_day / cycles)

    def bound(self, problem: Problem, tasks: np.ndarray, watch: Watch) -> LowerBound:
        with self._bounds_lock:
            # The first problem asked about shapes the bounds of all the others, so it is always the same one.
            self._bounds.for_tasks(self._own_problem, tasks, watch)
            return self._bounds.for_tasks(problem, tasks, watch)

    def finish(
        self,
        scenario: Scenario,
        problem: Problem,
        solution: Solution,
        watch: Watch | None = None,
        *,
        shortest: int | None = None,
        notes: Sequence[str] = (),
        crews: Sequence[RosterEntry] | None = None,
    ) -> Plan:
        """Turn a solution into a plan, with its lower bound and notes, and check it.

        `shortest` and `notes` are those of `PlannedRoutes`. Without `crews`, days and trucks are dealt anew.
        """
        watch = watch or self._watch
        watch.report(Progress("Working out how good a plan can be"))
        bound = self.bound(problem, served(problem, solution), watch)
        watch.report(Progress("Checking the plan"))
        if crews is None:
            shifts = self._rostered(scenario, problem, solution).shifts
        else:
            shifts = build_shifts(self.builder, scenario, problem, solution, crews)
        result = assemble_plan(self.builder, scenario, problem, solution, shifts, bound)
        result = with_names(scenario, replace(result, notes=(*result.notes, *notes)))
        result = self._with_method_notes(scenario, with_evenness_notes(scenario, result), annotated(solution))
        if shortest:  # with the same breaks, so that only the routes are compared
            shaping_s = max(rank(problem, solution).time - shortest, 0)
            result = replace(result, shortest_seconds=result.seconds - shaping_s)
        raise_for_faults(check_plan(scenario, self._streets, result)[:_FAULTS_SHOWN])
        return result

    def _rostered(self, scenario: Scenario, problem: Problem, solution: Solution) -> _Rostered:
        """With days, trucks and steps. It is cached, since a staircase asks for one solution under several limits."""
        if id(solution) not in self._rosters:
            crews = roster(problem, self.places, solution) if solution else []
            in_order = tuple(solution[at] for at in sorted(range(len(crews)), key=crews.__getitem__))
            shifts = build_shifts(self.builder, scenario, problem, solution, crews)
            self._rosters[id(solution)] = _Rostered(solution, in_order, shifts)
            if len(self._rosters) > _ROSTERS_KEPT:
                self._rosters.popitem(last=False)
        return self._rosters[id(solution)]

    def _with_method_notes(self, scenario: Scenario, plan: Plan, solution: AnnotatedSolution) -> Plan:
        if self._is_own_search:
            return plan
        notes = [f"Planned with the method: {TITLES.get(self._name, self._name)}.", *solution.notes]
        notes += cost_notes(scenario, plan) if self._name == "nearest" else []
        bound = plan.lower_bound
        if solution.proof and solution.proof.fleet and len(self.builder.town.fleet) == 1:
            bound = replace(bound, shifts=len(plan.shifts), trucks=plan.trucks)
        return replace(plan, notes=(*notes, *plan.notes), lower_bound=bound, method=self._name)
