"""All that a project holds, as it is stored. docs/projects.md describes each field.

A new field needs a default, so that older projects still open. A big value that is never changed in place
is marked as a `StoredAsPart`.
"""

from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, AwareDatetime, Field, StrictBool, StrictInt, StrictStr

from solver.model.plan import Plan
from solver.model.rounds import Locks, Round
from solver.model.scenario import Scenario, Variation
from solver.model.services import NO_SERVICES, Key, Services
from solver.model.streets import Streets
from solver.model.today import Today
from solver.projects import checks
from solver.projects.parts import StoredAsPart
from solver.projects.unknown_fields import StoredUnknownFields, UnknownFields
from solver.streets.area import Area
from solver.studies.advice.ranges import Sensitivity
from solver.studies.fit import Growth
from solver.studies.kinds import Axis, Place, Value
from solver.studies.options.origin import FixKind, Subject
from solver.studies.stress import StressTest

ScenarioPart = Annotated[Scenario, StoredAsPart()]
StreetsPart = Annotated[Streets, StoredAsPart(), AfterValidator(checks.streets)]
PlanPart = Annotated[Plan, StoredAsPart()]
#: What was picked on a screen.
Choice = StrictBool | StrictInt | StrictStr | float | list[StrictStr]


@dataclass(frozen=True)
class TownRecord:
    name: str
    streets: StreetsPart
    area: Annotated[Area, StoredAsPart()] | None = None


@dataclass(frozen=True)
class SweepPointRecord:
    """A what-if that is a point of a sweep."""

    scenario: ScenarioPart  # that the sweep began from
    subject: Subject
    values: tuple[Value, ...]
    made_by: Literal["sweep"] = "sweep"


@dataclass(frozen=True)
class AppliedFixRecord:
    """A what-if that makes the work fit."""

    scenario: ScenarioPart  # with the fix
    kind: FixKind
    phrase: str
    made_by: Literal["fix"] = "fix"


@dataclass(frozen=True)
class StressRecord:
    settings: tuple[Variation, int, float]  # with the contracted seconds and the collections a week
    outcome: Annotated[StressTest, StoredAsPart()]


@dataclass(frozen=True)
class FixRecord:
    kind: FixKind
    amount: int
    vehicle_class: str
    scenario: ScenarioPart
    plan: PlanPart
    proven: bool


@dataclass(frozen=True)
class HeadroomRecord:
    growth: Growth
    percent: int
    scenario: ScenarioPart
    plan: PlanPart


@dataclass(frozen=True)
class FitRecord:
    scenario: ScenarioPart
    plan: PlanPart
    fixes: tuple[FixRecord, ...]
    headroom: tuple[HeadroomRecord, ...]
    finished: bool


@dataclass(frozen=True)
class ResultRecord:
    scenario: ScenarioPart
    streets: StreetsPart
    plan: PlanPart
    change: (
        Annotated[
            SweepPointRecord | AppliedFixRecord, Field(discriminator="made_by"), AfterValidator(checks.change)
        ]
        | None
    ) = None
    tests: tuple[StressRecord, ...] = ()
    fit: FitRecord | None = None
    locks: Annotated[Locks, StoredAsPart()] | None = None
    revised: bool = False
    rounds: Annotated[tuple[Round, ...], StoredAsPart()] | None = None
    asked: ScenarioPart | None = None
    earlier: PlanPart | None = None  # of another set-up; only compared with, never shown


CheckedResult = Annotated[ResultRecord, AfterValidator(checks.result)]


@dataclass(frozen=True)
class PointRecord:
    values: tuple[Value, ...]
    result: CheckedResult


@dataclass(frozen=True)
class BreakEvenRecord(PointRecord):
    proven: bool
    gaps: tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class StudyRecord:
    scenario: ScenarioPart
    axes: tuple[Axis, ...]
    points: tuple[PointRecord, ...]
    break_evens: tuple[BreakEvenRecord, ...] = ()
    finished: bool = False
    name: Annotated[str, Field(max_length=200)] = ""  # empty if it goes by what it varies
    made: AwareDatetime | None = None  # when it was started, which tells it from others of its kind


@dataclass(frozen=True)
class SavedRecord:
    name: Annotated[str, Field(min_length=1)]
    result: CheckedResult
    scenario: ScenarioPart  # with the prices that it was saved with
    is_baseline: bool = False


@dataclass(frozen=True)
class AttemptRecord:
    method: str
    result: CheckedResult | None
    seconds: float
    declined: str


@dataclass(frozen=True)
class RunRecord:
    key: Key
    services: Annotated[Services, StoredAsPart()]
    scenario: ScenarioPart
    streets: StreetsPart
    plan: PlanPart
    beside: dict[str, int]


CheckedRun = Annotated[RunRecord, AfterValidator(checks.run)]


@dataclass(frozen=True)
class SensitivityRecord:
    inputs: str  # the digest of the options, prices and baseline that it was worked out for
    outcome: Annotated[Sensitivity, StoredAsPart()] | None  # None if that recommendation cannot be tested


@dataclass(frozen=True)
class InvalidEntryRecord:
    """An entry that the scenario refused."""

    address: tuple[str | int, ...]
    label: str
    value: Any
    unit: tuple[str, Annotated[float, Field(gt=0)], Annotated[int, Field(ge=0, le=9)]] | None
    reason: str


@dataclass(frozen=True)
class ProjectRecord:
    town: TownRecord
    scenario: ScenarioPart
    example: ScenarioPart | None = None
    refusals: tuple[InvalidEntryRecord, ...] = ()
    result: CheckedResult | None = None
    opened: CheckedResult | None = None
    studies: tuple[Annotated[StudyRecord, AfterValidator(checks.study)], ...] = ()
    candidates: tuple[Place, ...] = ()
    saved: tuple[SavedRecord, ...] = ()
    today: Annotated[Today, StoredAsPart()] | None = None
    attempts: tuple[AttemptRecord, ...] = ()
    services: Annotated[Services, StoredAsPart()] = NO_SERVICES
    runs: tuple[CheckedRun, ...] = ()
    limit_runs: tuple[CheckedRun, ...] = ()
    sensitivities: tuple[SensitivityRecord, ...] = ()
    given_title: str = ""
    #: The key of what the council is shown. Older projects give what that sweep varies.
    presented: Subject | str = (("shift", ""),)
    choices: dict[str, Choice] = field(default_factory=dict)
    later: StoredUnknownFields = field(
        default_factory=UnknownFields
    )  # in the index, each of its keys stands beside the others
