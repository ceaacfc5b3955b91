"""The usual amount of work for a problem of tours."""

from solver.model.work import Budget
from solver.search.tours.problem import Visits

#: In iterations: for each visit, and the least and the most for a problem.
_A_VISIT, _LEAST, _MOST = 1500, 600_000, 6_000_000


def budget_for_tours(problem: Visits, budget: Budget) -> Budget:
    """If it names no amount, work that depends on the number of visits alone."""
    visits = sum(own[0].bit_count() for own in problem.patterns)
    return budget.sized(min(max(_A_VISIT * visits, _LEAST), _MOST))
