"""A lower bound on driving time, from a linear programme: trucks as a flow over arcs and turns, with cuts."""

import math
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import highspy
import numpy as np
from scipy.sparse import csr_array, vstack

from solver.model.work import Watch
from solver.routing.bounds.cuts import Cuts, broken_cuts, first_cuts
from solver.routing.bounds.demand import Demand
from solver.search.kernels.constants import NEVER

#: A larger town is solved in cells of this size, without the rows that span two. That only weakens the bound.
_CELL_STREETS = 4000
_CUT_ITERATIONS = 4
_DEPOT_ROW = 0


class DrivingBound(NamedTuple):
    """A plan with `n` shifts drives for at least `seconds + per_shift * n`, the quickest way home left out."""

    seconds: float
    per_shift: float


class _Rows(NamedTuple):
    matrix: csr_array
    least: np.ndarray
    most: np.ndarray


class _Cell:
    """The part of the programme that covers one cell of the town, with a solver of its own."""

    def __init__(self, columns: np.ndarray, costs: np.ndarray, least: np.ndarray, most: np.ndarray) -> None:
        self.columns, self.rows = columns, list[int]()
        self.values, self.duals, self.objective = least[columns], np.zeros(0), 0.0
        self._highs, self._changed = highspy.Highs(), True
        self._highs.silent()
        self._highs.setOptionValue("threads", 1)
        self._highs.addVars(len(columns), least[columns], most[columns])
        self._highs.changeColsCost(len(columns), np.arange(len(columns)), costs[columns])

    def add(self, rows: _Rows) -> np.ndarray:
        """Take the rows that lie wholly within the cell, and return which they are."""
        own = rows.matrix[:, self.columns]
        entries = np.diff(own.indptr)
        whole = np.flatnonzero((entries == np.diff(rows.matrix.indptr)) & (entries > 0))
        own = own[whole]
        self._highs.addRows(
            len(whole), rows.least[whole], rows.most[whole], own.nnz, own.indptr, own.indices, own.data
        )
        self._changed |= len(whole) > 0
        return whole

    def solve(self) -> None:
        if self._changed:
            self._highs.run()
        self._changed = False
        if self._highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            solution = self._highs.getSolution()
            self.values, self.duals = np.array(solution.col_value), np.array(solution.row_dual)
            self.objective = self._highs.getObjectiveValue()


def least_driving(demand: Demand, shifts: int, watch: Watch) -> DrivingBound:
    """A bound for any number of shifts, tightest near `shifts`. If cancelled it is weaker, but still valid."""
    arcs = len(demand.drive_s)
    arc_of, costs, least, most, rows = _programme(demand, shifts)
    count = math.ceil(arcs / (2 * _CELL_STREETS))
    cell_of = arc_of // 2 * count // (arcs // 2)
    cells = [_Cell(np.flatnonzero(cell_of == number), costs, least, most) for number in range(count)]
    with_depot = [cell for cell in cells if _DEPOT_ROW in cell.add(rows)]
    cuts: Iterable[Cuts] = first_cuts(demand)
    values = least.copy()

    def solve(cell: _Cell) -> None:
        if not watch.cancelled:
            cell.solve()
            values[cell.columns] = cell.values

    with ThreadPoolExecutor(2) as pool:
        for _ in range(_CUT_ITERATIONS):
            more = _as_rows(list(cuts), len(costs))
            for cell in cells:
                cell.add(more)
            list(pool.map(solve, cells))
            cuts = broken_cuts(demand, values[:arcs])
    # By duality the optimum rises at least this fast with the depot row's right-hand side.
    per_shift = sum(max(float(cell.duals[_DEPOT_ROW]), 0.0) for cell in with_depot if len(cell.duals))
    return DrivingBound(sum(cell.objective for cell in cells) - per_shift * shifts, per_shift)


def _as_rows(cuts: list[Cuts], columns: int) -> _Rows:
    matrix = vstack([cut.arcs for cut in cuts], format="csr")
    matrix.resize((matrix.shape[0], columns))
    least = np.concatenate([cut.least for cut in cuts]).astype(float)
    return _Rows(matrix, least, np.full(len(least), np.inf))


def _programme(demand: Demand, shifts: int) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray, _Rows]:
    """For each column an arc that it lies by, its cost and its bounds; and the rows. The arcs' columns come first."""
    town, roads = demand.town, demand.town.roads
    arcs, landfills, drivable = len(roads.arcs), len(town.landfills), demand.drive_s < NEVER
    # Rows: shifts, trips, each landfill's balance, each arc's inflow and outflow, each street's passes.
    trips, balance = _DEPOT_ROW + 1, 2 + np.arange(landfills)
    inflow = 2 + landfills + roads.arcs
    outflow, passes = inflow + arcs, inflow[0] + 2 * arcs + roads.arcs // 2
    column_arcs: list[np.ndarray] = []
    costs, entries = [], list[tuple[np.ndarray, ...]]()

    def add_columns(arc: np.ndarray, cost: np.ndarray | int, *terms: tuple[np.ndarray | int, int]) -> None:
        columns = sum(map(len, column_arcs)) + np.arange(len(arc))
        column_arcs.append(arc)
        costs.append(np.broadcast_to(cost, len(arc)))
        entries.extend(np.broadcast_arrays(row, columns, sign) for row, sign in terms)

    add_columns(roads.arcs, demand.drive_s * drivable, (inflow, -1), (outflow, -1), (passes, 1))
    before, after = roads.before[demand.turns], roads.after[demand.turns]
    add_columns(before, town.turn_s[demand.turns], (outflow[before], 1), (inflow[after], 1))
    for number, junction in enumerate(town.sites):
        leaving = np.flatnonzero(drivable & (roads.tail == junction))
        if number == landfills:
            add_columns(leaving, 0, (inflow[leaving], 1), (_DEPOT_ROW, 1))
        elif demand.home_s[number] < NEVER:
            arriving, row = np.flatnonzero(drivable & (roads.head == junction)), balance[number]
            add_columns(leaving, 0, (inflow[leaving], 1), (row, -1))
            slower = demand.unload_s[number] - demand.unload_s.min()
            add_columns(arriving, slower, (outflow[arriving], 1), (row, 1), (trips, 1))
            add_columns(arriving[:1], demand.home_s[number] - demand.home_s.min(), (row, -1))

    arc_of = np.concatenate(column_arcs)
    least, most = np.zeros(len(arc_of)), np.full(len(arc_of), np.inf)
    least[:arcs], most[:arcs] = demand.directed, np.where(drivable, np.inf, 0)
    row, column, sign = np.concatenate(entries, axis=1)
    matrix = csr_array((sign.astype(float), (row, column)), (passes[-1] + 1, len(arc_of)))
    lower = np.concatenate(([shifts, demand.trips], np.zeros(landfills + 2 * arcs), demand.passes))
    upper = np.concatenate(([np.inf] * 2, np.zeros(landfills + 2 * arcs), np.full(arcs // 2, np.inf)))
    return arc_of, np.concatenate(costs).astype(float), least, most, _Rows(matrix, lower, upper)
