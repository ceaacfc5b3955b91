"""Path scanning (Golden, DeArmon and Baker, 1983), as Santos, Coutinho-Rodrigues and Current adapt it to Coimbra."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from solver.methods.annotated import AnnotatedSolution
from solver.methods.greedy import TruckState, build_greedily
from solver.model.work import Budget, Progress, Watch
from solver.search.problem import Problem
from solver.search.solution import Solution, rank

#: In Coimbra's numbering. Each picks among the nearest tasks that fit.
RULES = {
    1: "the most waste for its length",
    2: "the least waste for its length",
    3: "the one that ends nearest to a landfill",
    4: "the one that ends farthest from a landfill",
    5: "away from the landfill until half full, then towards it",
}


def path_scanning(
    problem: Problem,
    budget: Budget,
    watch: Watch,
    starts: Sequence[Solution] = (),
    rules: Sequence[int] = (*RULES,),
) -> Solution:
    """The best of one run with each rule."""
    found = {}
    for done, rule in enumerate(rules):
        watch.report(Progress("Path scanning", done / len(rules)))
        found[rule] = build_greedily(problem, partial(choose, problem, rule), watch, looks_further=True)
    best = min(found, key=lambda rule: rank(problem, found[rule]))
    return AnnotatedSolution(found[best], f"Path scanning used rule {best}: {RULES[best]}.")


def choose(problem: Problem, rule: int, modes: np.ndarray, truck: TruckState) -> int:
    """The mode that one of `RULES` picks among those that are equally near."""
    vehicle = problem.vehicles[truck.vehicle]
    if rule == 5:
        rule = 4 if 2 * truck.load < vehicle.payload else 3
    if rule <= 2:
        loads = np.maximum(problem.loads[problem.task_of[modes]], 1e-9)
        score = problem.passing[truck.vehicle, modes] / loads
    else:
        score = problem.travel.to_site[vehicle.network, modes, :-1].min(axis=1)
    return int(modes[score.argmin() if rule in (1, 3) else score.argmax()])
