"""What a brief rests on: the service that was planned, the limits of the figures, and every assumption."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from solver.files.brief.content import Brief
from solver.files.brief.contrast import HEADING
from solver.files.directions.reverse_register import reversing_register
from solver.files.maps import CREDIT
from solver.model.inputs import cost_inputs, reserve_inputs, variation_inputs
from solver.model.plan import Cause
from solver.model.plan_details.fleet_remarks import is_about_the_fleet
from solver.model.pricing.objective import aims_at_cost
from solver.model.scenario import Scenario
from solver.model.street_edits.edited_map import edited
from solver.model.text import words
from solver.model.validation import Settings
from solver.studies.differences import AIMS, differences

BASES = "Given: entered for this town. Sourced: a published figure. Assumed: an estimate, to be checked."
STRESS = (
    "Each plan was replayed over days of varying waste and traffic. With a truck out, there is no spare, "
    "and the other crews share its streets after their own."
)
_HOMES_FROM = {"addresses": "addresses", "buildings": "buildings", "length": "the length of streets"}
_MOST_CHANGES = 3
_CAUSES: dict[Cause, str] = {
    "cut_off": "the map shows no legal way there and back",
    "no_class": "no truck fits or may collect there",
    "too_far": "it is too far for one shift",
    "fleet": "the trucks have no time left",
}
#: The times that decide most how much work fits in a shift: a label and a unit for each key.
_TIMES = {
    "depot_start_min": ("At the depot before leaving", "minutes"),
    "depot_end_min": ("At the depot after returning", "minutes"),
    "stop_s": ("Time at each home", "seconds"),
    "collect_kmh": ("Speed between homes", "km/h"),
    "unload_min": ("Unloading", "minutes"),
}


class Assumption(NamedTuple):
    group: str
    label: str
    value: str
    basis: str
    source: str


def service(brief: Brief) -> list[str]:
    """The featured option's, in a few sentences."""
    entry, units = brief.featured, brief.units
    scenario, plan, cost = entry.option.scenario, entry.option.plan, entry.option.cost
    payloads = {row.name: units.weight(row.payload_kg) for row in scenario.vehicle_classes}
    fleet = [
        f"{part.trucks:,} \N{MULTIPLICATION SIGN} {part.name} ({payloads[part.name]})"
        for part in cost.classes
    ]
    grace = f", plus {scenario.grace_min:g} minutes' grace" if scenario.grace_min else ""
    longest_s = max(
        (step.seconds for one in plan.shifts for step in one.steps if step.kind == "break"), default=0
    )
    rest = "No shift has a break."
    if longest_s:
        rest = f"Each has the break that its own length calls for, of up to {longest_s / 60:g} minutes."
    households = float(f"{cost.households:.3g}")
    distance = plan.metres * cost.cycles_per_week / units.length.size
    return [
        f"{entry.label} collects {units.weight(plan.kg * cost.cycles_per_week)} a week from about "
        f"{households:,.0f} households, and drives {distance:,.0f} {units.length.symbol} for it.",
        f"It takes {words.count(len(plan.shifts), 'shift')} over "
        f"{words.count(scenario.days, 'collection day')}, with {words.listed(fleet) or 'no truck'}.",
        f"Shifts start at {scenario.start} and last up to {words.duration(scenario.shift_min)}{grace}.",
        rest,
        *_reversing(brief),
        *_waste(brief),
    ]


def _reversing(brief: Brief) -> Iterator[str]:
    """Nothing if the map cannot tell a turning circle from a dead end."""
    option = brief.featured.option
    register = reversing_register(option.scenario, brief.featured.streets, option.plan)
    if register.reverses and register.is_certain:
        yield f"Each collection has {register.total(brief.units)}, where the map shows no room to turn."


def cautions(brief: Brief) -> list[str]:
    """Those that bear most on the decision come first."""
    entry, found = brief.featured, [*brief.notes]
    if base := brief.baseline:
        made = "was planned by computer like the other options"
        if base.option.plan.is_todays:
            made = "keeps each crew's streets, in the best order that the computer found"
        found.append(f"The baseline, {base.name}, {made}. The routes that crews drive now may take longer.")
        found += _other_inputs(base.option.scenario, entry.option.scenario)
    if entry.answer:
        found += entry.answer.caveats
    notes, advice = entry.option.plan.notes, brief.recommendation
    if advice.choice:  # the recommendation has said what there is to say about the fleet
        notes = tuple(note for note in notes if not is_about_the_fleet(note))
        if not brief.sensitivity and any(one.standing in ("dearer", "tied") for one in brief.entries):
            found.append("The recommendation was not tested against other working times, tonnages or prices.")
    return [*dict.fromkeys([*found, *_uncollected(brief), *entry.option.cost.notes, *notes])]


