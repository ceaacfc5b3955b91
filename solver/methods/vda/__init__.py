"""The Vehicle Decomposition Algorithm of Sniezek, Bodin, Levy and Ball, for Philadelphia: cluster, then route."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from solver.methods.annotated import AnnotatedSolution
from solver.methods.vda.balancing import Balancer, goodness
from solver.methods.vda.growing import grow, positions_by_road
from solver.methods.vda.workload import Workload
from solver.model.work import Budget, Progress, Watch
from solver.search.construct import construct, recut_infeasible
from solver.search.problem import Problem
from solver.search.solution import Solution, is_feasible, rank

_MOST_MIXES = 5
#: After a miss, step E raises a class's estimate in such steps until the mix changes.
_RISE = 1.01
_MOST_RISES = 70


class _MixResult(NamedTuple):
    left_over: int  # the load that is not served
    recut: bool
    imbalance: float
    solution: Solution


def vda(
    problem: Problem, budget: Budget, watch: Watch, starts: Sequence[Solution] = (), by_cost: bool = False
) -> Solution:
    """Steps B to E, for each mix of trucks in turn until one is balanced. `by_cost` chooses the mix by cost.

    Step A is the problem's own: a class serves only what it can reach from the depot and leave again.
    """
    if not problem.can_serve.any() or not (workload := Workload(problem)).rows:
        return ()
    positions = positions_by_road(problem)
    tried: dict[tuple[int, ...], _MixResult] = {}
    with ThreadPoolExecutor(budget.workers) as pool:
        balancer = Balancer(problem, workload, positions, pool, watch)
        for iteration in range(_MOST_MIXES):
            watch.report(Progress("Growing and balancing partitions", iteration / _MOST_MIXES))
            mix = workload.mix(by_cost, watch)
            if tuple(mix) in tried or (watch.cancelled and tried):
                break
            partitions = balancer.balance(grow(workload, positions, mix))
            shifts, imbalance = tuple(one.shift for one in partitions), goodness(workload, partitions)
            legal = shifts if is_feasible(shifts) else recut_infeasible(problem, shifts)
            if rank(problem, legal).unserved_tasks:
                legal = min(legal, construct(problem, legal), key=lambda one: rank(problem, one))
            left_over = rank(problem, legal).unserved_load
            tried[tuple(mix)] = _MixResult(left_over, not is_feasible(shifts), imbalance, legal)
            if is_feasible(shifts) and not imbalance:
                break
            too_few = workload.revise(partitions)
            for _ in range(_MOST_RISES if too_few else 0):
                more = workload.mix(by_cost, watch)
                if more != mix and sum(more) >= sum(mix) and tuple(more) not in tried:
                    break
                workload.scale[too_few] *= _RISE
    _, recut, imbalance, best = min(tried.values(), key=lambda one: (one.left_over, one.recut, one.imbalance))
    if recut:
        note = "No mix of trucks kept every partition within the limits, so some were cut in two."
    else:
        note = f"Solution goodness: {np.ceil(imbalance / 3600):,.0f} square minutes, where 0 is balanced."
    return AnnotatedSolution(best, note) if recut or workload.timed else best
