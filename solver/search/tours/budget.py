"""The usual amount of work for a problem of tours."""

from solver.model.work import Budget
from solver.search.tours.problem import TourProblem

#: In iterations: for each visit, and the least for a small problem.
_A_VISIT, _LEAST = 1500, 600_000
#: An iteration tries every place in every tour, so its time grows with the visits. This limits their product.
_MOST_ITERATIONS_TIMES_VISITS = 1_000_000_000


def budget_for_tours(problem: TourProblem, budget: Budget) -> Budget:
    """If it names no amount, work that depends on the number of visits alone."""
    visits = sum(own[0].bit_count() for own in problem.patterns)
    wanted = max(_A_VISIT * visits, _LEAST)
    return budget.sized(min(wanted, _MOST_ITERATIONS_TIMES_VISITS / max(visits, 1)))
