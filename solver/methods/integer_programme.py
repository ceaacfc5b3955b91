"""A mixed integer programme on HiGHS, built from arrays, that stops on time or when it is cancelled."""

from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import coo_array

from solver.model.work import Watch

_Status = highspy.HighsModelStatus


class ProgrammeResult(NamedTuple):
    """The outcome of one solve."""

    values: np.ndarray | None  # the best solution found
    bound: float  # on the objective; infinite if there is no solution
    finished: bool  # proven optimal or infeasible


class IntegerProgramme:
    """A minimisation that can be solved again after more rows are added."""

    def __init__(self, watch: Watch) -> None:
        self._highs, self.size, self._watch = highspy.Highs(), 0, watch
        self._highs.silent()
        self._highs.setOptionValue("threads", 1)
        self._highs.setOptionValue("mip_rel_gap", 0.0)
        self._highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(watch.cancelled))

    def add_variables(self, count: int, most: ArrayLike = np.inf, *, whole: bool = True) -> np.ndarray:
        """Add so many variables, each from 0 to `most`, and return their numbers."""
        numbers = np.arange(self.size, self.size + count, dtype=np.int32)
        self._highs.addVars(count, np.zeros(count), np.broadcast_to(np.asarray(most, float), count).copy())
        self._highs.changeColsIntegrality(count, numbers, np.full(count, whole, np.uint8))
        self.size += count
        return numbers

    def add_row(
        self, *terms: tuple[ArrayLike, ArrayLike], least: float = -np.inf, most: float = np.inf
    ) -> None:
        """Add one row. Each term is some variables and their factors."""
        self.add_rows(*((0, *term) for term in terms), least=[least], most=most)

    def add_rows(self, *terms: tuple[Any, Any, Any], least: ArrayLike, most: ArrayLike) -> None:
        """Add a row for each element of `least`. Each term is rows, which count from 0, variables and factors.

        Entries for the same row and variable add up.
        """
        parts = [[part.ravel() for part in np.broadcast_arrays(*term)] for term in terms]
        rows, columns, values = (np.concatenate(part) for part in zip(*parts, strict=True))
        least, most = (np.array(side, float).ravel() for side in np.broadcast_arrays(least, most))
        entries = values.astype(float), (rows.astype(int), columns.astype(int))
        matrix = coo_array(entries, shape=(len(least), self.size)).tocsr()
        self._highs.addRows(len(least), least, most, matrix.nnz, matrix.indptr, matrix.indices, matrix.data)

    def minimise(self, variables: ArrayLike, costs: ArrayLike) -> None:
        every = np.bincount(np.ravel(variables), np.ravel(costs).astype(float), self.size)
        self._highs.changeColsCost(self.size, np.arange(self.size, dtype=np.int32), every.astype(float))

    def solve(
        self,
        seconds: float | None,
        *,
        start: ArrayLike | None = None,
        nodes: int | None = None,
        relaxed: bool = False,
    ) -> ProgrammeResult:
        """Solve within `seconds` and `nodes`, from the values `start`. `relaxed` solves the linear relaxation."""
        highs = self._highs
        if (seconds is not None and seconds <= 0) or self._watch.cancelled:
            return ProgrammeResult(None, -np.inf, False)
        # The clock of a linear programme runs on from one solve to the next.
        already = highs.getRunTime() if relaxed else 0
        highs.setOptionValue("time_limit", np.inf if seconds is None else seconds + already)
        highs.setOptionValue("mip_max_nodes", nodes or 2**31 - 1)
        highs.setOptionValue("solve_relaxation", relaxed)
        if start is not None:
            highs.setSolution(self.size, np.arange(self.size, dtype=np.int32), np.asarray(start, float))
        highs.run()
        status, info = highs.getModelStatus(), highs.getInfo()
        if status in (_Status.kInfeasible, _Status.kUnboundedOrInfeasible):
            return ProgrammeResult(None, np.inf, True)
        finished = status == _Status.kOptimal
        has_solution = info.primal_solution_status == highspy.kSolutionStatusFeasible
        values = np.array(highs.getSolution().col_value) if has_solution else None
        bound = info.objective_function_value if finished else -np.inf if relaxed else info.mip_dual_bound
        return ProgrammeResult(values, bound, finished)
