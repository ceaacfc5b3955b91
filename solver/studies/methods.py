"""Compare the routing methods on one scenario, and estimate a fleet without a search."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from solver.methods import TITLES, find_method
from solver.methods.vda.fleet_mix import mix_by_preference
from solver.methods.vda.workload import Workload
from solver.model.errors import Cancelled, InputError
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.work import Budget, Progress, Watch
from solver.planning import Planner
from solver.routing.problem_builder import ProblemBuilder
from solver.search.default_budget import budget_for
from solver.studies.options.option import Option

USUAL_METHODS = ("search", "path-scanning", "vda", "nearest", "exact")


@dataclass(frozen=True)
class MethodOutcome:
    """What one method made of a scenario: an option, or else the reason why it `declined`."""

    method: str
    result: Option | None = None
    seconds: float = 0  # of solving
    declined: str = ""


def compare_methods(
    scenario: Scenario,
    streets: Streets,
    methods: Sequence[str] = USUAL_METHODS,
    budget: Budget | None = None,
    watch: Watch | None = None,
    on_outcome: Callable[[MethodOutcome], None] | None = None,
) -> list[MethodOutcome]:
    """Run each method with the whole budget and its own travel times. Cancelling keeps those that are done."""
    watch, outcomes = watch or Watch(), list[MethodOutcome]()
    for name in methods:
        find_method(name)  # a wrong name is refused before any work is done
    for done, name in enumerate(methods):

        def reword(progress: Progress, done: int = done, name: str = name) -> Progress:
            share = (done + (progress.share or 0)) / len(methods)
            return replace(progress, stage=f"{TITLES[name]}: {progress.stage}", share=share)

        try:
            outcome = _run_method(name, scenario, streets, budget, watch.within(reword))
        except Cancelled:
            break
        if watch.cancelled:  # a search that was cut short would be a false comparison
            break
        outcomes.append(outcome)
        if on_outcome:
            on_outcome(outcome)
    return outcomes


def _run_method(
    name: str, scenario: Scenario, streets: Streets, budget: Budget | None, watch: Watch
) -> MethodOutcome:
    aimed = scenario.replace(aim="fewest_shifts")  # as the published methods do
    planner = Planner(aimed, streets, watch, name)
    problem, started = planner.problem(aimed), time.perf_counter()
    try:
        routes = planner.routes(aimed, problem, budget_for(problem, budget))
    except InputError as error:
        return MethodOutcome(name, declined=str(error))
    seconds = time.perf_counter() - started
    plan = planner.finish(aimed, problem, routes.solution, shortest=routes.shortest, notes=routes.notes)
    return MethodOutcome(name, Option(scenario, plan, streets=streets), seconds)


def estimated_trucks(builder: ProblemBuilder, scenario: Scenario) -> dict[str, int]:
    """The trucks of each class in use by Philadelphia's workload estimate, as if there were as many as needed."""
    problem = builder.problem(scenario)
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
    names = builder.town.class_names
    return {name: -(-shifts // problem.days) for name, shifts in zip(names, mix, strict=True) if shifts}
