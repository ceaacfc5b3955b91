"""Share `Planner` objects among a study's similar scenarios, and package one search as a task for an executor."""

import pickle
import threading
import time
import uuid
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.work import Budget, Progress, Watch
from solver.planning import Planner
from solver.routing.route_transfer import RouteTransfer
from solver.routing.shape_preferences import shape_preferences_of
from solver.search.fleet.attempts import AttemptResult, FleetAttempt, run_attempt
from solver.search.problem import Problem
from solver.studies.solving.travel_tables import TravelTables

_STUDIES_KEPT_BY_A_WORKER = 2


class PreparedScenario(NamedTuple):
    """A scenario made ready for the search."""

    planner: Planner
    transfer: RouteTransfer
    problem: Problem


class Planners:
    """A study's planners. Scenarios that differ only in shift length, start, days or counts share one."""

    def __init__(self, scenario: Scenario, streets: Streets) -> None:
        self._scenario, self.streets = scenario, streets
        self.tables = TravelTables()
        self._planners: dict[Scenario, tuple[Planner, RouteTransfer]] = {}
        self._prepared: dict[Scenario, PreparedScenario] = {}
        self._lock = threading.Lock()

    def prepare(self, scenario: Scenario, watch: Watch) -> PreparedScenario:
        """Build the scenario's problem, or find the one that was built before."""
        with self._lock:
            if scenario not in self._prepared:
                rows = [row.replace(count=None) if row.count else row for row in scenario.vehicle_classes]
                usual = {key: getattr(self._scenario, key) for key in ("shift", "start", "days")}
                shared = scenario.model_copy(update=usual | {"vehicle_classes": tuple(rows)})
                if shared not in self._planners:
                    planner = Planner(shared, self.streets, watch)
                    self._planners[shared] = planner, RouteTransfer(planner.builder)
                planner, transfer = self._planners[shared]
                self._prepared[scenario] = PreparedScenario(planner, transfer, planner.problem(scenario))
            return self._prepared[scenario]

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle only the inputs. A worker keeps the planners that it builds for the study's next search."""
        return _on_this_machine, (self._inputs,)

    @cached_property
    def _inputs(self) -> bytes:
        return pickle.dumps((uuid.uuid4(), self._scenario, portable(self.streets)))


def portable(streets: Streets) -> Streets:
    """A copy that can be pickled, without the look-up tables that it can make again."""
    return replace(streets, barriers=dict(streets.barriers))


@lru_cache(_STUDIES_KEPT_BY_A_WORKER)
def _on_this_machine(inputs: bytes) -> Planners:
    planners = Planners(*pickle.loads(inputs)[1:])
    planners.__dict__["_inputs"] = inputs
    return planners


class FleetSearchResult(NamedTuple):
    """What one `SolveFleet` found, and how long it took."""

    outcome: AttemptResult
    seconds: float  # on travel times and the search
    cut_short: bool


@dataclass(frozen=True)
class SolveFleet:
    """The search for one fleet, as a piece of work for an executor. Its result depends on these fields alone."""

    planners: Planners
    scenarios: tuple[Scenario, ...]  # of the attempt's limits
    attempt: FleetAttempt
    budget: Budget
    table_iterations: float  # of all the searches that share its travel times: whether a full table pays off
    label: str
    shares: tuple[float, float]  # of the study, before and after this search

    def __call__(self, watch: Watch) -> FleetSearchResult:
        planner, _, problem = self.planners.prepare(self.scenarios[0], watch)
        started, outcome, budget = time.perf_counter(), AttemptResult([]), self.budget
        if problem.tasks:
            watch = watch.within(self._reword)
            travel = self.planners.tables.ready(problem.travel, self.table_iterations, budget.workers, watch)
            if budget.seconds:  # travel times are on the clock, but may not take all of it
                budget = budget.part(max(1 - (time.perf_counter() - started) / budget.seconds, 0.5))
            prepared = (self.planners.prepare(one, watch) for one in self.scenarios)
            problems = [replace(one.problem, travel=travel) for one in prepared]
            preferences = shape_preferences_of(self.scenarios[0], problem)
            outcome = run_attempt(self.attempt, problems, preferences, planner.graph, budget, watch)
        return FleetSearchResult(outcome, time.perf_counter() - started, watch.cancelled)

    def _reword(self, progress: Progress) -> Progress:
        before, after = self.shares
        share = min(before + (after - before) * (progress.share or 0), 1.0)
        return replace(progress, stage=f"{progress.stage}: {self.label}", share=share)
