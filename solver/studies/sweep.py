"""Parameter sweep: plan a scenario for several values of one input, or a grid of shift length by another input."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import permutations
from math import prod

from solver.model.errors import Cancelled, InputError
from solver.model.plan_details.evenness import evenness_notes
from solver.model.plan_details.stopping import as_stopped
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.work import Budget, Watch
from solver.search.default_budget import budget_for
from solver.search.fleet.steps import FleetPlan, WantedLimits
from solver.studies.executor import Executor, Threads
from solver.studies.kinds import Axis, Kind, Value, find_kind
from solver.studies.options.option import Option
from solver.studies.solving.break_even import BreakEven, break_evens, with_lengths_between
from solver.studies.solving.limit_series import LimitSeries, solve_series
from solver.studies.solving.planners import Planners

__all__ = ["BreakEven", "Sweep", "run_sweep"]

MOST_POINTS = 150
#: The usual work of a row of shift lengths, in plans' worth, and the share of that for each further row.
_PLANS_PER_FURTHER_LIMIT = 0.62
_MOST_PLANS_PER_ROW = 5.3
_PLANS_FOR_BREAK_EVENS = 1.0
_SHARE_PER_FURTHER_ROW = 0.4
#: A value for each axis, or for some of them.
_Values = tuple[Value, ...]


@dataclass(frozen=True)
class Sweep:
    """A sweep as far as it has come. Raises InputError if the axes make none."""

    scenario: Scenario
    axes: tuple[Axis, ...]  # one, or the shift length and a second
    points: tuple[Option, ...] = ()  # in the order of their values, the first axis changing slowest
    break_evens: tuple[BreakEven, ...] = ()
    finished: bool = False  # not while it runs, nor after it was cancelled

    def __post_init__(self) -> None:
        keys = [axis.key for axis in self.axes]
        if len(keys) != 1 and (len(keys) != 2 or keys[0] != "shift" or keys[1] == "shift"):
            raise InputError("A sweep varies one thing, or the shift length and one more.")
        if not 1 <= self.wanted <= MOST_POINTS:
            raise InputError(f"A sweep takes from 1 to {MOST_POINTS} points, not {self.wanted}.")

    @property
    def wanted(self) -> int:
        """The number of points once it is finished."""
        return prod(len(axis.values) for axis in self.axes)

    @property
    def kinds(self) -> list[Kind]:
        return [find_kind(self.scenario, axis.key, axis.of) for axis in self.axes]

    @property
    def all_points(self) -> list[Option]:
        """The points with those of the break-evens among them, each once."""
        by_scenario = {point.scenario: point for point in self.points}
        by_scenario |= {found.point.scenario: found.point for found in self.break_evens}
        return sorted(by_scenario.values(), key=lambda point: point.shift_min)

    @property
    def notes(self) -> list[str]:
        """Remarks for whoever weighs its plans: what was held as it is, and whether it was cut short."""
        notes = [kind.note for kind in self.kinds if kind.key != "shift"]
        if not self.finished:
            notes.append(f"The sweep was stopped early, with {len(self.points)} of {self.wanted} points.")
        return notes

    def check(self, break_even: bool = False) -> None:
        """Raise InputError if the sweep cannot be run, whatever the streets."""
        if break_even and (self.axes[0].key != "shift" or len(self.axes[0].values) < 2):
            raise InputError("A break-even is found between shift lengths. Give at least two.")

    def label(self, values: Sequence[Value]) -> str:
        """A point's values in words: "7 h 30, 12,000 kg"."""
        return ", ".join(kind.show(value) for kind, value in zip(self.kinds, values, strict=True))

    def map_points(self, change: Callable[[Option], Option]) -> "Sweep":
        """The same sweep with each point changed, those of the break-evens included."""
        points = tuple(map(change, self.points))
        break_evens = tuple(replace(found, point=change(found.point)) for found in self.break_evens)
        return replace(self, points=points, break_evens=break_evens)

    def scenario_at(self, values: Sequence[Value]) -> Scenario:
        scenario = self.scenario
        for kind, value in zip(self.kinds, values, strict=True):
            scenario = kind.apply(scenario, value)
        return scenario


def run_sweep(
    scenario: Scenario,
    streets: Streets,
    axes: Sequence[Axis],
    budget: Budget | None = None,
    watch: Watch | None = None,
    on_change: Callable[[Sweep], object] | None = None,
    *,
    break_even: bool = False,
    known: Iterable[Option] = (),
    executor: Executor | None = None,
) -> Sweep:
    """A checked plan for each point. None is worse than another's routes that would fit it.

    The budget is for the whole sweep. `on_change` gets the sweep so far whenever a point is added or gets
    another fleet, and at the end. Cancelling the watch returns what there is, or raises Cancelled if there is
    nothing. Points that are `known` from an earlier sweep keep their routes unless better ones are found.
    """
    empty = Sweep(scenario, tuple(axes))
    empty.check(break_even)
    return _SweepRun(empty, streets, budget, watch or Watch(), break_even).solve(
        known, executor or Threads(), on_change
    )


