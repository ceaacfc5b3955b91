"""What has been worked out: plans, sweeps and saved scenarios, each with the inputs that it came from."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from pages.parts import claims, naming
from pages.parts.units import Units
from pages.session.changes import Change
from solver.model.plan import Plan
from solver.model.rates import terms
from solver.model.rounds import Locks, Round
from solver.model.scenario import Scenario, Variation
from solver.model.streets import Streets
from solver.routing.tidiness import tidiness
from solver.studies.figures import PlanFigures, plan_figures
from solver.studies.fit import Fit
from solver.studies.kinds import Kind
from solver.studies.option import Option
from solver.studies.point import SweepPoint
from solver.studies.stress import StressTest
from solver.studies.sweep import Sweep

#: What a sweep varies: the key of each kind, and the truck type or landfill that it changes.
Subject = tuple[tuple[str, str], ...]
TestSettings = tuple[Variation, int, float]
SHIFT_LENGTH: Subject = (("shift", ""),)


@dataclass(eq=False)
class Result:
    """A plan with the inputs that it was made from. Only prices are ever taken from newer ones."""

    scenario: Scenario
    streets: Streets
    plan: Plan
    change: Change | None = None
    tests: dict[TestSettings, StressTest] = field(default_factory=dict)  # by the settings that they depend on
    fit: Fit | None = None
    locks: Locks = field(default_factory=Locks)
    revised: bool = False  # edited by hand, or re-planned from an earlier plan
    rounds: tuple[Round, ...] = ()  # today's rounds, if the plan is just those put in order
    asked: Scenario | None = None  # the set-up that they were put in order for; `scenario` may allow more
    earlier: Plan | None = None  # what it was re-planned from
    #: The tests that have been started. One that was stopped, or failed, is not started again unasked.
    _started: set[TestSettings] = field(default_factory=set, init=False)

    @property
    def is_own_work(self) -> bool:
        """Whether a search could not make it again, so that none may replace it unasked."""
        return self.revised or bool(self.rounds) or self.locks != Locks()

    @cached_property
    def tidiness(self) -> float | None:
        return tidiness(self.plan, self.streets)

    @cached_property
    def figures(self) -> PlanFigures:
        return plan_figures(self.plan)

    def option(self, priced: Scenario, name: str = "") -> Option:
        return Option(priced, self.plan, name, self.tests.get(_test_settings(priced)))

    def awaits_test(self, priced: Scenario) -> bool:
        """Whether no stress test with these settings has been run or started."""
        return _test_settings(priced) not in {*self.tests, *self._started}

    def note_test_started(self, priced: Scenario) -> None:
        self._started.add(_test_settings(priced))

    def keep_test(self, priced: Scenario, test: StressTest) -> None:
        self.tests[_test_settings(priced)] = test


@dataclass(frozen=True, eq=False)
class Saved:
    """A plan under a name, with the prices that held when it was saved."""

    name: str
    result: Result
    scenario: Scenario

    @property
    def option(self) -> Option:
        return self.result.option(self.scenario, self.name)

    def is_plan(self, result: Result, priced: Scenario) -> bool:
        """Whether those are the same routes at the same prices."""
        return self.scenario == priced and self.result.plan.shifts == result.plan.shifts


@dataclass(frozen=True)
class Attempt:
    """What one method made of the set-up."""

    method: str
    result: Result | None
    seconds: float = 0
    declined: str = ""


class Study:
    """A sweep as far as it has come, with a result for each of its points and break-evens."""

    def __init__(self, sweep: Sweep, streets: Streets) -> None:
        self.sweep, self.kinds = sweep, sweep.kinds
        self.subject = subject(self.kinds)
        self.results = [self._result(point, streets) for point in sweep.points]
        self.break_evens = [(one, self._result(one.point, streets)) for one in sweep.break_evens]
        self.missed_kg = claims.missed_kg(sweep.points)
        self.not_kept = ""  # why it could not be written to disk

    @property
    def is_forecast(self) -> bool:
        """A town does not choose its tonnage, so there is nothing to recommend."""
        return self.kinds[0].key == "tonnage"

    @property
    def all_results(self) -> list[Result]:
        """Those of the points, and then those of the break-evens that lie between points."""
        swept = [result.scenario for result in self.results]
        return [*self.results, *(result for _, result in self.break_evens if result.scenario not in swept)]

    def labels(self, units: Units) -> list[str]:
        """Of the points, short enough for an axis."""
        return [naming.label(self.kinds, point.values, units) for point in self.sweep.points]

    def _result(self, point: SweepPoint, streets: Streets) -> Result:
        return Result(point.scenario, streets, point.plan, Change.of_point(self.kinds, point.values))


def subject(kinds: Sequence[Kind]) -> Subject:
    return tuple((kind.key, kind.of) for kind in kinds)


def _test_settings(scenario: Scenario) -> TestSettings:
    agreed = terms(scenario)
    return scenario.variation, agreed.contracted_s, agreed.cycles_per_week
