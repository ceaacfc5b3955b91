"""Step B of vehicle decomposition: choose the fleet by the preference list, or by cost (the paper's section 11.5)."""

import math
from collections.abc import Sequence

import numpy as np

from solver.methods.integer_programme import IntegerProgramme
from solver.model.work import Watch

_EPSILON = 1e-9


def remaining_row(row: np.ndarray, column: int, shifts: float) -> np.ndarray:
    """A row of the workload matrix once so many shifts of one column work on it. Below 0, they have time to spare."""
    with np.errstate(invalid="ignore"):
        return np.where(np.isfinite(row), row * (1 - shifts / row[column]), np.inf)


def mix_by_preference(matrix: np.ndarray, counts: Sequence[int]) -> list[int]:
    """Shifts for each entry of the list. `matrix` is [row, entry], and infinite where the class may not serve.

    Where the list runs out, the paper stops. Here the mix is all there is, and the rest stays unserved.
    """
    mix, spare = [0] * len(counts), np.zeros(len(counts))
    for whole in matrix:
        row = whole
        for take_more in (False, True):  # time that earlier rows left over is used first
            for entry in np.flatnonzero(np.isfinite(whole)).tolist():
                if row[entry] > _EPSILON:
                    wanted = math.ceil(row[entry] - _EPSILON) if take_more else 0
                    more = min(wanted, counts[entry] - mix[entry])
                    used = min(spare[entry] + more, row[entry])
                    mix[entry] += more
                    spare[entry] += more - used
                    row = remaining_row(row, entry, used)
    return mix


def mix_by_cost(
    matrix: np.ndarray, counts: Sequence[int], costs: Sequence[float], fees: np.ndarray, watch: Watch
) -> list[int]:
    """The least cost of shifts plus landfill fees, which are [row, entry] for the whole of a row's work."""
    programme, able = IntegerProgramme(watch), np.isfinite(matrix)
    shifts = programme.add_variables(len(counts), counts)
    shares = programme.add_variables(matrix.size, able.ravel(), whole=False).reshape(matrix.shape)
    rows, entries = np.indices(matrix.shape)
    programme.add_rows((rows, shares, 1), least=np.ones(len(matrix)), most=1)
    programme.add_rows(
        (entries, shares, np.where(able, matrix, 0)),
        (np.arange(len(counts)), shifts, -1),
        least=[-np.inf] * len(counts),
        most=0,
    )
    # Of two entries that cost the same, the earlier is preferred.
    programme.minimise([*shifts, *shares.ravel()], [*(costs + 1e-3 * np.arange(len(counts))), *fees.ravel()])
    if (values := programme.solve(None).values) is None:
        return mix_by_preference(matrix, counts)
    return np.rint(values[shifts]).astype(int).tolist()
