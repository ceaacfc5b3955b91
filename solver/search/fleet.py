"""Fewest shifts: take a cheaper fleet with its limits broken, and anneal until they hold or hope is gone."""

from collections.abc import Sequence

import numpy as np

from solver.search.annealer import Annealer, Part
from solver.search.construct import chain, construct, mend
from solver.search.cooling import Cooling
from solver.search.mixes import Fleet, cheaper_fleets, excess
from solver.search.neighbours import nearest_tour
from solver.search.problem import Problem
from solver.search.solution import Shift, Solution, fleet, has_the_payload, measure, rank, served, trips_of, unserved
from solver.search.splitting import Splitter
from solver.search.weights import T

#: The share of a cycle after which no trial starts, since too little would be left to polish its result.
_LAST_START = 0.8


class Shrinker:
    def __init__(self, cooling: Cooling) -> None:
        self._cooling, self._problem, self._best = cooling, cooling.problem, cooling.best
        #: For each fleet that failed, the strain that it was expected to be under.
        self._failed: dict[tuple[int, ...], float] = {}
        self._trips_failed = 0

    def shrink(self, state: Solution) -> Solution:
        """The state to go on from: a trial's if it succeeded, else the one given."""
        problem, cooling, best = self._problem, self._cooling, self._best
        best.offer(mend(problem, state))
        if any(vehicle.cost for vehicle in problem.vehicles) or len(unserved(problem, best.solution)):
            best.offer(construct(problem, state))
            if rank(problem, state)[:-1] > best.rank[:-1]:
                state = best.solution
            self._tried: set[Fleet] = set()
            while cooling.usual_round < 0.15 and len(self._tried) < 3 and cooling.share < _LAST_START and (choice := self._next_fleet(state)):
                counts, expected = choice
                if self._holds(self._squeeze(state, counts), counts, new_trips=True):
                    state = best.solution
                else:
                    self._failed[counts] = expected - T("resid", 0.7) * self._residue + T("retry", 0.005)
                    self._tried.add(counts)
        while cooling.share < _LAST_START and T("trips", 1) and (trial := self._without_a_trip(state)):
            if not self._holds(trial, fleet(problem, trial), new_trips=False):
                self._trips_failed += 1
                break
            state = best.solution
        return best.solution if rank(problem, state)[:-1] > best.rank[:-1] else state

    def _next_fleet(self, state: Solution) -> tuple[Fleet, float] | None:
        hope, failed = 1 + T("hope", 0.1) * (1 - self._cooling.share), []
        for counts, expected in cheaper_fleets(self._problem, self._best.solution, state, hope):
            if counts in self._tried or expected >= self._failed.get(counts, np.inf):
                failed.append(counts)
            elif not any(np.less_equal(counts, larger).all() for larger in failed):
                return counts, expected
        return None

    def _holds(self, trial: Solution | None, allowed: Sequence[int], new_trips: bool) -> bool:
        """Anneal the trial until it is the best solution, or has stopped getting closer to its limits."""
        problem, cooling, best = self._problem, self._cooling, self._best
        self._residue = np.inf
        if trial is None:
            return False
        weights, start, aim = cooling.weights, cooling.share, rank(problem, trial)[:-1]
        before, state = best.rank, trial
        closer_at, closer_weights = start, weights
        for state, _ in cooling.rounds(trial, min(start + T("trial", 0.3), 0.92), allowed, True, new_trips):  # noqa: B020
            if best.rank < before and best.rank[:-1] <= aim:
                break
            if (over := excess(problem, state)) < T("prog", 0.7) * self._residue:
                self._residue, closer_at, closer_weights = over, cooling.share, cooling.weights
            dearer = np.divide(cooling.weights, closer_weights).max()
            if dearer > T("dearer", 3) * (1 if self._residue > 0.002 else 3) or cooling.share - closer_at > T("patience", 0.1):
                break
        best.offer(mend(problem, state))
        if not (holds := best.rank < before and best.rank[:-1] <= aim):
            cooling.rewind(start)
        if not holds or T("restore", 0):
            cooling.weights = weights
        return holds

    def _without_a_trip(self, state: Solution) -> Solution | None:
        """The state with its lightest trip shared out among the others, if they have the room."""
        problem = self._problem
        trips = [(number, trip) for number, shift in enumerate(state) for trip in trips_of(problem, shift.modes)]
        loads = np.array([problem.loads[problem.tasks_in(trip)].sum() for _, trip in trips])
        payloads = np.array([problem.vehicles[state[number].vehicle].payload for number, _ in trips])
        # Where shifts are counted, a shift's only trip goes with the fleet. A short trip goes in one iteration.
        owners = np.array([number for number, _ in trips], int)
        spare = np.bincount(owners)[owners] > (0 if problem.one_trip else 1)
        spare &= loads.sum() <= T("tripfill", 0.995) * (payloads.sum() - payloads)
        if not spare.any() or self._trips_failed > 1 or not problem.travel.full or len(unserved(problem, state)):
            return None
        if problem.tasks < 20 * len(trips):
            return None
        number, trip = trips[int(np.where(spare, loads / payloads, np.inf).argmin())]
        rest = [other for owner, other in trips if owner == number and other is not trip]
        shorter = [measure(problem, state[number].vehicle, np.concatenate(rest))] if rest else []
        return self._absorb((*state[:number], *shorter, *state[number + 1 :]), new_trips=False)

    def _squeeze(self, solution: Solution, counts: Sequence[int]) -> Solution | None:
        """All the work in so many shifts of each class, whatever limits that breaks."""
        problem, rng = self._problem, self._cooling.rng
        left = unserved(problem, solution)
        if len(counts) == 1 and (len(left) or len(solution) - counts[0] > 1 or not problem.travel.full or T("resplit", 0)):
            tour = np.concatenate((chain(problem, solution), nearest_tour(problem, 0, left)))
            return Splitter(problem, 0, tour).into(counts[0])
        kept: list[Shift] = []
        for vehicle, count in enumerate(counts):
            own = [shift for shift in solution if shift.vehicle == vehicle]
            others = [other for other, number in enumerate(counts) if number and other != vehicle]
            # Shifts with work that no other class can do stay, and of the rest the longer ones.
            needed = ~problem.can_serve[others].any(axis=0) if others else np.zeros(problem.tasks, bool)
            own.sort(key=lambda s: (needed[served(problem, [s])].sum(), s.time * rng.uniform(0.9, 1)), reverse=True)
            kept += own[:count]
        for vehicle, (wanted, has) in enumerate(zip(counts, fleet(problem, tuple(kept)), strict=True)):
            left = unserved(problem, tuple(kept))
            if wanted > has and len(tour := nearest_tour(problem, vehicle, left[problem.can_serve[vehicle, left]])):
                kept += Splitter(problem, vehicle, tour).into(wanted - has)[: wanted - has]
        squeezed = self._absorb(tuple(kept))
        if len(counts) == 1 and not (squeezed and has_the_payload(problem, squeezed)):
            return Splitter(problem, 0, chain(problem, solution)).into(counts[0])
        return squeezed

    def _absorb(self, solution: Solution, new_trips: bool = True) -> Solution | None:
        """The solution with every unserved task forced into its shifts, if they can all be done by them."""
        problem, cooling = self._problem, self._cooling
        left = unserved(problem, solution)
        if not len(left):
            return solution
        if not problem.travel.full:
            return _append(problem, solution, left)
        part = Part(solution, cooling.rng.permutation(left), [0] * len(problem.vehicles), new_trips)
        annealer = Annealer(problem, cooling.neighbours, part, 0, cooling.watch)
        annealer.insert_unserved(cooling.weights._replace(late=T("absorb", 0.1), overload=cooling.weights.overload * T("absorbw", 0.1)))
        return None if len(unserved(problem, annealer.current)) else annealer.current


def _append(problem: Problem, solution: Solution, tasks: np.ndarray) -> Solution | None:
    """Without a full table there is no inserting: each class's shifts are cut anew, with the tasks that it can add."""
    shifts: list[Shift] = []
    for vehicle, count in enumerate(fleet(problem, solution)):
        own, taken = [shift for shift in solution if shift.vehicle == vehicle], problem.can_serve[vehicle, tasks]
        if own and taken.any():
            tour = np.concatenate((chain(problem, own), nearest_tour(problem, vehicle, tasks[taken])))
            own, tasks = list(Splitter(problem, vehicle, tour).into(count)), tasks[~taken]
        shifts += own
    return None if len(tasks) else tuple(shifts)
