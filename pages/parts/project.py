"""One town with its set-up and results. Plain data with no Streamlit in it."""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from pages.parts.edits import Address, Refusal, changed
from pages.parts.units import Unit
from solver.model.errors import InputError
from solver.model.plan import Plan
from solver.model.scenario import Scenario
from solver.model.streets import LatLon, Streets
from solver.routing.survey import Survey, survey
from solver.streets.area import Area
from solver.streets.download import covers
from solver.studies.figures import PlanFigures, plan_figures
from solver.studies.sweep import SweepPoint

#: Settings that change how long work takes, but not what there is to collect or what can be reached.
_TIMETABLE = {"days", "shift", "grace_min", "start", "depot_start_min", "depot_end_min", "breaks"}


@dataclass(frozen=True)
class Town:
    name: str
    streets: Streets
    area: Area | None = None  # what was downloaded; None for a file


@dataclass(frozen=True, eq=False)
class Result:
    """A plan with the inputs that it was made from. It is always shown against those, never newer ones."""

    scenario: Scenario
    streets: Streets
    plan: Plan

    @cached_property
    def figures(self) -> PlanFigures:
        return plan_figures(self.plan)


@dataclass(eq=False)
class Sweep:
    scenario: Scenario
    streets: Streets
    wanted: int  # shift lengths asked for; a sweep that is running or was stopped has fewer points
    points: tuple[SweepPoint, ...] = ()


@dataclass(frozen=True, eq=False)
class Findings:
    """The survey of one set-up, or why it has none."""

    inputs: tuple[Streets, dict[str, Any]]
    survey: Survey | None
    problem: str = ""


@dataclass(eq=False)
class Project:
    town: Town
    scenario: Scenario
    example: Scenario | None = None  # the example that the set-up began as
    refusals: dict[Address, Refusal] = field(default_factory=dict)
    findings: Findings | None = None
    result: Result | None = None
    sweep: Sweep | None = None
    opened: Result | None = None  # a point of the sweep, shown in place of `result`

    def enter(self, address: Address, value: Any, label: str, unit: Unit | None = None) -> None:
        """Take an entry into the scenario, or hold it with the reason why not."""
        self.refusals.pop(address, None)
        try:
            self.scenario = changed(self.scenario, address, value, unit)
        except InputError as error:
            self.refusals[address] = Refusal(label, value, unit, str(error))
            return
        # An entry that clashed with the old value may fit the new one.
        for other, refusal in list(self.refusals.items()):
            with suppress(InputError):
                self.scenario = changed(self.scenario, other, refusal.value)
                del self.refusals[other]

    def add(self, table: str, row: dict[str, Any]) -> None:
        """Append a row to a list of the scenario, numbering a name that is taken. May raise InputError."""
        rows = getattr(self.scenario, table)
        if "name" in row:
            taken = {other.name for other in rows}
            names = (row["name"], *(f"{row['name']} {number}" for number in range(2, len(rows) + 2)))
            row = {**row, "name": next(name for name in names if name not in taken)}
        self.scenario = changed(self.scenario, (table,), [*rows, row])

    def remove(self, table: str, index: int) -> None:
        rows = list(getattr(self.scenario, table))
        del rows[index]
        # Held entries follow their rows up the list.
        held, self.refusals = self.refusals, {}
        for address, refusal in held.items():
            row = address[1] if address[0] == table else None
            if not isinstance(row, int) or row < index:
                self.refusals[address] = refusal
            elif row > index:
                self.refusals[(table, row - 1, *address[2:])] = refusal
        self.enter((table,), rows, table)

    def is_current(self, made: Result | Sweep, *, any_shift: bool = False) -> bool:
        """Whether something was worked out from today's inputs."""
        ignored = {"shift"} if any_shift else set()
        same = made.scenario.model_dump(exclude=ignored) == self.scenario.model_dump(exclude=ignored)
        return same and made.streets is self.town.streets

    def sites_off_the_map(self) -> list[LatLon]:
        """The depot and landfills that the downloaded streets do not reach as far as."""
        if self.town.area is None:
            return []
        return [site for site in sites(self.scenario) if not covers(self.town.streets, site)]

    @property
    def is_surveyed(self) -> bool:
        return self.findings is not None and self.findings.inputs == self._survey_inputs()

    def surveyed(self) -> Findings:
        """What there is to collect and what cannot be reached, worked out again only after a change."""
        if self.findings is None or not self.is_surveyed:
            inputs = self._survey_inputs()
            try:
                self.findings = Findings(inputs, survey(self.scenario, self.town.streets))
            except InputError as error:
                self.findings = Findings(inputs, None, str(error))
        return self.findings

    def _survey_inputs(self) -> tuple[Streets, dict[str, Any]]:
        return self.town.streets, self.scenario.model_dump(exclude=_TIMETABLE)


def sites(scenario: Scenario) -> list[LatLon]:
    return [(site.lat, site.lon) for site in (scenario.depot, *scenario.landfills) if site]
