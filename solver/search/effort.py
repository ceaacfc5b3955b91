"""Measure how much of a budget is spent: in seconds on the clock, or in iterations so that a run can be repeated."""

import time

from solver.model.work import Budget

#: Roughly what one thread does in a second. It only sizes the stages of a search.
ITERATIONS_PER_SECOND = 100_000
#: The usual work of a search that nothing has sized to its town.
USUAL_ITERATIONS = 1_500_000


class EffortMeter:
    """Counts down a `total`, which is in seconds if `timed`, and otherwise in iterations of each thread."""

    def __init__(self, total: float, timed: bool) -> None:
        self.total, self.timed = max(total, 1e-9), timed
        self._started = time.perf_counter()
        self._counted = 0.0

    @classmethod
    def of(cls, budget: Budget) -> "EffortMeter":
        if budget.seconds:
            return cls(budget.seconds, timed=True)
        return cls((budget.iterations or budget.effort * USUAL_ITERATIONS) / budget.workers, timed=False)

    @property
    def spent(self) -> float:
        return time.perf_counter() - self._started if self.timed else self._counted

    @property
    def left(self) -> float:
        return max(self.total - self.spent, 0.0)

    @property
    def share(self) -> float:
        return min(self.spent / self.total, 1.0)

    def count(self, iterations: float) -> None:
        self._counted += iterations

    def in_iterations(self, amount: float) -> float:
        return amount * ITERATIONS_PER_SECOND if self.timed else amount

    def from_iterations(self, iterations: float) -> float:
        return iterations / ITERATIONS_PER_SECOND if self.timed else iterations
