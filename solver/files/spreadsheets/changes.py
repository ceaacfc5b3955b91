"""List what importing a file, or removing an import, would change in a set-up. Removals come first."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal, NamedTuple

from solver.files.spreadsheets import heads
from solver.model.descriptions import describe, figure, inputs_of
from solver.model.inputs import Input, cost_inputs
from solver.model.merging import paired_rows
from solver.model.pricing.truck_costs import ENERGIES, Energy, EnergyFigures
from solver.model.scenario import JunctionWaste, Methods, Names, Scenario
from solver.model.street_edits.edited_map import EditedMap, edited
from solver.model.street_edits.edits import HOMES_KEYS, KG_KEYS, NO_LIMIT, Edits, with_related_keys
from solver.model.streets import Streets
from solver.model.text.words import capitalised, counted, listed
from solver.studies.differences import differences

ChangeKind = Literal["Removed", "Changed", "Added"]
_KINDS: tuple[ChangeKind, ...] = ("Removed", "Changed", "Added")
_REMOVED, _, _ADDED = _KINDS
#: More changes of one sort than this are told in one sentence, which names so many of them.
_MOST_NAMED = 5
_SIDES = {whole: sides for whole, *sides in (KG_KEYS, HOMES_KEYS)}
_CONTAINER_WASTE = describe(JunctionWaste)["kg"].label.lower()
_STREET_HEADS = [
    head for head in heads.STREET_VALUES if not any(head.key in keys for keys in _SIDES.values())
]
#: A value that is shown as "yes" or "no" reads better as the name of the thing.
_NOUNS = {
    ("closed", "yes"): "the closure",
    ("closed", "no"): "the opening",
    ("collect", "yes"): "the rule to collect",
    ("collect", "no"): "the rule not to collect",
    ("by_hand", "yes"): "carrying by hand",
}


class SetUpChange(NamedTuple):
    """One value of the set-up that is removed, changed or added."""

    kind: ChangeKind
    where: str  # a street, a turn or a container; empty for a setting
    what: str
    before: str = ""
    after: str = ""
    origin: str = ""  # of the value that goes, as in "set by hand"
    noun: str = ""  # what `where` is, for counting many

    @property
    def sentence(self) -> str:
        subject = f"{self.where}: {self.what}" if self.where else self.what
        if self.kind == "Removed":
            was = ", ".join(filter(None, (self.before, self.origin)))
            return f"{subject} ({was}) is removed." if was else f"{subject} is removed."
        if self.kind == "Changed":
            origin = f" ({self.origin})" if self.origin else ""
            return f"{subject} changes from {self.before}{origin} to {self.after}."
        return f"{subject} ({self.after}) is added." if self.after else f"{subject} is added."


def changes_between(before: Scenario, after: Scenario, streets: Streets) -> list[SetUpChange]:
    """Every change in the values that are in force, whether they were set by hand or imported."""
    found = [*_settings(before, after), *_other_energy(before, after), *_containers(before, after)]
    if before.edits != after.edits:
        old, new = edited(streets, before.edits), edited(streets, after.edits)
        found += [
            *_streets(old, new),
            *_turns(old, new),
            *_unmatched(old, new),
            *_marks(before.edits, after.edits),
        ]
    return sorted(found, key=lambda change: _KINDS.index(change.kind))


def sentences(changes: Sequence[SetUpChange]) -> list[str]:
    """A sentence for each change, or one for many changes of one sort."""
    sorts: dict[object, list[SetUpChange]] = defaultdict(list)
    for change in changes:
        sort = (change.kind, change.what, change.origin, change.noun) if change.noun else change
        sorts[sort].append(change)
    lines = []
    for alike in sorts.values():
        lines += [one.sentence for one in alike] if len(alike) <= _MOST_NAMED else [_summed_up(alike)]
    return list(dict.fromkeys(lines))


def _summed_up(alike: Sequence[SetUpChange]) -> str:
    first, places = alike[0], list(dict.fromkeys(change.where for change in alike))
    named = places if len(places) <= _MOST_NAMED else [*places[:_MOST_NAMED], "others"]
    origin = f" ({first.origin})" if first.origin else ""
    verb = {"Removed": "is removed", "Changed": "changes", "Added": "is added"}[first.kind]
    is_in_stretches = first.noun == "street" and len(places) < len(alike)
    extent = f"{len(alike):,} stretches of" if is_in_stretches else f"{counted(len(alike), first.noun)}:"
    return f"{capitalised(first.what)}{origin} {verb} for {extent} {listed(named)}."


def _change(
    where: str, what: str, before: str, after: str, origin: str = "", noun: str = ""
) -> Iterator[SetUpChange]:
    """The change, if the two values differ. An empty value is one that is not set."""
    if before != after:
        kind: ChangeKind = "Added" if not before else "Changed" if after else "Removed"
        yield SetUpChange(kind, where, what, before, after, origin if before else "", noun)


def _settings(before: Scenario, after: Scenario) -> Iterator[SetUpChange]:
    def bare(scenario: Scenario) -> Scenario:
        """Without the containers and the rows of edits, which are listed one by one."""
        edits = Edits(**{one.key: getattr(scenario.edits, one.key) for one in inputs_of(Edits)})
        return scenario.model_copy(update={"junctions": (), "edits": edits})

    left_to_defaults = _left_to_defaults(before) & _left_to_defaults(after)
    for one in differences(bare(before), bare(after)):
        if one.label in left_to_defaults:
            continue
        if one.is_removal:
            yield SetUpChange("Removed", "", one.label, one.before)
        else:
            yield from _change("", one.label, "" if one.before == "none" else one.before, one.after)
    old, new = _names_and_methods(before), _names_and_methods(after)
    for label in old:
        yield from _change("", label, old[label], new[label])


def _names_and_methods(scenario: Scenario) -> dict[str, str]:
    """By label, the values that `differences` leaves out. One that is not set is empty."""
    methods = scenario.methods
    values = {describe(Scenario)["name"].label: scenario.name}
    for one in inputs_of(Names):
        values[f"The list of {one.label.lower()}"] = ", ".join(filter(None, getattr(scenario.names, one.key)))
    values[describe(Methods)["preferences"].label] = "; ".join(
        ", ".join(str(value) for _, value in row if value is not None) for row in methods.preferences
    )
    for one in inputs_of(Methods):
        value = getattr(methods, one.key)
        values[one.label] = "" if value == one.field_default else replace(one, unit="").in_words(value)
    return values


def _left_to_defaults(scenario: Scenario) -> set[str]:
    """The labels of the trucks' costs that nobody has entered. They only follow a change that is named."""
    items = [item for item in cost_inputs(scenario) if item.path[0] == "vehicle_classes"]
    return {f"{item.group}: {item.label.lower()}" for item in items if item.given is None}


