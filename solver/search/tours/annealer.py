"""Tours, loaded into the kernels' arrays for one thread to improve."""

import math

import numpy as np

from solver.model.work import Watch
from solver.search.effort import EffortMeter
from solver.search.kernels.tours import state
from solver.search.kernels.tours.anneal import anneal
from solver.search.kernels.tours.state import BEST, NOW, TourWork
from solver.search.tours.problem import Tour, TourProblem, Tours

_NEIGHBOURS, _SLICE = 100, 200
#: The share of the time for which each limit may be broken, and the step by which its price follows that.
_BROKEN, _STEP = 0.5, 1.03
#: The price rises this much faster until the limits have all held once.
_LEAP = 1.15


class TourAnnealer:
    def __init__(self, problem: TourProblem, slots: int, seed: int, watch: Watch) -> None:
        """`slots` is the most tours on one day."""
        self._problem, self._watch, sites, days = problem, watch, problem.sites, problem.days
        times, tours = np.ascontiguousarray(problem.times, float), days * slots
        apart = times[:sites, :sites] + times[:sites, :sites].T
        np.fill_diagonal(apart, -1)
        near = np.argsort(apart, axis=1, kind="stable")[:, :_NEIGHBOURS].astype(np.int32)
        trips = math.ceil(problem.loads.sum() / problem.capacity.min())
        width = 2 * sites + 4 + 4 * trips * (problem.split and not problem.one_trip)
        self._work = work = TourWork(
            times, problem.service.astype(float), problem.loads.astype(float),
            np.cumsum([0, *map(len, problem.patterns)]), np.concatenate(problem.patterns).astype(np.int64), near,
            problem.closes.astype(float), problem.capacity.astype(float), problem.limit.astype(float),
            np.ascontiguousarray(problem.along, float), np.ascontiguousarray(problem.tide, float),
            np.zeros((3, tours, width), np.int32), np.zeros((3, tours, width)), np.zeros((3, tours), state.TOUR),
            np.zeros((2, sites), np.int64), np.zeros((sites, tours), np.int16),
            np.zeros(tours, np.int64), np.zeros((3, tours), np.int8), np.zeros(sites, np.int64), np.full(sites, -1.0),
            np.zeros(2 * slots + width, state.OPTION), np.zeros(days, state.OPTION), np.zeros(1, state.DIALS),
        )  # fmt: skip
        self._dials = dials = work.dials[0]
        dials["random"], dials["slots"], dials["one_trip"], dials["split"] = (
            seed,
            slots,
            problem.one_trip,
            problem.split,
        )
        dials["tour_cost"], dials["per_load"] = problem.tour_cost, problem.per_load
        #: The size of a typical change.
        self.scale = float(np.take_along_axis(apart, near[:, 1:11], axis=1).mean() / 2) if sites > 1 else 1.0
        self.scale = max(self.scale, 1e-3 * float(np.median(times[:sites, sites])), 1e-9)
        round_trip = float(np.median(times[:sites, sites] + times[sites, :sites]) + problem.service[sites])
        self._usual = (
            max(round_trip, self.scale)
            / max(float(np.minimum(problem.loads, problem.capacity.max()).mean()), 1e-9),
            10.0,
        )

    def load(self, tours: Tours, vehicles: int, *, strict: bool = False) -> None:
        """Complete these tours with so many vehicles a day. The shortest of the others are emptied."""
        work, dials, problem = self._work, self._dials, self._problem
        work.tours[:], work.holds[:], work.days[:] = 0, 0, 0
        used = [0] * problem.days
        for day, stops, amounts in sorted(tours, key=lambda tour: -len(tour.stops)):
            tour, used[day] = day * dials["slots"] + used[day], used[day] + 1
            work.stops[NOW, tour, : len(stops)], work.amounts[NOW, tour, : len(stops)] = stops, amounts
            work.tours[NOW, tour]["length"], sites = (
                len(stops),
                [stop for stop in stops if stop < problem.sites],
            )
            np.add.at(work.holds, (sites, tour), 1)
            work.days[NOW, sites] |= 1 << day
        dials["vehicles"], dials["best_cost"], dials["temperature"] = vehicles, math.inf, 0
        dials["absent_weight"] = (
            10 * problem.days * (problem.limit.max() + problem.tour_cost) if problem.may_skip else 0
        )
        hard = strict or problem.may_skip
        dials["overload_weight"], dials["late_weight"] = (
            1e9 * weight if hard else weight for weight in self._usual
        )
        anneal(work, 1, True)

    def run(self, effort: EffortMeter, hot: float, cold: float, *, until_it_fits: bool = False) -> None:
        """Temperatures are multiples of `scale`."""
        dials, problem = self._dials, self._problem
        while (
            effort.left
            and not self._watch.cancelled
            and not (until_it_fits and dials["best_cost"] < math.inf)
        ):
            iterations = _SLICE if effort.timed else math.ceil(min(_SLICE, effort.total / 40, effort.left))
            dials["temperature"], dials["overloaded"], dials["overdue"] = (
                self.scale * hot * (cold / hot) ** effort.share,
                0,
                0,
            )
            anneal(self._work, iterations, False)
            effort.count(iterations)
            for key, count, usual in zip(
                ("overload_weight", "late_weight"), ("overloaded", "overdue"), self._usual, strict=True
            ):
                if not problem.may_skip:
                    step = _STEP if dials[count] > _BROKEN * iterations else 1 / _STEP
                    step *= _LEAP if dials[count] == iterations and dials["best_cost"] == math.inf else 1
                    dials[key] = np.clip(dials[key] * step, 1e-3 * usual, 1e3 * usual)

    @property
    def best(self) -> Tours | None:
        """Since `load`; None if the limits have never all held."""
        return self._read(BEST) if self._dials["best_cost"] < math.inf else None

    def _read(self, layer: int) -> Tours:
        work, tours = self._work, []
        for tour in np.flatnonzero(work.tours[layer]["length"]).tolist():
            stops = work.stops[layer, tour, : work.tours[layer, tour]["length"]]
            amounts = np.where(stops < self._problem.sites, work.amounts[layer, tour, : len(stops)], 0)
            tours.append(
                Tour(tour // int(self._dials["slots"]), tuple(stops.tolist()), tuple(amounts.tolist()))
            )
        return tuple(tours)