class _SweepRun:
    """A sweep under way: a row of shift lengths for each value of the `other` axis, which is () if there is none."""

    def __init__(
        self, empty: Sweep, streets: Streets, budget: Budget | None, watch: Watch, break_even: bool
    ) -> None:
        self._empty, self._watch, self._break_even = empty, watch, break_even
        self._by_shift = empty.axes[0].key == "shift"
        lengths: list[_Values] = [(one,) for one in empty.axes[0].values] if self._by_shift else [()]
        last = empty.axes[-1]
        others: list[_Values] = [()] if last.key == "shift" else [(one,) for one in last.values]
        planners = Planners(empty.scenario, streets)
        plans = min(1 + _PLANS_PER_FURTHER_LIMIT * (len(lengths) - 1), _MOST_PLANS_PER_ROW)
        plans += _PLANS_FOR_BREAK_EVENS if break_even else 0
        plans *= 1 + _SHARE_PER_FURTHER_ROW * (len(others) - 1)
        self._rows: dict[_Values, LimitSeries] = {}
        # A site that is off the map fails now, and not after half of the search.
        for other in others:
            wanted = [empty.scenario_at((*length, *other)) for length in lengths]
            try:
                whole = budget_for(planners.prepare(wanted[0], watch).problem, budget, plans)
            except InputError as error:
                if len(others) == 1:
                    raise
                raise InputError(f"{empty.label((*lengths[0], *other))}: {error}") from None
            scenarios = with_lengths_between(wanted) if break_even else wanted
            limits = tuple(scenarios.index(one) for one in wanted)
            baseline = min(
                limits, key=lambda limit: abs(scenarios[limit].shift_min - empty.scenario.shift_min)
            )
            labels = [empty.label(self._values(one, other)) for one in scenarios]
            # A worker's own number of cores must not change the result.
            own = replace(whole.part(1 / len(others)), threads=whole.workers)
            self._rows[other] = LimitSeries(
                planners, scenarios, WantedLimits(limits, baseline), labels, own, watch
            )

    def solve(
        self, known: Iterable[Option], executor: Executor, on_change: Callable[[Sweep], object] | None
    ) -> Sweep:
        rows, watch, shown = list(self._rows.values()), self._watch, None
        for point in {id(point.plan.shifts): point for point in known}.values():
            for row in rows:
                if point.scenario.model_copy(update={"shift": row.scenarios[0].shift}) == row.scenarios[0]:
                    plan = point.plan
                    uneven = bool(evenness_notes(point.scenario, plan.shifts))
                    row.offer_plan(plan, rough=plan.method != "search" or plan.stopped or uneven)
        sites = {(row.scenarios[0].depot, row.scenarios[0].landfills) for row in rows}
        for _ in solve_series(rows, executor, watch, len(sites)):
            # A plan takes a while to check, so one that only gained a little waits for the next change.
            ready = self._ready()
            fleets = [(other, limit, best.shifts, best.unserved) for other, limit, best in ready]
            if on_change and fleets and fleets != shown:
                shown = fleets
                on_change(replace(self._empty, points=self._points(ready)))
        finished = not watch.cancelled
        if finished:
            for target, source in permutations(rows, 2):
                target.offer_plans_of(source)
        # With nothing else to show, even the first rough routes are better than none.
        if not (points := self._points(self._ready() or self._ready(however_rough=True)[:1])):
            raise Cancelled("Cancelled.")
        if not finished:
            points = tuple(replace(point, plan=as_stopped(point.plan)) for point in points)
        # A break-even that was cut short is not yet down to five minutes.
        rows_with_steps = self._rows.items() if self._break_even and finished else ()
        found = tuple(one for other, row in rows_with_steps for one in break_evens(row, other, watch))
        result = replace(self._empty, points=points, break_evens=found, finished=finished)
        if on_change:
            on_change(result)
        return result

    def _ready(self, *, however_rough: bool = False) -> list[tuple[_Values, int, FleetPlan]]:
        """The row, limit and plan of each point whose first solve is over, in the order of the points."""
        ready = [
            (other, limit, best)
            for other, row in self._rows.items()
            for limit in row.wanted.limits
            if (however_rough or limit not in row.staircase.pending_limits)
            and (best := row.staircase.steps.at(limit))
        ]
        return sorted(ready, key=lambda one: one[1])

    def _points(self, ready: list[tuple[_Values, int, FleetPlan]]) -> tuple[Option, ...]:
        points = []
        for other, limit, _ in ready:
            scenario, plan = self._rows[other].scenarios[limit], self._rows[other].plan(limit)
            points.append(Option(scenario, plan, values=self._values(scenario, other)))
        return tuple(points)

    def _values(self, scenario: Scenario, other: _Values) -> _Values:
        return (scenario.shift_min, *other) if self._by_shift else other
