"""The usual number of iterations for a problem of tours."""

from solver.model.work import Budget
from solver.search.tours.problem import TourProblem

_ITERATIONS_A_VISIT = 1500
_LEAST_ITERATIONS = 600_000
#: An iteration tries every place in every tour, so its time grows with the visits. This limits their product.
_MOST_ITERATIONS_TIMES_VISITS = 1_000_000_000


def budget_for_tours(problem: TourProblem, budget: Budget) -> Budget:
    """Size a budget that names no amount, by the number of visits alone."""
    wanted = max(_ITERATIONS_A_VISIT * problem.visit_count, _LEAST_ITERATIONS)
    return budget.sized(min(wanted, _MOST_ITERATIONS_TIMES_VISITS / max(problem.visit_count, 1)))
