"""The shortest shift, to five minutes, with which each number of trucks does the work."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import groupby

from solver.model import words
from solver.model.clock import format_minutes
from solver.model.errors import InputError
from solver.model.scenario import Scenario
from solver.search.solution import served
from solver.studies.kinds import Value
from solver.studies.ladder import STEP_MIN, Goal, Ladder, gaining_time, trucks_in
from solver.studies.point import SweepPoint
from solver.studies.trials import Trials


@dataclass(frozen=True)
class BreakEven:
    point: SweepPoint  # the plan that shows it
    proven: bool  # five minutes less cannot be enough; otherwise it was tried, and no plan was found
    #: Runs of longer shifts, first and last in minutes, in which a longer break leaves too little time.
    gaps: tuple[tuple[int, int], ...] = ()

    @property
    def trucks(self) -> int:
        return self.point.plan.trucks

    @property
    def shift_min(self) -> int:
        return self.point.shift_min

    @property
    def sentence(self) -> str:
        """As in "Four trucks are enough from 7 h 50." """
        trucks = words.count(self.trucks, "truck").capitalize()
        sentence = (
            f"{trucks} {'is' if self.trucks == 1 else 'are'} enough from {words.duration(self.shift_min)}"
        )
        runs = [" to ".join(map(words.duration, dict.fromkeys(run))) for run in self.gaps]
        if runs:
            return f"{sentence}, except at {words.listed(runs)}, where breaks leave less time to work."
        return f"{sentence}."

    @property
    def doubt(self) -> str:
        """What is known about shorter shifts."""
        if self.proven:
            return "With five minutes less, no such plan exists."
        return "With five minutes less, no such plan was found, but one is not ruled out."


class Steps:
    """The drops in the number of trucks along one row of a sweep, in which only the shift length differs."""

    def __init__(self, trials: Trials, row: Sequence[Scenario], other: tuple[Value, ...], name: str) -> None:
        self._trials, self._other = trials, other
        first, last = row[0].shift_min, row[-1].shift_min
        lengths = {one.shift_min: one for one in row}
        for minutes in range(first - first % STEP_MIN + STEP_MIN, last, STEP_MIN):
            with suppress(InputError):  # a break may leave a very short shift no time
                lengths.setdefault(minutes, row[0].replace(shift=format_minutes(minutes)))
        self._lengths = [lengths[minutes] for minutes in sorted(lengths)]
        self._labels = rungs = {
            one: words.duration(one.shift_min) + name for one in gaining_time(self._lengths)
        }

        # Only plans that collect as much as the fullest count.
        fullest = min(row, key=trials.rank)
        _, handover, problem = trials.layout(fullest)
        places = handover.places_done(served(problem, trials.solution(fullest)))
        full = [one for one in row if Goal(places).is_met(trials, one)]
        counts = [trucks_in(trials, one, trials.solution(one)) for one in full]
        most = counts[0] - 1 if full and full[0] == row[0] else max(counts, default=0)
        self._goals = [Goal(places, trucks) for trucks in range(most, min(counts, default=1) - 1, -1)]
        self.ladders = [Ladder(trials, rungs, goal) for goal in self._goals]

    def tops(self) -> dict[Scenario, str]:
        """The break-evens' scenarios as they stand, with their labels."""
        tops = [ladder.rungs[top] for ladder in self.ladders if (top := ladder.reached())]
        return {top: self._labels[top] for top in tops}

    def found(self) -> list[BreakEven]:
        """Shortest first."""
        trials, found = self._trials, dict[int, BreakEven]()
        tops = [ladder.reached() for ladder in self.ladders]
        for goal, ladder, top in zip(self._goals, self.ladders, tops, strict=True):
            # Where the sweep's shortest shift is enough, the break-even lies below the sweep.
            if top:
                scenario = ladder.rungs[top]
                point = SweepPoint(scenario, trials.plan(scenario), (scenario.shift_min, *self._other))
                gaps = self._gaps(replace(goal, trucks=point.plan.trucks), scenario)
                found[top] = BreakEven(point, ladder.is_ruled_out(top - 1), gaps)
        return [found[top] for top in sorted(found)]

    def _gaps(self, goal: Goal, shortest: Scenario) -> tuple[tuple[int, int], ...]:
        trials = self._trials

        def holds(scenario: Scenario) -> bool:
            return goal.is_met(trials, scenario) or goal.is_met(
                trials, scenario, trials.hand(shortest, scenario)
            )

        longer = self._lengths[self._lengths.index(shortest) + 1 :]
        runs = [[one.shift_min for one in run] for met, run in groupby(longer, holds) if not met]
        return tuple((run[0], run[-1]) for run in runs)
