"""Find the hardest of a row of scenarios that still has a plan, by halving the gap."""

from collections.abc import Iterator, Mapping, Sequence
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
    """To collect all of these places, with nothing left for want of a truck."""

    places: frozenset[Place]

    def is_met(self, trials: Trials, scenario: Scenario, solution: Solution | None = None) -> bool:
        """By the given solution, or else by the scenario's best."""
        if solution is None and scenario not in trials:
            return False
        solution = trials.solution(scenario) if solution is None else solution
        _, handover, problem = trials.layout(scenario)
        return (
            bool(solution)
            and is_feasible(solution)
            and not len(unserved(problem, solution))
            and self.places <= handover.places_done(served(problem, solution))
        )

    def is_ruled_out(self, trials: Trials, scenario: Scenario) -> bool:
        """Whether the lower bound proves that no plan meets it."""
        planner, handover, problem = trials.layout(scenario)
        tasks = handover.tasks_at(self.places)
        if not problem.can_serve[:, tasks].any(axis=0).all():
            return True
        bound = planner.bound(problem, tasks, trials.watch)
        return bound.shifts > sum(vehicle.most for vehicle in problem.vehicles)


class Bisection:
    """Rungs from the hardest to the easiest. One is only ever called reached with routes that fit it."""

    def __init__(
        self,
        trials: Trials,
        rungs: Mapping[Scenario, str],
        goal: CollectionGoal,
        guess: int = -1,
        alike: bool = True,
    ) -> None:
        """`guess` is the rung to try first. If `alike`, the rungs share a planner, so a look is cheap."""
        self._trials, self._labels, self._goal, self._alike = trials, rungs, goal, alike
        self.rungs, self._retried = list(rungs), set[int]()
        self._guess = min(guess, len(rungs) - 1) % len(rungs)

    def reached(self) -> int | None:
        """The hardest rung that has a plan."""
        trials, rungs = self._trials, self.rungs
        top = next((n for n, rung in enumerate(rungs) if self._goal.is_met(trials, rung)), None)
        if top and self._alike and not trials.watch.cancelled:
            # Routes often have time to spare, and so fit some harder rungs as they are.
            giver = rungs[top]
            while top and self._goal.is_met(trials, rungs[top - 1], trials.hand(giver, rungs[top - 1])):
                top -= 1
            trials.offer(rungs[top], trials.hand(giver, rungs[top]))
            if not self._goal.is_met(trials, rungs[top]):  # it holds a cheaper mix of more trucks
                return rungs.index(giver)
        return top

    def is_ruled_out(self, rung: int) -> bool:
        return self._alike and self._goal.is_ruled_out(self._trials, self.rungs[rung])

    def next_step(self) -> tuple[Scenario, SearchRequest, int] | None:
        """The rung to search next, and about how many searches are to come."""
        trials, rungs, top = self._trials, self.rungs, self.reached()
        below = range(len(rungs) if top is None else top)
        failed = next((n for n in reversed(below) if trials.searches[rungs[n]] or self.is_ruled_out(n)), -1)
        gap = len(below) - 1 - failed
        if top is None and gap:
            overshoot = 2 * failed - self._guess + 2 if failed >= self._guess else self._guess
            rung, to_come = (
                min(max(overshoot, 2 * failed), len(rungs) - 1),
                2 + (overshoot - failed).bit_length(),
            )
        elif gap:
            rung, to_come = failed + (gap + 1) // 2, 1 + gap.bit_length()
        elif top and failed not in self._retried and not self.is_ruled_out(failed):
            # The answer hangs on this failure, so it is tried again, from the routes just above it.
            self._retried.add(failed)
            rung, to_come = failed, 1
        else:
            return None
        easier = [] if top is None else [rungs[top]]
        harder = [other for other in rungs[:rung] if other in trials][-1:]
        return rungs[rung], SearchRequest(self._labels[rungs[rung]], [*easier, *harder]), to_come


def bisect_all(
    trials: Trials, ladders: Sequence[Bisection], start: Sequence[Scenario] = ()
) -> Iterator[Scenario]:
    """Spend the rest of the budget on all the ladders together. Yields each scenario once it is searched."""
    while not trials.watch.cancelled:
        steps = [step for ladder in ladders if (step := ladder.next_step())]
        wave = {scenario: SearchRequest(label, near or start) for scenario, (label, near), _ in steps}
        if not wave:
            return
        to_come = {scenario: count for scenario, _, count in sorted(steps, key=lambda step: step[2])}
        rounds = sum(
            trials.rounds(sum(count > turn for count in to_come.values()))
            for turn in range(max(to_come.values()))
        )
        yield from trials.search(wave, max(trials.free / rounds, _LEAST_SHARE / len(wave)))
