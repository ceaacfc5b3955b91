"""The text of a brief's last part: the service that was planned, cautions, and every assumption."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from solver.files.brief.content import Brief
from solver.files.brief.contrast import HEADING, SHIFT_LIMIT
from solver.files.directions.reverse_register import reversing_register
from solver.files.maps import CREDIT
from solver.model.descriptions import Address, describe
from solver.model.inputs import Input, cost_inputs, reserve_inputs, table_inputs, variation_inputs
from solver.model.plan import Cause
from solver.model.plan_details.fleet_remarks import is_about_the_fleet
from solver.model.pricing.objective import aims_at_cost
from solver.model.scenario import Depot, EvenDays, Landfill, Scenario, Turns, VehicleClass, Waste
from solver.model.street_edits.edited_map import edited
from solver.model.text import words
from solver.model.validation import Settings
from solver.studies.differences import differences

BASES = "Given: entered for this town. Sourced: a published figure. Assumed: an estimate, to be checked."
STRESS = (
    "Each plan was replayed over days of varying waste and traffic. With a truck out, there is no spare, "
    "and the other crews share its streets after their own."
)
_HOMES_FROM = {"addresses": "addresses", "buildings": "buildings", "length": "the length of streets"}
_MOST_CHANGES = 3
_TIMES = "Working times"
_CAUSES: dict[Cause, str] = {
    "cut_off": "the map shows no legal way there and back",
    "no_class": "no truck fits or may collect there",
    "too_far": "it is too far for one shift",
    "fleet": "the trucks have no time left",
}
#: The inputs that the list of assumptions leaves out: the brief states them elsewhere, or they are too fine for it.
#: Every other input of the scenario, its tables, its trucks and its landfills is listed.
_NOT_LISTED: dict[type[Settings], tuple[str, ...]] = {
    Scenario: (
        *("name", "streets", "street_file", "place", "centre", "radius_km", "driving_side", "days", "shift"),
        *("grace_min", "start", "breaks", "junctions", "container_reach_m", "sides", "tidiness", "aim"),
        *("on_time_pct", "reserve", "edits", "methods", "names"),
    ),
    VehicleClass: (
        *("name", "payload_kg", "count", "gross_t", "width_m", "height_m", "loader", "max_kmh", "shift_cost"),
        *("no_drive", "no_collect", "collect_only", "start_load_kg", "overnight"),
    ),
    Depot: ("lat", "lon", "extra_km", "extra_min"),
    Landfill: ("lat", "lon", "extra_km", "extra_min", "name", "closes", "accepts"),
    Waste: ("kg_per_home", "total_kg"),
    Turns: ("u_turns", "u_turn_s", "across_s", "kerbside_s"),
    EvenDays: ("rule", "within_min", "target", "tolerance_min", "min_load_pct"),
}


class Assumption(NamedTuple):
    """One row of the brief's list of assumptions."""

    group: str
    label: str
    value: str
    basis: str
    source: str


def service(brief: Brief) -> list[str]:
    """Describe the featured option's service in a few sentences."""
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
    """A sentence on reversing, or none if the map cannot tell a turning circle from a dead end."""
    option = brief.featured.option
    register = reversing_register(option.scenario, brief.featured.streets, option.plan)
    if register.reverses and register.is_certain:
        yield f"Each collection has {register.total(brief.units)}, where the map shows no room to turn."


def cautions(brief: Brief) -> list[str]:
    """What a reader should know before trusting the figures. Those that bear most on the decision come first."""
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
    """Name the other inputs that differ, so that a saving is not put down to the shift limit alone."""
    changes = [one for one in differences(baseline, featured) if one.label != SHIFT_LIMIT]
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
    """The featured option's inputs, without those of the vehicle classes that it does not use."""
    used = {part.name for part in brief.featured.option.cost.classes}
    return scenario_assumptions(brief.featured.option.scenario, used)


def scenario_assumptions(scenario: Scenario, used: set[str]) -> list[Assumption]:
    """A scenario's inputs as the brief lists them, with only the vehicle classes that are `used`."""
    inputs = [
        *sorted(_set_up_inputs(scenario), key=lambda item: item.group != _TIMES),
        *cost_inputs(scenario),
        *variation_inputs(scenario),
        *(item for item in reserve_inputs(scenario) if item.value),
    ]
    idle = {("vehicle_classes", at) for at, name in enumerate(scenario.class_names) if name not in used}
    listed = _aims(scenario)
    for item in inputs:
        if item.value is not None and item.path[:2] not in idle:
            source = item.default.source if item.given is None else ""
            listed.append(Assumption(item.group, item.label, item.shown, item.basis, source))
    return listed


def _aims(scenario: Scenario) -> list[Assumption]:
    """The aim is the one that planning follows, which a class's own `shift_cost` changes."""
    on_time, aim = describe(Scenario)["on_time_pct"], describe(Scenario)["aim"]
    asked = "assumed" if scenario.on_time_pct is None else "given"
    followed, basis = ("least_cost", "assumed") if aims_at_cost(scenario) else ("fewest_shifts", "given")
    return [
        Assumption("Planning", on_time.label, on_time.in_words(scenario.on_time_pct), asked, ""),
        Assumption("Planning", aim.label, aim.in_words(followed), basis, ""),
    ]


def _set_up_inputs(scenario: Scenario) -> Iterator[Input]:
    """The inputs that are no prices, each labelled with the row that it belongs to. Trucks come before landfills."""
    tables: list[tuple[Address, Settings]] = [((), scenario)]
    for key, one in sorted(describe(Scenario).items(), key=lambda pair: pair[0] == "landfills"):
        value = getattr(scenario, key)
        if one.table and value and one.role == "rule" and key not in _NOT_LISTED[Scenario]:
            rows = one.kind == "rows"
            tables += [((key, at), row) for at, row in enumerate(value)] if rows else [((key,), value)]
    for path, table in tables:
        owner = getattr(table, "name", "") if path else ""
        for item in table_inputs(scenario, path, "", table, {}):
            if item.role == "rule" and item.key not in _NOT_LISTED.get(type(table), ()):
                group = _TIMES if item.unit in ("min", "s", "km/h") else "Service"
                label = f"{owner}: {item.label.lower()}" if owner else item.label
                yield replace(item, group=group, label=label)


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
