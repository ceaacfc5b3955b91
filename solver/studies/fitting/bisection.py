"""Find the most demanding of an ordered series of scenarios that has a plan, by exponential and binary search."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from solver.model.rounds import Place
from solver.model.scenario import Scenario
from solver.search.solution import Solution, is_feasible, served, unserved
from solver.studies.fitting.trials import SearchRequest, Trials

STEP_MIN = 5
#: A search that the budget did not foresee still gets this share of it, or its failure would mean nothing.
_LEAST_SHARE = 0.005


@dataclass(frozen=True)
class CollectionGoal:
    """The goal of collecting all of these places, with nothing left for want of a truck."""

    places: frozenset[Place]

    def is_met(self, trials: Trials, scenario: Scenario, solution: Solution | None = None) -> bool:
        """Whether the given solution meets it, or else the scenario's best so far."""
        if solution is None and scenario not in trials:
            return False
        solution = trials.solution(scenario) if solution is None else solution
        _, transfer, problem = trials.prepared(scenario)
        if not solution or not is_feasible(solution) or len(unserved(problem, solution)):
            return False
        return self.places <= transfer.places_done(served(problem, solution))

    def is_ruled_out(self, trials: Trials, scenario: Scenario) -> bool:
        """Whether the lower bound proves that no plan meets it."""
        planner, transfer, problem = trials.prepared(scenario)
        tasks = transfer.tasks_at(self.places)
        if not problem.can_serve[:, tasks].any(axis=0).all():
            return True
        bound = planner.bound(problem, tasks, trials.watch)
        return bound.shifts > sum(vehicle.most for vehicle in problem.vehicles)


class Bisection:
    """A search over scenarios in order from the hardest to the easiest. Only routes that fit one solve it."""

    def __init__(
        self,
        trials: Trials,
        scenarios: Mapping[Scenario, str],
        goal: CollectionGoal,
        guess: int = -1,
        one_planner: bool = True,
    ) -> None:
        """`guess` is the index to try first. With `one_planner` for all, checking routes or a bound is cheap."""
        self._trials, self._labels, self._goal, self._one_planner = trials, scenarios, goal, one_planner
        self.scenarios, self._retried = list(scenarios), set[int]()
        self._guess = min(guess, len(scenarios) - 1) % len(scenarios)

    def hardest_solved(self) -> int | None:
        """The index of the hardest scenario that has a plan."""
        trials, scenarios = self._trials, self.scenarios
        hardest = next((n for n, one in enumerate(scenarios) if self._goal.is_met(trials, one)), None)
        if hardest and self._one_planner and not trials.watch.cancelled:
            # Routes often have time to spare, and so fit some harder scenarios as they are.
            source = scenarios[hardest]
            while hardest and self._goal.is_met(
                trials, scenarios[hardest - 1], trials.transferred(source, scenarios[hardest - 1])
            ):
                hardest -= 1
            trials.offer(scenarios[hardest], trials.transferred(source, scenarios[hardest]))
            if not self._goal.is_met(trials, scenarios[hardest]):  # it holds a cheaper mix of more trucks
                return scenarios.index(source)
        return hardest

    def is_ruled_out(self, index: int) -> bool:
        return self._one_planner and self._goal.is_ruled_out(self._trials, self.scenarios[index])

    def next_step(self) -> tuple[Scenario, SearchRequest, int] | None:
        """The scenario to search next, and about how many searches are to come. None when done."""
        trials, scenarios, hardest = self._trials, self.scenarios, self.hardest_solved()
        below = range(len(scenarios) if hardest is None else hardest)
        failed = next(
            (n for n in reversed(below) if trials.searches[scenarios[n]] or self.is_ruled_out(n)), -1
        )
        gap = len(below) - 1 - failed
        if hardest is None and gap:
            overshoot = 2 * failed - self._guess + 2 if failed >= self._guess else self._guess
            index = min(max(overshoot, 2 * failed), len(scenarios) - 1)
            to_come = 2 + (overshoot - failed).bit_length()
        elif gap:
            index, to_come = failed + (gap + 1) // 2, 1 + gap.bit_length()
        elif hardest and failed not in self._retried and not self.is_ruled_out(failed):
            # The answer hangs on this failure, so it is tried again, from the routes just above it.
            self._retried.add(failed)
            index, to_come = failed, 1
        else:
            return None
        easier = [] if hardest is None else [scenarios[hardest]]
        harder = [other for other in scenarios[:index] if other in trials][-1:]
        return scenarios[index], SearchRequest(self._labels[scenarios[index]], [*easier, *harder]), to_come


def bisect_all(trials: Trials, bisections: Sequence[Bisection], start: Scenario) -> None:
    """Spend the rest of the budget on all of them together. A first search begins from the routes of `start`."""
    while not trials.watch.cancelled:
        steps = [step for bisection in bisections if (step := bisection.next_step())]
        requests = {scenario: SearchRequest(label, near or [start]) for scenario, (label, near), _ in steps}
        if not requests:
            return
        to_come = {scenario: count for scenario, _, count in sorted(steps, key=lambda step: step[2])}
        searches = [sum(count > turn for count in to_come.values()) for turn in range(max(to_come.values()))]
        turns = sum(map(trials.budget_turns, searches))
        trials.search(requests, max(trials.share_left / turns, _LEAST_SHARE / len(requests)))
