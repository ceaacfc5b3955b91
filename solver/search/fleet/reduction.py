"""Minimise the fleet by route elimination: force all work into a cheaper fleet, and anneal until that is feasible.

Each such trial is given up once its violation of the limits stops falling.
"""

from collections.abc import Container, Sequence

import numpy as np

from solver.search.construct import construct, recut_infeasible
from solver.search.fleet.cheaper_fleets import cheaper_fleets
from solver.search.fleet.smaller_fleet_start import fewer_trips_start, smaller_fleet_start
from solver.search.parallel_annealer import ParallelAnnealer
from solver.search.penalties import Penalties
from solver.search.solution import Fleet, Solution, fleet_of, mean_violation, rank, unserved

# These four are shares of a cycle. A later trial would leave too little of it to polish the result.
_LAST_START, _LAST_END = 0.8, 0.92
_LONGEST_TRIAL = 0.3
_PATIENCE = 0.1  # how long a trial may go without progress
_PROGRESS = 0.7  # a trial makes progress when its violation falls to this share
_MOST_PENALTY_RISE = 3  # it is given up if the penalties rise so many times without progress
_NEARLY_FEASIBLE = 0.002  # with less violation than this, they may rise as much again
_START_FACTOR = 3  # a fleet's trial starts with so many times the search's penalties
_DEADHEAD_GAIN = 0.1  # the share by which deadhead may shrink over a whole cycle
_MOST_FAILED_FLEETS = 3  # in one call of `shrink`
_MOST_FAILED_TRIPS = 2  # in one cycle


class FleetReduction:
    """The trials of one annealing cycle: of cheaper fleets, and of one trip fewer."""

    def __init__(self, annealer: ParallelAnnealer, misses: list[Solution]) -> None:
        """`misses` collects the closest state of each fleet's trial that was nearly feasible."""
        self._misses = misses
        self._annealer, self._problem, self._best = annealer, annealer.problem, annealer.best
        #: For each fleet that failed, the utilisation below which it is worth another trial.
        self._retry_below: dict[Fleet, float] = {}
        self._trips_failed = 0
        self._least_violation = np.inf  # of the latest trial

    def shrink(self, state: Solution) -> Solution:
        """Run trials from this state, and return the state to go on from."""
        problem, best = self._problem, self._best
        best.offer(recut_infeasible(problem, state))
        if any(vehicle.cost for vehicle in problem.vehicles) or len(unserved(problem, best.solution)):
            best.offer(construct(problem, state))
            state = self._drop_shifts(self._unless_beaten(state))
        return self._unless_beaten(self._drop_trips(state))

    def _unless_beaten(self, state: Solution) -> Solution:
        """The best solution instead, if that leads by more than hours."""
        is_beaten = rank(self._problem, state).without_time > self._best.rank.without_time
        return self._best.solution if is_beaten else state

    @property
    def _has_time(self) -> bool:
        return self._annealer.share < _LAST_START and 2 * self._annealer.usual_epoch_share < _LONGEST_TRIAL

    def _drop_shifts(self, state: Solution) -> Solution:
        failed: set[Fleet] = set()
        while self._has_time and len(failed) < _MOST_FAILED_FLEETS:
            if not (choice := self._next_fleet(state, failed)):
                break
            counts, utilisation = choice
            if self._run_trial(smaller_fleet_start(self._annealer, state, counts), counts, new_trips=True):
                state = self._best.solution
            else:
                self._retry_below[counts] = utilisation - _PROGRESS * self._least_violation + 0.005
                failed.add(counts)
        return state

    def _drop_trips(self, state: Solution) -> Solution:
        while self._has_time and self._trips_failed < _MOST_FAILED_TRIPS:
            if (trial := fewer_trips_start(self._annealer, state)) is None:
                break
            if not self._run_trial(trial, fleet_of(self._problem, trial), new_trips=False):
                self._trips_failed += 1
                break
            state = self._best.solution
        return state

    def _next_fleet(self, state: Solution, just_failed: Container[Fleet]) -> tuple[Fleet, float] | None:
        """The most promising cheaper fleet that is no part of one that failed, and its utilisation."""
        shrinkage, failed = 1 + _DEADHEAD_GAIN * (1 - self._annealer.share), []
        for counts, utilisation in cheaper_fleets(self._problem, self._best.solution, state, shrinkage):
            if counts in just_failed or utilisation >= self._retry_below.get(counts, np.inf):
                failed.append(counts)
            elif not any(np.less_equal(counts, larger).all() for larger in failed):
                return counts, utilisation
        return None

    def _run_trial(self, trial: Solution | None, allowed: Sequence[int], new_trips: bool) -> bool:
        """Anneal the trial until it is the best solution or makes no more progress. Returns whether it succeeded."""
        problem, annealer, best = self._problem, self._annealer, self._best
        self._least_violation = np.inf
        if trial is None:
            return False
        before, aim = best.rank, rank(problem, trial).without_time
        start = progress_at = annealer.share
        weights = progress_weights = annealer.weights

        def succeeded() -> bool:
            return best.rank < before and best.rank.without_time <= aim

        if new_trips:
            # Under the usual penalties a new fleet would spend most of its trial waiting for them to rise.
            progress_weights = annealer.weights = Penalties(*(_START_FACTOR * weight for weight in weights))
        closest, state, end = trial, trial, min(start + _LONGEST_TRIAL, _LAST_END)
        for state in annealer.epochs(trial, end, allowed, lenient=False, new_trips=new_trips):
            if (violation := mean_violation(problem, state)) < _PROGRESS * self._least_violation:
                self._least_violation, closest = violation, state
                progress_at, progress_weights = annealer.share, annealer.weights
            dearest = _MOST_PENALTY_RISE ** (1 if self._least_violation > _NEARLY_FEASIBLE else 2)
            too_dear = np.divide(annealer.weights, progress_weights).max() > dearest
            if succeeded() or too_dear or annealer.share - progress_at > _PATIENCE:
                break
        best.offer(recut_infeasible(problem, state))
        if new_trips and self._least_violation <= _NEARLY_FEASIBLE and not succeeded():
            self._misses.append(closest)
        # A new fleet is left contorted by the high penalties, and needs the heat that it began with to settle.
        if new_trips or not succeeded():
            annealer.schedule.rewind(start)
            annealer.weights = weights
        return succeeded()
