"""What makes a what-if out of the user's set-up."""

from collections.abc import Sequence
from dataclasses import dataclass

from pages.parts import naming
from pages.parts.units import Units
from solver.files.projects.record import Fixed, Swept
from solver.model.scenario import Scenario
from solver.studies.fit import Fix
from solver.studies.kinds import Fleet, Kind, Value, find_kind


@dataclass(frozen=True)
class Change:
    origin: Swept | Fixed

    @classmethod
    def of_point(cls, kinds: Sequence[Kind], values: tuple[Value, ...]) -> "Change":
        return cls(Swept(kinds[0].scenario, tuple((kind.key, kind.of) for kind in kinds), values))

    @classmethod
    def of_fix(cls, fix: Fix) -> "Change":
        return cls(Fixed(fix.scenario, fix.kind, fix.phrase))

    def apply(self, scenario: Scenario) -> Scenario:
        origin = self.origin
        if isinstance(origin, Swept):
            for kind, value in zip(_kinds(origin), origin.values, strict=True):
                scenario = kind.apply(scenario, value)
            return scenario
        if origin.kind == "trucks":
            return Fleet(scenario).apply(scenario, Fleet(origin.scenario).current)
        return scenario.replace(**{origin.kind: getattr(origin.scenario, origin.kind)})

    def name(self, units: Units) -> str:
        origin = self.origin
        if isinstance(origin, Swept):
            return naming.phrase(_kinds(origin), origin.values, units)
        return origin.phrase


def _kinds(origin: Swept) -> list[Kind]:
    return [find_kind(origin.scenario, key, of) for key, of in origin.subject]
