"""The Vehicle Decomposition Algorithm of Sniezek, Bodin, Levy and Ball, for Philadelphia."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from solver.methods.annotated import AnnotatedSolution
from solver.methods.vda.balancing import Balancer, goodness
from solver.methods.vda.growing import grow, task_positions
from solver.methods.vda.workload import Workload
from solver.model.work import Budget, Progress, Watch
from solver.search.construct import construct, recut_infeasible
from solver.search.problem import Problem
from solver.search.solution import Solution, is_feasible, rank

_ITERATIONS = 5
#: After a miss, step E raises a class's estimate in such steps until the mix changes.
_RISE, _MOST_RISES = 1.01, 70


def vda(
    problem: Problem, budget: Budget, watch: Watch, starts: Sequence[Solution] = (), by_cost: bool = False
) -> Solution:
    """Step A is the problem's own: a class serves only what it can reach from the depot and leave again."""
    if not problem.can_serve.any() or not (work := Workload(problem)).rows:
        return ()
    positions = task_positions(problem)
    tried: dict[tuple[int, ...], tuple[tuple[float, ...], Solution]] = {}
    with ThreadPoolExecutor(budget.workers) as pool:
        balancer = Balancer(problem, work, positions, pool, watch)
        for iteration in range(_ITERATIONS):
            watch.report(Progress("Growing and balancing partitions", iteration / _ITERATIONS))
            mix = work.mix(by_cost, watch)
            if tuple(mix) in tried or (watch.cancelled and tried):
                break
            partitions = balancer.balance(grow(work, positions, mix))
            shifts, measure = tuple(one.shift for one in partitions), goodness(work, partitions)
            legal = shifts if is_feasible(shifts) else recut_infeasible(problem, shifts)
            if rank(problem, legal).unserved_tasks:
                legal = min(legal, construct(problem, legal), key=lambda one: rank(problem, one))
            tried[tuple(mix)] = (rank(problem, legal).unserved_load, not is_feasible(shifts), measure), legal
            if is_feasible(shifts) and not measure:
                break
            short = work.revise(partitions)
            for _ in range(_MOST_RISES if short else 0):
                if (
                    (more := work.mix(by_cost, watch)) != mix
                    and sum(more) >= sum(mix)
                    and tuple(more) not in tried
                ):
                    break
                work.scale[short] *= _RISE
    (_, recut, measure), best = min(tried.values(), key=lambda one: one[0])
    if recut:
        return AnnotatedSolution(
            best, "No mix of trucks kept every partition within the limits, so some were cut in two."
        )
    if not work.timed:
        return best
    return AnnotatedSolution(
        best, f"Solution goodness: {np.ceil(measure / 3600):,.0f} square minutes, where 0 is balanced."
    )
