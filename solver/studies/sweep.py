"""Plan one scenario under several values of one input, or of the shift length and a second."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import product
from math import prod

from solver.model.errors import Cancelled, InputError
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.work import Budget, Watch
from solver.studies.break_even import BreakEven, Steps
from solver.studies.executor import Executor
from solver.studies.kinds import Axis, Kind, Value, find_kind
from solver.studies.ladder import climb
from solver.studies.point import SweepPoint
from solver.studies.trials import Attempt, Trials

__all__ = ["BreakEven", "Sweep", "SweepPoint", "run_sweep"]

MOST_POINTS = 150
#: Of the time for the points, the share for the first search of each. The rest is for a second.
_FIRST_PASS = 0.6
_FOR_BREAK_EVEN = 0.4

#: A point's place along each axis.
_Cell = tuple[int, ...]


@dataclass(frozen=True)
class Sweep:
    """A sweep as far as it has come. Raises InputError if the axes make none."""

    scenario: Scenario
    axes: tuple[Axis, ...]  # one, or the shift length and a second
    points: tuple[SweepPoint, ...] = ()  # in the order of their values, the first axis changing slowest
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
    def all_points(self) -> list[SweepPoint]:
        """The points with those of the break-evens among them, each once."""
        by_scenario = {point.scenario: point for point in self.points}
        by_scenario |= {found.point.scenario: found.point for found in self.break_evens}
        return sorted(by_scenario.values(), key=lambda point: point.shift_min)

    def check(self, break_even: bool = False) -> None:
        """Raise InputError if the sweep cannot be run, whatever the streets."""
        if break_even and (self.axes[0].key != "shift" or len(self.axes[0].values) < 2):
            raise InputError("A break-even is found between shift lengths. Give at least two.")

    def label(self, values: Sequence[Value]) -> str:
        """A point's values in words: "7 h 30, 12,000 kg"."""
        return ", ".join(kind.show(value) for kind, value in zip(self.kinds, values, strict=True))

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
    on_change: Callable[[Sweep], None] | None = None,
    *,
    break_even: bool = False,
    known: Iterable[SweepPoint] = (),
    executor: Executor | None = None,
) -> Sweep:
    """A checked plan for each point. None is worse than another's routes that would fit it.

    The budget is for the whole sweep. `on_change` gets the sweep so far whenever a point is added or needs
    fewer shifts, and at the end. Cancelling the watch returns what there is, or raises Cancelled if there is
    nothing. Points that are `known` from an earlier sweep start from their routes and skip the first search.
    """
    empty = Sweep(scenario, tuple(axes))
    empty.check(break_even)
    return _Run(empty, streets, budget, watch, executor, on_change).solve(known, break_even)


class _Run:
    def __init__(
        self,
        empty: Sweep,
        streets: Streets,
        budget: Budget | None,
        watch: Watch | None,
        executor: Executor | None,
        on_change: Callable[[Sweep], None] | None,
    ) -> None:
        self._empty, self._on_change, axes = empty, on_change, empty.axes
        self._values = {
            cell: tuple(axis.values[place] for axis, place in zip(axes, cell, strict=True))
            for cell in product(*(range(len(axis.values)) for axis in axes))
        }
        self._scenarios = {cell: empty.scenario_at(values) for cell, values in self._values.items()}
        sites = {(one.depot, one.landfills) for one in self._scenarios.values()}
        self._trials = Trials(empty.scenario, streets, budget, watch, executor, len(sites))
        self._shown: object = None

    def solve(self, known: Iterable[SweepPoint], break_even: bool) -> Sweep:
        trials, scenarios = self._trials, self._scenarios
        # A site that is off the map should fail now, and not after half of the search.
        for cell, scenario in scenarios.items():
            try:
                trials.layout(scenario)
            except InputError as error:
                if len(scenarios) == 1 or self._empty.axes[-1].key == "shift":
                    raise
                raise InputError(f"{self._label(cell)}: {error}") from None
        for point in known:
            if point.scenario in scenarios.values():
                trials.know(point.scenario, point.plan)
        self._show()

        self._search_the_points(_FOR_BREAK_EVEN * trials.free if break_even else 0.0)
        rows = self._search_the_steps() if break_even and not trials.watch.cancelled else []
        labels = {scenario: self._label(cell) for cell, scenario in scenarios.items()}
        trials.shape({one: label for row in rows for one, label in row.tops().items()} | labels)
        # A break-even that was cut short is not yet down to five minutes.
        finished = not trials.watch.cancelled
        found = tuple(one for row in rows for one in row.found()) if finished else ()
        result = replace(self._empty, points=self._points(), break_evens=found, finished=finished)
        if not result.points:
            raise Cancelled("Cancelled.")
        if self._on_change:
            self._on_change(result)
        return result

    def _search_the_points(self, kept_back: float) -> None:
        """In waves, like the squares of a chessboard: each can run at once, and starts from the last."""
        trials = self._trials
        new = [cell for cell, scenario in self._scenarios.items() if scenario not in trials]
        # With nothing to start from, the first point gets a double share.
        opening = new[:1] if len(new) == len(self._scenarios) else []
        waves = [
            (opening, 2 * _FIRST_PASS),
            ([cell for cell in new if sum(cell) % 2], _FIRST_PASS),
            ([cell for cell in new if not sum(cell) % 2 and cell not in opening], _FIRST_PASS),
        ]
        if len(self._scenarios) > 1 or not opening:
            waves.append((list(reversed(self._scenarios)), 1 - _FIRST_PASS))
        for turn, (cells, weight) in enumerate(waves):
            to_come = sum(trials.rounds(len(later)) * share for later, share in waves[turn:])
            left = trials.free - kept_back
            if cells and (left > 0 or any(self._scenarios[cell] not in trials for cell in cells)):
                wave = {self._scenarios[cell]: Attempt(self._label(cell), self._near(cell)) for cell in cells}
                for _ in trials.search(wave, max(left, 0.01) * weight / to_come):
                    self._show()

    def _search_the_steps(self) -> list[Steps]:
        by_other: dict[_Cell, list[_Cell]] = {}
        for cell in self._scenarios:
            by_other.setdefault(cell[1:], []).append(cell)
        rows = []
        for cells in by_other.values():
            other = self._values[cells[0]][1:]
            name = "".join(f", {self._empty.kinds[1].show(value)}" for value in other)
            rows.append(Steps(self._trials, [self._scenarios[cell] for cell in cells], other, name))
        for _ in climb(self._trials, [ladder for row in rows for ladder in row.ladders]):
            self._show()
        return rows

    def _near(self, cell: _Cell) -> list[Scenario]:
        """The nearest points that have routes."""
        steps = {
            scenario: sum(abs(here - there) for here, there in zip(cell, other, strict=True))
            for other, scenario in self._scenarios.items()
            if other != cell and scenario in self._trials
        }
        return [scenario for scenario in steps if steps[scenario] == min(steps.values())][:4]

    def _label(self, cell: _Cell) -> str:
        return self._empty.label(self._values[cell])

    def _points(self) -> tuple[SweepPoint, ...]:
        return tuple(
            SweepPoint(scenario, self._trials.plan(scenario), self._values[cell])
            for cell, scenario in self._scenarios.items()
            if scenario in self._trials
        )

    def _show(self) -> None:
        """A plan takes a while to check, so one that only gained a little time waits for the next change."""
        trials = self._trials
        state = [trials.rank(one)[:-1] if one in trials else None for one in self._scenarios.values()]
        if self._on_change and any(state) and state != self._shown:
            self._shown = state
            self._on_change(replace(self._empty, points=self._points()))
