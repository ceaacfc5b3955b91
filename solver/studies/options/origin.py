"""Record how an option's plan came about: as a what-if, by hand, by re-planning or from today's rounds."""

from dataclasses import dataclass, field
from typing import Literal

from solver.model.plan import Plan
from solver.model.rounds import Locks, Round
from solver.model.scenario import Scenario
from solver.studies.kinds import FleetSize, Kind, Value, find_kind

#: What a sweep varies: the key of each kind, and the truck type or landfill that it changes.
Subject = tuple[tuple[str, str], ...]
FixKind = Literal["shift", "trucks", "days", "start"]


@dataclass(frozen=True)
class SweptValues:
    """The change that makes a what-if out of the set-up, where it is a point of a sweep."""

    scenario: Scenario  # that the sweep began from
    subject: Subject
    values: tuple[Value, ...]
    made_by: Literal["sweep"] = "sweep"

    @property
    def kinds(self) -> list[Kind]:
        return [find_kind(self.scenario, key, of) for key, of in self.subject]

    def apply(self, scenario: Scenario) -> Scenario:
        """Another scenario with the same values put in."""
        for kind, value in zip(self.kinds, self.values, strict=True):
            scenario = kind.apply(scenario, value)
        return scenario


@dataclass(frozen=True)
class AppliedFix:
    """The change that makes a what-if out of the set-up, where it is a fix that makes the work fit."""

    scenario: Scenario  # with the fix
    kind: FixKind
    phrase: str
    made_by: Literal["fix"] = "fix"

    def apply(self, scenario: Scenario) -> Scenario:
        """Another scenario with the same fix."""
        if self.kind == "trucks":
            return FleetSize(scenario).apply(scenario, FleetSize(self.scenario).current)
        return scenario.replace(**{self.kind: getattr(self.scenario, self.kind)})


@dataclass(frozen=True)
class Origin:
    """How a plan came about. With every field at its default, it is a search of the set-up as it is."""

    change: SweptValues | AppliedFix | None = None  # what makes it a what-if
    locks: Locks = field(default_factory=Locks)
    revised: bool = False  # edited by hand, or re-planned from an earlier plan
    rounds: tuple[Round, ...] = ()  # today's rounds, if the plan is just those put in order
    asked: Scenario | None = None  # the set-up that they were put in order for; the option's may allow more
    earlier: Plan | None = None  # what it was re-planned from

    @property
    def is_own_work(self) -> bool:
        """Whether a search could not make it again, so that none may replace it unasked."""
        return self.revised or bool(self.rounds) or self.locks != Locks()