def _other_inputs(baseline: Scenario, featured: Scenario) -> Iterator[str]:
    """So that a saving is not put down to the shift limit alone."""
    changes = [one for one in differences(baseline, featured) if one.label != "Shift limit"]
    if len(changes) > _MOST_CHANGES:
        yield f'{len(changes)} inputs differ from the baseline\'s. See "{HEADING}".'
    elif changes:
        listed = "; ".join(f"{label} (from {before} to {after})" for label, before, after in changes)
        yield f"These inputs differ from the baseline's: {listed}."


def assumptions_heading(brief: Brief) -> str:
    return f"Assumptions for {brief.featured.name}" if len(brief.entries) > 1 else "Assumptions"


def footer(brief: Brief) -> str:
    from_osm = any(entry.streets.from_osm for entry in brief.entries)
    return f"Made with Kerbline. {CREDIT}." if from_osm else "Made with Kerbline."


def assumptions(brief: Brief) -> list[Assumption]:
    """Of the featured option, without the vehicle classes that it does not use."""
    scenario = brief.featured.option.scenario
    used = {part.name for part in brief.featured.option.cost.classes}
    inputs = [
        *(item for item in cost_inputs(scenario) if item.path[0] != "vehicle_classes" or item.group in used),
        *variation_inputs(scenario),
        *(item for item in reserve_inputs(scenario) if item.value),
    ]
    priced = [
        Assumption(
            item.group,
            item.label,
            item.shown,
            item.basis,
            "" if item.basis == "given" else item.default.source,
        )
        for item in inputs
        if item.value is not None
    ]
    return [*_aims(scenario), *_times(scenario, used), *priced]


def _aims(scenario: Scenario) -> Iterator[Assumption]:
    """The aim is the one that planning follows, which a class's own `shift_cost` changes."""
    aim = AIMS["least_cost" if aims_at_cost(scenario) else "fewest_shifts"]
    asked = "assumed" if scenario.on_time_pct is None else "given"
    yield Assumption("Planning", "Finish on time", words.on_time(scenario.on_time_pct), asked, "")
    yield Assumption("Planning", "Aims at", aim, "assumed" if aims_at_cost(scenario) else "given", "")


def _times(scenario: Scenario, used: set[str]) -> Iterator[Assumption]:
    """A scenario does not record which of these were entered, so one at its default counts as assumed."""
    tables: list[tuple[str, Settings]] = [
        ("", scenario),
        *((f"{row.name}: ", row) for row in scenario.vehicle_classes if row.name in used),
        *((f"{site.name}: ", site) for site in scenario.landfills),
    ]
    for owner, table in tables:
        for key, (label, unit) in _TIMES.items():
            if field := type(table).model_fields.get(key):
                value, named = getattr(table, key), owner + label.lower() if owner else label
                basis, source = ("assumed", "A round figure.") if value == field.default else ("given", "")
                yield Assumption("Working times", named, f"{value:g} {unit}", basis, source)


def _uncollected(brief: Brief) -> Iterator[str]:
    option = brief.featured.option
    for cause, why in _CAUSES.items():
        if kg := sum(item.kg for item in option.plan.unserved if item.cause == cause):
            weight = brief.units.weight(kg * option.cost.cycles_per_week)
            yield words.capitalised(f"{weight} a week is not collected because {why}.")


def _waste(brief: Brief) -> Iterator[str]:
    scenario, homes = brief.featured.option.scenario, Counter[str]()
    waste, now = scenario.waste, edited(brief.featured.streets, scenario.edits)
    for street in now.streets.streets:
        homes[street.homes_from] += round(street.homes)
    if sources := [_HOMES_FROM[key] for key, count in homes.most_common() if count and key in _HOMES_FROM]:
        yield f"Homes are estimated from {words.listed(sources)} on the map."
    if homes["file"] or homes["edits"]:
        yield f"The town gave its own count of homes or bins{' for some streets' if sources else ''}."
    if now.weighed:
        yield f"The town gave the weight of waste for {words.counted(len(now.weighed), 'street')}."
    if waste.total_kg is not None:
        yield "Waste is scaled to the total that was given."
    elif any(street.homes and street.id not in now.weighed for street in now.streets.streets):
        which = "Other waste" if now.weighed else "Waste"
        yield f"{which} is estimated at {waste.kg_per_home:g} kg a home for each collection, not weighed."
