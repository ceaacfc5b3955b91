"""Prove a plan optimal with the integer programmes of van der Hurk's lecture: first the fleet, then the time."""

import math
from collections.abc import Sequence
from dataclasses import replace

from solver.methods.annotated import AnnotatedSolution, Proof
from solver.methods.exact.cutting_planes import solve_with_cuts
from solver.methods.exact.model import ExactModel, check_size
from solver.model.errors import InputError
from solver.model.work import Budget, Progress, Watch
from solver.search.default_budget import EXACT_SECONDS
from solver.search.effort import EffortMeter
from solver.search.engine import search
from solver.search.problem import Problem
from solver.search.solution import Solution, load_of, rank, unserved

#: The iterations for each task of the search whose plan the model has to beat.
_START_ITERATIONS = 2_000


def exact(
    problem: Problem, budget: Budget, watch: Watch, starts: Sequence[Solution] = (), flow: bool | None = None
) -> Solution:
    """Use the flow model if a minimum load is asked for, and otherwise the three-index model, unless `flow` says."""
    if not problem.can_serve.any():
        return ()
    check_size(problem)
    share = problem.method_settings.least_load
    clock = EffortMeter(budget.seconds or EXACT_SECONDS, timed=True)
    if share and len(problem.vehicles) > 1:
        raise InputError("The exact method takes a minimum load only with one vehicle class, as in Seixal.")
    flow = bool(share) if flow is None else flow
    iterations = min(_START_ITERATIONS * problem.tasks, max(int(clock.in_iterations(clock.total / 5)), 1))
    best = search(problem, replace(budget, seconds=None, iterations=iterations, threads=1), watch, starts)
    if len(unserved(problem, best)):
        raise InputError(
            "The exact method needs a fleet that can do all the work, and no plan was found that does. "
            "Allow more trucks, or use the search."
        )
    fleet_proven, notes = True, []
    if any(vehicle.cost for vehicle in problem.vehicles):
        watch.report(Progress("Proving the fleet"))
        best, fleet_proven = _cheapest_fleet(problem, best, flow, clock, watch)

    watch.report(Progress("Proving the hours"))
    least = share * load_of(problem, best) / len(best)
    known = best if all(load_of(problem, [shift]) >= least for shift in best) else None
    model = ExactModel(problem, best, watch, flow=flow, least_load=least)
    found, bound = solve_with_cuts(model.for_time(known), known, clock)
    if found is None:
        outcome = "exists" if bound == math.inf else "was found"
        notes.append(f"With this fleet, no plan {outcome} that has the minimum load.")
        model = ExactModel(problem, best, watch, flow=flow)
        found, bound = solve_with_cuts(model.for_time(best), best, clock)
    best = found or best
    time = rank(problem, best).time
    proof = Proof(fleet_proven, min(math.ceil(max(bound, 0) - 1e-4), time) if bound < math.inf else time)
    return AnnotatedSolution(best, *notes, _verdict(proof, time, flow), proof=proof)


def _cheapest_fleet(
    problem: Problem, best: Solution, flow: bool, clock: EffortMeter, watch: Watch
) -> tuple[Solution, bool]:
    """The solution with the cheapest fleet found in half the time left, and whether none is cheaper."""
    half = EffortMeter(clock.left / 2, timed=True)
    while True:
        found, bound = solve_with_cuts(ExactModel(problem, best, watch, flow=flow, cheaper=True), None, half)
        if found is None:
            return best, bound == math.inf
        best = found


def _verdict(proof: Proof, time: int, flow: bool) -> str:
    model = f"The {'flow' if flow else 'three-index'} model"
    if proof.fleet and proof.time == time:
        return f"{model} proves this plan optimal."
    fleet = "proves the fleet" if proof.fleet else "has not ruled out a cheaper fleet"
    gap = math.ceil(10_000 * (1 - proof.time / time)) / 100 if time else 0
    return f"{model} {fleet}. With this fleet, the proven gap in time is {gap:g}%."
