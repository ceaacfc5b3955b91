"""How much work a search does when its budget names neither seconds nor iterations. It follows the problem's size."""

from solver.model.work import USUAL_THREADS, Budget
from solver.search.fleet.attempts import UNSHAPED_SPEEDUP
from solver.search.problem import Problem
from solver.search.tours.problem import TourProblem

#: The exact method alone runs on the clock. A limit on nodes would not bound its relaxations and cuts.
EXACT_SECONDS = 60


def budget_for(problem: Problem, budget: Budget | None, plans: float = 1) -> Budget:
    """Fill in the work for so many plans of a town.

    It grows with a power of the tasks, and in a city in proportion to them. A city also gets twice the threads.
    """
    iterations = max(17_000 * problem.tasks**0.35, 40 * problem.tasks)
    iterations *= plans * (1 if problem.prices else UNSHAPED_SPEEDUP)
    threads = USUAL_THREADS if problem.tasks < 20_000 else 2 * USUAL_THREADS
    return (budget or Budget()).sized(iterations, threads)


def budget_for_instance(problem: Problem, budget: Budget) -> Budget:
    """Fill in the work for a benchmark instance: much for each task up to a cap, and less for each beyond it."""
    return budget.sized(max(min(20_000 * problem.tasks, 1_600_000), 800 * problem.tasks))


def budget_for_tours(problem: TourProblem, budget: Budget) -> Budget:
    """Fill in the work for containers or barges.

    An iteration tries every place in every tour, so its time grows with the visits. Their product is capped.
    """
    iterations = max(1500 * problem.visit_count, 600_000)
    return budget.sized(min(iterations, 1_000_000_000 / max(problem.visit_count, 1)))
