"""Find the break-evens of a sweep: the shortest shift, to five minutes, at which each smaller fleet is enough."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

from solver.model.errors import InputError
from solver.model.scenario import Scenario
from solver.model.text import words
from solver.model.text.clock import format_minutes
from solver.model.work import Watch
from solver.search.fleet.staircase import MOST_STEPS
from solver.search.solution import served
from solver.studies.fitting.bisection import STEP_MIN
from solver.studies.kinds import Value
from solver.studies.options.option import Option
from solver.studies.solving.limit_series import LimitSeries


@dataclass(frozen=True)
class BreakEven:
    """The shortest shift limit at which so many trucks are enough, with the plan that shows it."""

    point: Option
    proven: bool  # five minutes less cannot be enough; otherwise it was tried, and no plan was found
    #: Runs of longer shifts, first and last in minutes, in which a longer break leaves too little time.
    #: Only a sweep that was stored while breaks followed the limit has any.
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
        trucks, verb = words.count(self.trucks, "truck").capitalize(), "is" if self.trucks == 1 else "are"
        sentence = f"{trucks} {verb} enough from {words.duration(self.shift_min)}"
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


def with_lengths_between(scenarios: Sequence[Scenario]) -> list[Scenario]:
    """The scenarios, in order of shift limit, with one added for every five minutes between the first and last."""
    first, last = scenarios[0].shift_min, scenarios[-1].shift_min
    lengths = {one.shift_min: one for one in scenarios}
    for minutes in range(first - first % STEP_MIN + STEP_MIN, last, STEP_MIN):
        with suppress(InputError):  # a break may leave a very short shift no time
            lengths.setdefault(minutes, scenarios[0].replace(shift=format_minutes(minutes)))
    return [lengths[minutes] for minutes in sorted(lengths)]


def break_evens(series: LimitSeries, other: tuple[Value, ...], watch: Watch) -> list[BreakEven]:
    """The limits of a solved series at which the trucks fall, shortest first. Of many, those that save most.

    Only plans count that collect as much as at the longest limit, and leave nothing for want of a truck.
    """
    steps = series.staircase.steps
    plans = [steps.at(limit) for limit in range(len(series.problems))]
    if not ((longest := plans[-1]) and longest.solution and steps.collects_all(len(plans) - 1)):
        return []
    savings: dict[int, float] = {}
    for limit, (before, now) in enumerate(pairwise(plans), 1):
        if now is None or now.unserved != longest.unserved:
            continue
        if before is None or before.unserved != longest.unserved:
            savings[limit] = float("inf")
        elif sum(now.trucks) < sum(before.trucks):
            savings[limit] = before.cost - now.cost or sum(before.trucks) - sum(now.trucks)
    if savings:  # the smallest fleet is always reported
        savings[max(savings)] = float("inf")
    tasks, found = served(series.problems[-1], longest.solution), []
    for limit in sorted(sorted(savings, key=lambda limit: -savings[limit])[:MOST_STEPS]):
        scenario, plan, shorter = series.scenarios[limit], series.plan(limit), series.problems[limit - 1]
        proven = not shorter.can_serve[:, tasks].any(axis=0).all()
        proven = proven or series.planner.bound(shorter, tasks, watch).trucks > plan.trucks
        found.append(BreakEven(Option(scenario, plan, values=(scenario.shift_min, *other)), proven))
    return found
