"""Work out what a council brief says: its options, each priced and stress-tested, and the choice among them."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

from solver.files.maps import Pin, pins
from solver.model.errors import InputError
from solver.model.plan import Plan
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.text import words
from solver.model.units import Units, units_named
from solver.model.work import Watch
from solver.studies.advice.ranges import Sensitivity
from solver.studies.advice.verdict import common_currency
from solver.studies.answer import Answer, Recommendation, Standing, answer, recommend
from solver.studies.comparing.street_moves import StreetMoves, street_moves
from solver.studies.options.option import NO_STREETS, Option
from solver.studies.stress import DAYS, StressTest, stress_test


class Planned(Protocol):
    """An Option, such as a sweep's point, or anything else with a scenario and its plan."""

    @property
    def scenario(self) -> Scenario: ...

    @property
    def plan(self) -> Plan: ...


@dataclass(frozen=True, eq=False)
class BriefOption:
    """An option as a brief presents it: stress-tested, named, and set against the baseline."""

    option: Option
    streets: Streets
    stress: StressTest
    name: str  # as it reads within a sentence
    standing: Standing
    answer: Answer | None = None  # this and `moves` are against the baseline
    moves: StreetMoves | None = None

    @property
    def label(self) -> str:
        return words.capitalised(self.name)

    @property
    def pins(self) -> list[Pin]:
        return pins(self.option.scenario, self.streets, self.option.plan)

    @property
    def has_closing_times(self) -> bool:
        return any(site.closes for site in self.option.scenario.landfills)


@dataclass(frozen=True, eq=False)
class Brief:
    """The content of a council brief, which `brief_pdf` and `brief_html` lay out."""

    title: str
    town: str
    date: datetime.date
    units: Units
    entries: tuple[BriefOption, ...]  # shortest shift first
    baseline: BriefOption | None
    recommendation: Recommendation
    sensitivity: Sensitivity | None = None
    notes: tuple[str, ...] = ()  # what the reader should know about how the options were made

    @cached_property
    def featured(self) -> BriefOption:
        """The chosen option or, if none does all the work, the one that comes nearest."""
        alike = self.entries if not self.baseline else [self.baseline, *self.entries]
        alike = [entry for entry in alike if entry.option.has_the_waste_of(alike[0].option)]
        nearest = min(alike, key=lambda entry: entry.option.unserved_share)
        return next((entry for entry in self.entries if entry.standing == "chosen"), nearest)

    @property
    def examined(self) -> BriefOption:
        """The option whose routes, costs and risks stand beside the baseline's: of two, the one that is proposed."""
        if self.baseline and len(self.entries) == 2:
            return next(entry for entry in self.entries if entry is not self.baseline)
        return self.featured

    @property
    def is_named_by_shift(self) -> bool:
        """Whether every option's name gives its shift limit."""
        return all(words.duration(entry.option.shift_min) in entry.name for entry in self.entries)

    @property
    def currency(self) -> str:
        return self.featured.option.cost.currency


def council_brief(
    streets: Streets,
    options: Sequence[Planned],
    baseline: Planned | None = None,
    *,
    baseline_streets: Streets | None = None,
    title: str = "",
    town: str = "",
    units: str = "metric",
    days: int = DAYS,
    seed: int = 0,
    watch: Watch | None = None,
    sensitivity: Sensitivity | None = None,
    notes: Sequence[str] = (),
) -> Brief:
    """Weigh the options against the baseline. `units` is "metric" or "us", in any letter case.

    An Option keeps its name and its stress test; the others are tested over `days`. `baseline_streets` is
    for a baseline that was planned on another copy of the map. `sensitivity` is what `how_sure` found for
    these options and this baseline. `notes` are printed among the limits of the figures. An InputError names
    any missing price, and cancelling the watch raises Cancelled.
    """
    system, watch = units_named(units), watch or Watch()
    candidates = list(dict.fromkeys(map(_as_option, options)))
    if baseline:
        today = _as_option(baseline)
        candidates = [today, *(one for one in candidates if not _repeats_baseline(one, today))]
    if not candidates:
        raise InputError("There is no option to choose from. Plan at least one.")
    common_currency(candidates)  # so that a missing price is reported before any test is run
    maps = [streets if one.streets is NO_STREETS else one.streets for one in candidates]
    if baseline and baseline_streets:
        maps[0] = baseline_streets
    for number, one in enumerate(candidates):
        if not one.stress:
            step = watch.for_step(f"Stress-testing option {number + 1} of {len(maps)}", number, len(maps))
            test = stress_test(one.scenario, maps[number], one.plan, days, seed, step)
            candidates[number] = replace(one, stress=test)
    base = candidates[0] if baseline else None
    advice = recommend(candidates[1:] if base else candidates, base, system.weight)

    entries = []
    for one, its_streets in zip(candidates, maps, strict=True):
        assert one.stress
        if one in advice.names:
            entry = BriefOption(one, its_streets, one.stress, advice.names[one], advice.standing(one))
            if base and one is not base:
                against = answer(base, one, system.weight, advice.names)
                entry = replace(entry, answer=against, moves=street_moves(base.plan, one.plan))
            entries.append(entry)
    # A baseline that is one of the options keeps its place among them.
    places = {one.scenario: place for place, one in enumerate(options)}

    def order(one: BriefOption) -> tuple[int, int]:
        return one.option.scenario.shift_min, places.get(one.option.scenario, -1)

    subject = "the plan and its cost"
    if len(entries) > 1:
        subject = "the options and their costs" if advice.is_a_choice else "other amounts of waste"
    return Brief(
        title=title.strip() or f"Waste collection: {subject}",
        town=town.strip() or candidates[-1].scenario.name or candidates[-1].scenario.place or streets.name,
        date=datetime.date.today(),
        units=system,
        entries=tuple(sorted(entries, key=order)),
        baseline=entries[0] if base and len(entries) > 1 else None,
        recommendation=advice,
        sensitivity=sensitivity if advice.choice else None,
        notes=tuple(notes),
    )


def _as_option(planned: Planned) -> Option:
    return planned if isinstance(planned, Option) else Option(planned.scenario, planned.plan)


def _repeats_baseline(option: Option, baseline: Option) -> bool:
    """An option with a name of its own is always shown, even if it repeats the baseline."""
    unnamed = option.name in ("", baseline.name)
    return unnamed and (option.scenario, option.plan) == (baseline.scenario, baseline.plan)