def _other_energy(before: Scenario, after: Scenario) -> Iterator[SetUpChange]:
    """The figures that a truck type keeps for the energy that it does not run on."""
    for energy in ENERGIES:
        old_inputs, new_inputs = _inputs_for(before, energy), _inputs_for(after, energy)
        for new, old in paired_rows(before.vehicle_classes, after.vehicle_classes).items():
            rows = before.vehicle_classes[old], after.vehicle_classes[new]
            if all(row.costs.runs_on == energy and row.count != 0 for row in rows):
                continue
            for key in EnergyFigures.model_fields:
                items = old_inputs[old, key], new_inputs[new, key]
                was, now = ("" if item.given is None else item.shown for item in items)
                yield from _change(rows[1].name, f"{items[0].label.lower()} if {energy}", was, now)


def _inputs_for(scenario: Scenario, energy: Energy) -> dict[tuple[Any, Any], Input]:
    fleet = tuple(row.replace(costs=row.costs.replace(energy=energy)) for row in scenario.vehicle_classes)
    items = cost_inputs(scenario.model_copy(update={"vehicle_classes": fleet}), unused=True)
    return {(item.path[1], item.path[-1]): item for item in items if item.path[0] == "vehicle_classes"}


def _containers(before: Scenario, after: Scenario) -> Iterator[SetUpChange]:
    def values(row: JunctionWaste | None) -> dict[str, str]:
        if row is None:
            return {}
        own = (one for one in inputs_of(JunctionWaste, "") if one.key != "name")
        by_label = {one.label.lower(): one.in_words(getattr(row, one.key)) for one in own}
        return by_label | {"the name": row.name, "the position": f"{row.lat:.5f}, {row.lon:.5f}"}

    pairs = paired_rows(before.junctions, after.junctions)
    rows: list[tuple[JunctionWaste | None, JunctionWaste | None]] = [
        (before.junctions[pairs[number]] if number in pairs else None, row)
        for number, row in enumerate(after.junctions)
    ]
    kept = set(pairs.values())
    rows += [(row, None) for number, row in enumerate(before.junctions) if number not in kept]
    for old, new in rows:
        was, now, origin = values(old), values(new), _origin(old.imported_from) if old else ""
        some = was or now
        where = some["the name"] or "Container"
        if old and new:
            for what in was:
                yield from _change(where, what, was[what], now[what], origin, "container")
        else:
            whole = f"{some[_CONTAINER_WASTE]} at {some['the position']}"
            yield from _change(
                where, "the container", whole if old else "", whole if new else "", origin, "point"
            )


