"""Solve a benchmark instance and check the answer, for `kerbline bench`."""

import time
from pathlib import Path
from typing import Any

from solver.bench.check import check_routes
from solver.bench.node_routing import NodeInstance, solve_node_instance
from solver.bench.problem import build_problem, routes_of
from solver.bench.reading import read_any
from solver.methods import find_method
from solver.methods.annotated import annotated
from solver.model.errors import CheckError
from solver.model.work import Budget, Watch
from solver.search.default_budget import budget_for_instance
from solver.search.solution import unserved
from solver.search.warm_up import warm_up


def run_bench(
    path: Path, budget: Budget, watch: Watch | None = None, method: str = "search"
) -> dict[str, Any]:
    """The content of bench's FILE.json. Its `seconds` is the wall time of solving, travel times included."""
    if isinstance(instance := read_any(path), NodeInstance):
        return solve_node_instance(instance, budget, watch or Watch(), method)
    solve = find_method(method)
    warm_up()
    started = time.perf_counter()
    problem = build_problem(instance)
    solution = solve(problem, budget_for_instance(problem, budget), watch or Watch())
    seconds = time.perf_counter() - started
    if instance.most_vehicles is not None and (left := len(unserved(problem, solution))):
        raise CheckError(
            f"No routes were found that fit the limit of {instance.most_vehicles} vehicles: {left} of "
            f"{problem.tasks} tasks are left over. Allow more time or more vehicles."
        )
    routes = routes_of(instance, solution)
    cost, claimed = check_routes(instance, routes), sum(shift.time for shift in solution)
    # Among turn costs the checker enters each required node by the best arc, which a method may have missed.
    if cost > claimed or (cost < claimed and instance.turns is None):
        raise CheckError(f"The method says that its routes cost {claimed}, but they cost {cost}.")
    answer: dict[str, Any] = {"cost": cost, "vehicles": len(routes), "seconds": round(seconds, 3)}
    if proof := annotated(solution).proof:
        answer |= {"lower_bound": min(proof.time, cost), "optimal": proof.fleet and proof.time >= cost}
    return answer | {"routes": routes}
