"""A mixed integer programme on HiGHS, built from arrays, that stops on time or when it is cancelled."""

from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import coo_array

from solver.model.work import Watch

_Status = highspy.HighsModelStatus


class ProgrammeResult(NamedTuple):
    values: np.ndarray | None  # the best solution found
    bound: float  # on the objective; infinite if there is no solution
    finished: bool


class IntegerProgramme:
    def __init__(self, watch: Watch) -> None:
        self._highs, self.size, self._watch = highspy.Highs(), 0, watch
        self._highs.silent()
        for option, value in (("threads", 1), ("mip_rel_gap", 0.0)):
            self._highs.setOptionValue(option, value)
        self._highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(watch.cancelled))

    def variables(self, count: int, most: ArrayLike = np.inf, *, whole: bool = True) -> np.ndarray:
        """From 0 up. Returns their numbers."""
        numbers = np.arange(self.size, self.size + count, dtype=np.int32)
        self._highs.addVars(count, np.zeros(count), np.broadcast_to(np.asarray(most, float), count).copy())
        self._highs.changeColsIntegrality(count, numbers, np.full(count, whole, np.uint8))
        self.size += count
        return numbers

    def rows(
        self, rows: ArrayLike, columns: ArrayLike, values: ArrayLike, least: ArrayLike, most: ArrayLike
    ) -> None:
        """Entries are given one by one, and add up. The new rows count from 0, and `least` has one for each."""
        rows, columns, values = (part.ravel() for part in np.broadcast_arrays(rows, columns, values))
        least, most = (np.array(side, float).ravel() for side in np.broadcast_arrays(least, most))
        matrix = coo_array((values.astype(float), (rows, columns)), shape=(len(least), self.size)).tocsr()
        self._highs.addRows(len(least), least, most, matrix.nnz, matrix.indptr, matrix.indices, matrix.data)

    def row(self, *terms: tuple[ArrayLike, ArrayLike], least: float = -np.inf, most: float = np.inf) -> None:
        """Each term is some variables and their factors."""
        self.table(*((0, *term) for term in terms), least=[least], most=most)

    def table(self, *terms: tuple[Any, Any, Any], least: ArrayLike, most: ArrayLike) -> None:
        """Each term is rows, variables and factors."""
        parts = [[part.ravel() for part in np.broadcast_arrays(*term)] for term in terms]
        rows, columns, values = (np.concatenate(part) for part in zip(*parts, strict=True))
        self.rows(rows.astype(int), columns.astype(int), values, least, most)

    def aim(self, variables: ArrayLike, costs: ArrayLike) -> None:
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
        highs = self._highs
        if (seconds is not None and seconds <= 0) or self._watch.cancelled:
            return ProgrammeResult(None, -np.inf, False)
        # The clock of a linear programme runs on from one solve to the next.
        highs.setOptionValue(
            "time_limit", np.inf if seconds is None else seconds + highs.getRunTime() * relaxed
        )
        highs.setOptionValue("mip_max_nodes", nodes or 2**31 - 1)
        highs.setOptionValue("solve_relaxation", relaxed)
        if start is not None:
            highs.setSolution(self.size, np.arange(self.size, dtype=np.int32), np.asarray(start, float))
        highs.run()
        status, info = highs.getModelStatus(), highs.getInfo()
        if status in (_Status.kInfeasible, _Status.kUnboundedOrInfeasible):
            return ProgrammeResult(None, np.inf, True)
        finished = status == _Status.kOptimal
        values = np.array(highs.getSolution().col_value) if info.primal_solution_status == 2 else None
        bound = info.objective_function_value if finished else -np.inf if relaxed else info.mip_dual_bound
        return ProgrammeResult(values, bound, finished)
