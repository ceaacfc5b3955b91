"""The methods side by side on one scenario, and a fleet estimated with no search."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from solver.methods import TITLES, find_method
from solver.methods.nearest import round_cost
from solver.methods.vda.mix import mix_by_preference
from solver.methods.vda.workload import Workload
from solver.model.errors import Cancelled, InputError
from solver.model.plan import Plan
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.work import Budget, Progress, Watch
from solver.planning import Planner, budget_for
from solver.routing.problem_builder import ProblemBuilder
from solver.routing.tidiness import tidiness

USUAL_METHODS = ("search", "path-scanning", "vda", "nearest", "exact")


@dataclass(frozen=True)
class MethodOutcome:
    method: str
    plan: Plan | None = None
    seconds: float = 0  # of solving
    tidiness: float | None = None
    round_cost: float | None = None  # fuel and households, as in Johor Bahru
    declined: str = ""


def compare_methods(
    scenario: Scenario,
    streets: Streets,
    methods: Sequence[str] = USUAL_METHODS,
    budget: Budget | None = None,
    watch: Watch | None = None,
    on_trial: Callable[[MethodOutcome], None] | None = None,
) -> list[MethodOutcome]:
    """Each has the whole budget, and works out its own travel times. A cancelled run keeps those that are done.

    All aim at the fewest shifts, as the published methods do.
    """
    scenario, watch, trials = scenario.replace(aim="fewest_shifts"), watch or Watch(), list[MethodOutcome]()
    for name in methods:
        find_method(name)
    for done, name in enumerate(methods):

        def reword(progress: Progress, done: int = done, name: str = name) -> Progress:
            share = (done + (progress.share or 0)) / len(methods)
            return replace(progress, stage=f"{TITLES[name]}: {progress.stage}", share=share)

        try:
            planner = Planner(scenario, streets, watch.within(reword), name)
            trial = _trial(planner, name, scenario, streets, budget)
        except Cancelled:
            break
        if watch.cancelled:  # a search that was cut short would be a false comparison
            break
        trials.append(trial)
        if on_trial:
            on_trial(trial)
    return trials


def _trial(
    planner: Planner, name: str, scenario: Scenario, streets: Streets, budget: Budget | None
) -> MethodOutcome:
    problem, started = planner.problem(scenario), time.perf_counter()
    try:
        routes = planner.routes(scenario, problem, budget_for(problem, budget))
    except InputError as error:
        return MethodOutcome(name, declined=str(error))
    seconds = time.perf_counter() - started
    plan = planner.finish(scenario, problem, routes.solution, shortest=routes.shortest, notes=routes.notes)
    costs = round_cost(scenario, plan)
    return MethodOutcome(name, plan, seconds, tidiness(plan, streets), sum(costs) if costs else None)


def estimated_trucks(job: ProblemBuilder, scenario: Scenario) -> dict[str, int]:
    """By Philadelphia's workload estimate, for each class in use, as if there were as many as needed."""
    problem = job.problem(scenario)
    if not problem.tasks or not problem.can_serve.any():
        return {}
    vehicles = tuple(vehicle._replace(most=problem.tasks) for vehicle in problem.vehicles)
    work = Workload(
        replace(
            problem,
            vehicles=vehicles,
            method_settings=problem.method_settings._replace(preferences=(), tolerance=0),
        )
    )
    matrix = work.matrix()
    cheapest = (matrix * [vehicle.cost for vehicle in vehicles]).argmin(axis=1)
    for row, column in enumerate(cheapest):
        matrix[row, [other not in (column, *cheapest[:row]) for other in range(len(vehicles))]] = math.inf
    mix = mix_by_preference(matrix, [problem.tasks] * len(vehicles))
    names = [reach.access.vehicle.name for reach in job.town.fleet]
    return {name: -(-shifts // problem.days) for name, shifts in zip(names, mix, strict=True) if shifts}