def _streets(old: EditedMap, new: EditedMap) -> Iterator[SetUpChange]:
    for street in old.source.streets:
        rows = old.by_street.get(street.id), new.by_street.get(street.id)
        was, now = (row.changes if row else {} for row in rows)
        if was == now:
            continue
        for head in _STREET_HEADS:
            before, after = _street_value(head, was), _street_value(head, now)
            if before == after:
                continue
            origin = _origin_of(old, street.id, head.key) if before else ""
            for change in _change(
                street.name or "Unnamed street", head.field.label.lower(), before, after, origin, "street"
            ):
                noun = None if before and after else _NOUNS.get((head.key, before or after))
                yield change._replace(what=noun, before="", after="") if noun else change


def _street_value(head: heads.Head, values: Mapping[str, Any]) -> str:
    """As in "120 kg", "40 kg on the left" or "two-way"; empty if it is not set."""
    unit = f" {head.unit}" if head.unit else ""
    if (value := values.get(head.key)) is None:
        return _by_side([values.get(key) for key in _SIDES[head.key]], unit) if head.key in _SIDES else ""
    if head.kind == "choice":
        return head.word_for(value)
    if head.kind in ("list", "classes"):
        return listed(value) or "no truck type"
    return "no limit" if value == NO_LIMIT else f"{figure(value)}{unit}"


def _by_side(amounts: Sequence[float | None], unit: str) -> str:
    left, right = amounts
    if left is None or right is None:
        side, amount = ("right", right) if left is None else ("left", left)
        return "" if amount is None else f"{figure(amount)}{unit} on the {side}"
    whole = f"{figure(left + right)}{unit}"
    return f"{whole} with {figure(left)} on the left" if left + right else whole


def _origin_of(now: EditedMap, street: str, key: str) -> str:
    keys = with_related_keys([key]) if key in _SIDES else {key}
    for name, layer in reversed(list(now.layers.items())):
        if street in layer.streets and not keys.isdisjoint(layer.streets[street].changes):
            return _origin(name)
    return ""


def _turns(old: EditedMap, new: EditedMap) -> Iterator[SetUpChange]:
    for turn, row in {**new.by_turn, **old.by_turn}.items():
        where = f"{row.from_name or 'Unnamed street'} into {row.to_name or 'an unnamed street'}"
        was, now = (one.by_turn[turn].allowed if turn in one.by_turn else None for one in (old, new))
        if was is not None and was != now:
            name = next(name for name, layer in reversed(list(old.layers.items())) if turn in layer.turns)
            yield SetUpChange("Removed", where, _turn_rule(was), origin=_origin(name), noun="turn")
        if now is not None and was != now:
            yield SetUpChange("Added", where, _turn_rule(now), noun="turn")


def _turn_rule(allowed: bool) -> str:
    return "the permission to turn" if allowed else "the turn ban"


def _unmatched(old: EditedMap, new: EditedMap) -> Iterator[SetUpChange]:
    for kind, side, other in ((_REMOVED, old, new), (_ADDED, new, old)):
        kept = {item.edit for item in other.unmatched}
        for item in side.unmatched:
            if item.edit not in kept:
                yield SetUpChange(
                    kind, capitalised(item.where), "an edit that does not match this map", noun="place"
                )


def _marks(before: Edits, after: Edits) -> Iterator[SetUpChange]:
    """Hazard notes, turning places and the area to collect."""
    old, new = ({row.street: row for row in edits.hazards} for edits in (before, after))
    for key, row in {**new, **old}.items():
        was, now = (f'"{rows[key].note}"' if key in rows else "" for rows in (old, new))
        yield from _change(row.name or "Unnamed street", "the hazard note", was, now, noun="street")
    for kind, side, other in ((_REMOVED, before, after), (_ADDED, after, before)):
        kept = set(other.turning_places)
        for mark in side.turning_places:
            if mark not in kept:
                what = "the turning place" if mark.can_turn else "the mark of no room to turn"
                yield SetUpChange(kind, mark.name or "Unnamed street", what, noun="place")
        for number, outline in enumerate(side.area, 1):
            if outline not in other.area:
                yield SetUpChange(kind, "", f"Outline {number} of the area to collect")


def _origin(imported_from: str) -> str:
    return f"from {imported_from}" if imported_from else "set by hand"
