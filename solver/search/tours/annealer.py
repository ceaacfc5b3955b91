"""Anneal tours on one thread: load them into the kernels' arrays, and adapt the penalties on broken limits."""

import math

import numpy as np

from solver.model.work import Watch
from solver.search.effort import EffortMeter
from solver.search.kernels.tours.anneal import anneal
from solver.search.kernels.tours.state import BEST, NOW, OPTION, PARAMS, TOUR, TourState
from solver.search.tours.problem import Tour, TourProblem, Tours

_NEIGHBOURS = 100
#: The iterations between two changes of the temperature and the weights.
_SLICE = 200
#: The share of the time for which each limit may be broken.
_BROKEN_SHARE = 0.5
#: The factor by which its weight follows that, and a further one until the limits have all held once.
_STEP = 1.03
_LEAP = 1.15


class TourAnnealer:
    """Simulated annealing of tours by SISR ruin and recreate. `slots` is the most tours on one day."""

    def __init__(self, problem: TourProblem, slots: int, seed: int, watch: Watch) -> None:
        self._problem, self._watch, sites, days = problem, watch, problem.sites, problem.days
        times, tours = np.ascontiguousarray(problem.times, float), days * slots
        apart = times[:sites, :sites] + times[:sites, :sites].T
        np.fill_diagonal(apart, -1)
        near = np.argsort(apart, axis=1, kind="stable")[:, :_NEIGHBOURS].astype(np.int32)
        width = 2 * sites + 4 + (4 * problem.full_loads if problem.split and not problem.one_trip else 0)
        self._state = TourState(
            times, problem.service.astype(float), problem.loads.astype(float),
            np.cumsum([0, *map(len, problem.patterns)]), np.concatenate(problem.patterns).astype(np.int64), near,
            problem.closes.astype(float), problem.capacity.astype(float), problem.limit.astype(float),
            np.ascontiguousarray(problem.along, float), np.ascontiguousarray(problem.tide, float),
            np.zeros((3, tours, width), np.int32), np.zeros((3, tours, width)), np.zeros((3, tours), TOUR),
            np.zeros((2, sites), np.int64), np.zeros((sites, tours), np.int16),
            np.zeros(tours, np.int64), np.zeros((3, tours), np.int8), np.zeros(sites, np.int64), np.full(sites, -1.0),
            np.zeros(2 * slots + width, OPTION), np.zeros(days, OPTION), np.zeros(1, PARAMS),
        )  # fmt: skip
        self._params = params = self._state.params[0]
        params["random"], params["slots"] = seed, slots
        for name in ("one_trip", "split", "tour_cost", "per_load"):
            params[name] = getattr(problem, name)
        nearby = float(np.take_along_axis(apart, near[:, 1:11], axis=1).mean() / 2) if sites > 1 else 1.0
        #: The size of a typical change.
        self._scale = max(nearby, 1e-3 * float(np.median(times[:sites, sites])), 1e-9)
        round_trip = float(np.median(times[:sites, sites] + times[sites, :sites]) + problem.service[sites])
        load = max(float(np.minimum(problem.loads, problem.capacity.max()).mean()), 1e-9)
        self._usual = {"overload_weight": max(round_trip, self._scale) / load, "late_weight": 10.0}

    def load(self, tours: Tours, vehicles: int, *, strict: bool = False) -> None:
        """Complete these tours with so many vehicles a day. The shortest of the others are emptied."""
        state, params, problem = self._state, self._params, self._problem
        state.tours[:], state.visits[:], state.days[:] = 0, 0, 0
        used = [0] * problem.days
        for day, stops, amounts in sorted(tours, key=lambda tour: -len(tour.stops)):
            tour, used[day] = day * params["slots"] + used[day], used[day] + 1
            state.stops[NOW, tour, : len(stops)], state.amounts[NOW, tour, : len(stops)] = stops, amounts
            state.tours[NOW, tour]["length"] = len(stops)
            sites = [stop for stop in stops if stop < problem.sites]
            np.add.at(state.visits, (sites, tour), 1)
            state.days[NOW, sites] |= 1 << day
        params["vehicles"], params["best_cost"], params["temperature"] = vehicles, math.inf, 0
        if problem.may_skip:
            params["skip_weight"] = 10 * problem.days * (problem.limit.max() + problem.tour_cost)
        for weight, usual in self._usual.items():
            params[weight] = 1e9 * usual if strict or problem.may_skip else usual
        anneal(state, 1, True)

    def run(self, effort: EffortMeter, hot: float, cold: float, *, until_it_fits: bool = False) -> None:
        """Cool from one temperature to the other. They are multiples of the size of a typical change."""
        params = self._params
        while effort.left and not self._watch.cancelled and not (until_it_fits and self._has_fitted):
            iterations = _SLICE if effort.timed else math.ceil(min(_SLICE, effort.total / 40, effort.left))
            params["temperature"] = self._scale * hot * (cold / hot) ** effort.share
            params["overloaded"] = params["overdue"] = 0
            anneal(self._state, iterations, False)
            effort.count(iterations)
            if not self._problem.may_skip:
                self._adapt("overload_weight", params["overloaded"], iterations)
                self._adapt("late_weight", params["overdue"], iterations)

    def _adapt(self, weight: str, broken: int, iterations: int) -> None:
        step, usual = _STEP if broken > _BROKEN_SHARE * iterations else 1 / _STEP, self._usual[weight]
        if broken == iterations and not self._has_fitted:
            step *= _LEAP
        self._params[weight] = np.clip(self._params[weight] * step, 1e-3 * usual, 1e3 * usual)

    @property
    def _has_fitted(self) -> bool:
        return self._params["best_cost"] < math.inf

    @property
    def best(self) -> Tours | None:
        """The best tours since `load`; None if the limits have never all held."""
        if not self._has_fitted:
            return None
        state, slots, tours = self._state, int(self._params["slots"]), []
        for tour in np.flatnonzero(state.tours[BEST]["length"]).tolist():
            stops = state.stops[BEST, tour, : state.tours[BEST, tour]["length"]]
            amounts = np.where(stops < self._problem.sites, state.amounts[BEST, tour, : len(stops)], 0)
            tours.append(Tour(tour // slots, tuple(stops.tolist()), tuple(amounts.tolist())))
        return tuple(tours)
