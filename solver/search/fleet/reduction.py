"""Fewest shifts: take a cheaper fleet with its limits broken, and anneal until they hold or hope is gone."""

from collections.abc import Container, Sequence

import numpy as np

from solver.search.construct import construct, recut_infeasible
from solver.search.fleet.cheaper_fleets import cheaper_fleets
from solver.search.fleet.smaller_fleet_start import fewer_trips_start, smaller_fleet_start
from solver.search.parallel_annealer import ParallelAnnealer
from solver.search.penalties import Penalties
from solver.search.solution import Fleet, Solution, fleet_of, mean_violation, rank, unserved

# These four are shares of a cycle. A later trial would leave too little to polish its result.
_LAST_START, _LAST_END = 0.8, 0.92
_LONGEST_TRIAL, _PATIENCE = 0.3, 0.1
#: A trial gets closer when its excess falls to this share, and is given up if the weights rise so many times first.
_CLOSER, _DEARER = 0.7, 3
#: A trial with less excess than this may see its weights rise as much again.
_NEARLY = 0.002
#: A fleet's trial starts with weights so many times the search's.
_FIRM = 3
#: By what share deadhead may shrink over a whole cycle.
_HOPE = 0.1
_FAILURES_A_PAUSE = 3
_FAILED_TRIPS_A_CYCLE = 2


class FleetReduction:
    """The trials of one cycle."""

    def __init__(self, cooling: ParallelAnnealer, misses: list[Solution]) -> None:
        """`misses` gets the closest state of each fleet's trial that nearly held."""
        self._misses = misses
        self._cooling, self._problem, self._best = cooling, cooling.problem, cooling.best
        #: For each fleet that failed, the strain below which it is worth another trial.
        self._retry_below: dict[Fleet, float] = {}
        self._trips_failed = 0
        self._least_excess = np.inf  # of the latest trial

    def shrink(self, state: Solution) -> Solution:
        """The state to go on from: a trial's if it succeeded, else the one given."""
        problem, best = self._problem, self._best
        best.offer(recut_infeasible(problem, state))
        if any(vehicle.cost for vehicle in problem.vehicles) or len(unserved(problem, best.solution)):
            best.offer(construct(problem, state))
            state = self._drop_shifts(self._unless_beaten(state))
        return self._unless_beaten(self._drop_trips(state))

    def _unless_beaten(self, state: Solution) -> Solution:
        """The best solution instead, if that leads by more than hours."""
        return self._best.solution if rank(self._problem, state)[:-1] > self._best.rank[:-1] else state

    @property
    def _has_time(self) -> bool:
        return self._cooling.share < _LAST_START and 2 * self._cooling.usual_round_share < _LONGEST_TRIAL

    def _drop_shifts(self, state: Solution) -> Solution:
        failed: set[Fleet] = set()
        while self._has_time and len(failed) < _FAILURES_A_PAUSE and (choice := self._next(state, failed)):
            counts, strain = choice
            if self._holds(smaller_fleet_start(self._cooling, state, counts), counts, new_trips=True):
                state = self._best.solution
            else:
                self._retry_below[counts] = strain - _CLOSER * self._least_excess + 0.005
                failed.add(counts)
        return state

    def _drop_trips(self, state: Solution) -> Solution:
        while self._has_time and self._trips_failed < _FAILED_TRIPS_A_CYCLE:
            if (trial := fewer_trips_start(self._cooling, state)) is None:
                break
            if not self._holds(trial, fleet_of(self._problem, trial), new_trips=False):
                self._trips_failed += 1
                break
            state = self._best.solution
        return state

    def _next(self, state: Solution, just_failed: Container[Fleet]) -> tuple[Fleet, float] | None:
        """The most promising cheaper fleet that is no part of one that failed, and its strain."""
        hope, failed = 1 + _HOPE * (1 - self._cooling.share), []
        for counts, strain in cheaper_fleets(self._problem, self._best.solution, state, hope):
            if counts in just_failed or strain >= self._retry_below.get(counts, np.inf):
                failed.append(counts)
            elif not any(np.less_equal(counts, larger).all() for larger in failed):
                return counts, strain
        return None

    def _holds(self, trial: Solution | None, allowed: Sequence[int], new_trips: bool) -> bool:
        """Anneal the trial until it is the best solution, or has stopped getting closer to its limits."""
        problem, cooling, best = self._problem, self._cooling, self._best
        self._least_excess = np.inf
        if trial is None:
            return False
        before, aim = best.rank, rank(problem, trial)[:-1]
        start = closer_at = cooling.share
        weights = closer_weights = cooling.weights

        def succeeded() -> bool:
            return best.rank < before and best.rank[:-1] <= aim

        if new_trips:
            # Under the usual weights a new fleet would spend most of its trial waiting for them to rise.
            closer_weights = cooling.weights = Penalties(*(_FIRM * weight for weight in weights))
        closest, state, end = trial, trial, min(start + _LONGEST_TRIAL, _LAST_END)
        for state in cooling.rounds(trial, end, allowed, lenient=False, new_trips=new_trips):
            if (over := mean_violation(problem, state)) < _CLOSER * self._least_excess:
                self._least_excess, closer_at, closer_weights = over, cooling.share, cooling.weights
                closest = state
            dearest = _DEARER if self._least_excess > _NEARLY else _DEARER**2
            too_dear = np.divide(cooling.weights, closer_weights).max() > dearest
            if succeeded() or too_dear or cooling.share - closer_at > _PATIENCE:
                break
        best.offer(recut_infeasible(problem, state))
        if new_trips and self._least_excess <= _NEARLY and not succeeded():
            self._misses.append(closest)
        # A new fleet is left contorted by the high weights, and needs the heat that it began with to settle.
        if new_trips or not succeeded():
            cooling.schedule.rewind(start)
            cooling.weights = weights
        return succeeded()
