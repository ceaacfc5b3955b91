"""The stored form of a project: every key of its index, with its type.

The field names of these records are stored keys. docs/projects.md says how to add or rename one.
"""

from dataclasses import dataclass, field
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, StrictBool, StrictInt, StrictStr

from solver.model.plan import Plan
from solver.model.rounds import Locks, Round
from solver.model.scenario import Scenario
from solver.model.services import NO_SERVICES, Key, Services
from solver.model.streets import Streets
from solver.model.today import Today
from solver.projects import checks
from solver.projects.parts import StoredAsPart
from solver.projects.stored_keys import StoredKeys
from solver.projects.sweep_record import SweepRecord
from solver.projects.unknown_fields import StoredUnknownFields, UnknownFields
from solver.services.run import Run
from solver.streets.area import Area
from solver.studies.advice.ranges import Sensitivity
from solver.studies.fit import Fit, Fix, Growth, Headroom
from solver.studies.kinds import Place, Value
from solver.studies.options.option import Option
from solver.studies.options.origin import AppliedFix, FixKind, Origin, Subject, SweptValues
from solver.studies.options.workings import StressSettings
from solver.studies.stress import StressTest

ScenarioPart = Annotated[Scenario, StoredAsPart()]
StreetsPart = Annotated[Streets, StoredAsPart(), AfterValidator(checks.check_streets)]
PlanPart = Annotated[Plan, StoredAsPart()]
ServicesPart = Annotated[Services, StoredAsPart()]
#: What was picked on a screen.
Choice = StrictBool | StrictInt | StrictStr | float | list[StrictStr]

_OPTION = {"scenario": ScenarioPart, "plan": PlanPart}
StoredFix = Annotated[Fix, StoredKeys(kind=FixKind, amount=int, vehicle_class=str, **_OPTION, proven=bool)]
StoredHeadroom = Annotated[Headroom, StoredKeys(growth=Growth, percent=int, **_OPTION)]
StoredFit = Annotated[
    Fit,
    StoredKeys(**_OPTION, fixes=tuple[StoredFix, ...], headroom=tuple[StoredHeadroom, ...], finished=bool),
]
StoredRun = Annotated[
    Run,
    StoredKeys(
        key=Key,
        services=ServicesPart,
        streets=StreetsPart,
        **_OPTION,
        reference=Annotated[dict[str, int], Field(alias="beside")],
    ),
    AfterValidator(checks.check_run),
]
StoredSweptValues = Annotated[
    SweptValues,
    StoredKeys(scenario=ScenarioPart, subject=Subject, values=tuple[Value, ...], made_by=Literal["sweep"]),
    AfterValidator(checks.check_swept_values),
]
StoredAppliedFix = Annotated[
    AppliedFix, StoredKeys(scenario=ScenarioPart, kind=FixKind, phrase=str, made_by=Literal["fix"])
]


@dataclass(frozen=True)
class TownMap:
    """A town's name and its streets."""

    name: str
    streets: StreetsPart
    area: Annotated[Area, StoredAsPart()] | None = None  # what was downloaded; None for a file


@dataclass(frozen=True)
class StressRecord:
    """A plan's stress test, with the settings that it was run under."""

    settings: StressSettings
    outcome: Annotated[StressTest, StoredAsPart()]


@dataclass(frozen=True)
class ResultRecord:
    """A stored `Option`: as it was planned, with its `Origin` and what has been worked out for it so far."""

    scenario: ScenarioPart
    streets: StreetsPart
    plan: PlanPart
    change: Annotated[StoredSweptValues | StoredAppliedFix, Field(discriminator="made_by")] | None = None
    tests: tuple[StressRecord, ...] = ()
    fit: StoredFit | None = None
    locks: Annotated[Locks, StoredAsPart()] | None = None
    revised: bool = False
    rounds: Annotated[tuple[Round, ...], StoredAsPart()] | None = None
    asked: ScenarioPart | None = None
    earlier: PlanPart | None = None  # of another set-up; only compared with, never shown

    @classmethod
    def of(cls, option: Option) -> Self:
        origin, workings = option.origin, option.workings
        return cls(
            workings.scenario,
            option.streets,
            option.plan,
            change=origin.change,
            # Copied first, because a job's thread may add a test meanwhile.
            tests=tuple(StressRecord(*test) for test in list(workings.tests.items())),
            fit=workings.fit,
            locks=origin.locks if origin.locks != Locks() else None,
            revised=origin.revised,
            rounds=origin.rounds or None,
            asked=origin.asked,
            earlier=origin.earlier,
        )

    def to_option(self) -> Option:
        origin = Origin(
            self.change, self.locks or Locks(), self.revised, self.rounds or (), self.asked, self.earlier
        )
        values = self.change.values if isinstance(self.change, SweptValues) else ()
        option = Option(self.scenario, self.plan, values=values, streets=self.streets, origin=origin)
        option.workings.tests.update((test.settings, test.outcome) for test in self.tests)
        option.workings.fit = self.fit
        return option


CheckedResult = Annotated[ResultRecord, AfterValidator(checks.check_result)]
CheckedSweep = Annotated[SweepRecord[ScenarioPart, CheckedResult], AfterValidator(checks.check_sweep)]


@dataclass(frozen=True)
class SavedRecord:
    """A scenario that the user has saved under a name, with its plan."""

    name: Annotated[str, Field(min_length=1)]
    result: CheckedResult
    scenario: ScenarioPart  # with the prices that it was saved with
    is_baseline: bool = False


@dataclass(frozen=True)
class MethodRecord:
    """A stored `MethodOutcome`."""

    method: str
    result: CheckedResult | None
    seconds: float
    declined: str


@dataclass(frozen=True)
class SensitivityRecord:
    """How sure one recommendation is."""

    inputs: str  # the digest of the options, prices and baseline that it was worked out for
    outcome: Annotated[Sensitivity, StoredAsPart()] | None  # None if that recommendation cannot be tested


@dataclass(frozen=True)
class InvalidEntryRecord:
    """An entry that the scenario refused, and that waits in its field to be corrected."""

    address: tuple[str | int, ...]
    label: str
    value: Any
    #: The unit's symbol, size and decimals.
    unit: tuple[str, Annotated[float, Field(gt=0)], Annotated[int, Field(ge=0, le=9)]] | None
    reason: str


@dataclass(frozen=True)
class ProjectRecord:
    """A whole project at one moment. docs/projects.md describes each field."""

    town: TownMap
    scenario: ScenarioPart
    example: ScenarioPart | None = None
    refusals: tuple[InvalidEntryRecord, ...] = ()
    result: CheckedResult | None = None
    opened: CheckedResult | None = None
    studies: tuple[CheckedSweep, ...] = ()
    candidates: tuple[Place, ...] = ()
    saved: tuple[SavedRecord, ...] = ()
    today: Annotated[Today, StoredAsPart()] | None = None
    attempts: tuple[MethodRecord, ...] = ()
    services: ServicesPart = NO_SERVICES
    runs: tuple[StoredRun, ...] = ()
    limit_runs: tuple[StoredRun, ...] = ()
    sensitivities: tuple[SensitivityRecord, ...] = ()
    given_title: str = ""
    #: The key of what the council is shown. Older projects give what that sweep varies.
    presented: Subject | str = (("shift", ""),)
    choices: dict[str, Choice] = field(default_factory=dict)
    #: No key itself: in the index, each of its keys stands among the others.
    unknown: StoredUnknownFields = field(default_factory=UnknownFields)
