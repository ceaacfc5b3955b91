"""Compare a plan with its successor: which places change day or crew, and which shifts change their hours."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

from solver.model.plan import Plan, Step
from solver.model.plan_details.truck_numbers import Slot, slot
from solver.model.rounds import Place
from solver.model.text.naming import ShiftIdentity, listed_shifts, shift_identities, shift_titles
from solver.model.text.words import duration

ChangeKind = Literal["day", "crew", "added", "dropped"]
CHANGE_LABELS: dict[ChangeKind, str] = {
    "day": "Changes day",
    "crew": "Changes crew",
    "added": "Newly collected",
    "dropped": "No longer collected",
}
_SIDES = ("left", "right")


class PlaceVisit(NamedTuple):
    """One collection at a place, with the shift that makes it."""

    slot: Slot
    step: Step


class ShiftHours(NamedTuple):
    """One shift's length in the two plans; 0 in a plan that lacks it."""

    title: str
    before_s: int
    after_s: int


class PlaceChange(NamedTuple):
    """A street or junction that is collected on another day or by another crew, or in only one of the plans."""

    place: Place
    name: str
    kind: ChangeKind
    before: tuple[str, ...]  # the titles of the shifts that collect there
    after: tuple[str, ...]


@dataclass(frozen=True)
class PlanChanges:
    """All that differs between two plans. Days and crews go by the town's names, or else by their numbers."""

    places: tuple[PlaceChange, ...]
    same: int  # streets and junctions that keep their day and crew
    shifts: tuple[Slot, ...]  # of the new plan, whose route is new or differs
    hours: tuple[ShiftHours, ...]  # of those, and of the shifts that are gone
    before_s: int  # of all shifts together
    after_s: int

    def of(self, kind: ChangeKind) -> list[Place]:
        return [change.place for change in self.places if change.kind == kind]

    @property
    def sentence(self) -> str:
        day, crew, added, dropped = (len(self.of(kind)) for kind in CHANGE_LABELS)
        has_junctions = any(isinstance(one.place, int) for one in self.places)
        what = "streets and junctions" if has_junctions else "streets"
        text = f"Of {self.same + day + crew:,} {what}, {day:,} changed day and {crew:,} changed crew only."
        if added:
            text += f" Newly collected: {added:,}."
        return f"{text} No longer collected: {dropped:,}." if dropped else text

    @property
    def hours_sentence(self) -> str:
        before, after = round(self.before_s / 60), round(self.after_s / 60)
        if before == after:
            return f"Together the shifts take {duration(after)}, as before."
        minutes = abs(after - before)
        amount = duration(minutes) if minutes >= 60 else f"{minutes} min"
        difference = f"{amount} {'more' if after > before else 'less'}"
        return f"Together the shifts took {duration(before)}, and now take {duration(after)}: {difference}."


#: A collection, with the shift that makes it.
_Collection = tuple[ShiftIdentity, Step]


def visits_by_place(plan: Plan) -> dict[Place, list[PlaceVisit]]:
    found = defaultdict(list)
    for shift in plan.shifts:
        for step in shift.collections:
            if step.place is not None:
                found[step.place].append(PlaceVisit(slot(shift), step))
    return dict(found)


def plan_changes(before: Plan, after: Plan) -> PlanChanges:
    """What changes from one plan to the next. A street that a new side road has cut in two is still that street."""
    old, new = visits_by_place(before), visits_by_place(after)
    old_ids, new_ids = shift_identities(before, after), shift_identities(after, before)
    days = max((shift.day for shift in (*before.shifts, *after.shifts)), default=1)
    old_titles, new_titles = shift_titles(before, days), shift_titles(after, days)
    by_piece: dict[object, set[Place]] = defaultdict(set)
    for place in old.keys() - new.keys():
        for piece in (*_stretches(old[place][0].step), *_nodes(old[place][0].step)):
            by_piece[piece].add(place)

    def predecessors(step: Step) -> set[Place]:
        """The streets that are gone and shared a stretch with this one, or failing that a node."""
        for pieces in (_stretches(step), _nodes(step)):
            if found := {place for piece in pieces for place in by_piece.get(piece, ())}:
                return found
        return set()

    found, same, dropped = [], 0, set(old)
    for place, now in new.items():
        earlier = {place} if place in old else predecessors(now[0].step)
        dropped -= earlier
        was = [visit for one in earlier for visit in old[one]]
        if kind := _kind([(old_ids[v.slot], v.step) for v in was], [(new_ids[v.slot], v.step) for v in now]):
            titles = _titles(was, old_titles), _titles(now, new_titles)
            found.append(PlaceChange(place, now[0].step.name, kind, *titles))
        else:
            same += 1
    for place in dropped:
        was = old[place]
        found.append(PlaceChange(place, was[0].step.name, "dropped", _titles(was, old_titles), ()))
    found.sort(key=lambda one: (list(CHANGE_LABELS).index(one.kind), one.name, str(one.place)))

    gone, shifts, hours = {old_ids[slot(shift)]: shift for shift in listed_shifts(before)}, [], []
    for shift in listed_shifts(after):
        previous = gone.pop(new_ids[slot(shift)], None)
        if previous is None or _route(previous.steps) != _route(shift.steps):
            shifts.append(slot(shift))
            before_s = previous.seconds if previous else 0
            hours.append(ShiftHours(new_titles[slot(shift)], before_s, shift.seconds))
    hours += [ShiftHours(old_titles[slot(shift)], shift.seconds, 0) for shift in gone.values()]
    return PlanChanges(tuple(found), same, tuple(shifts), tuple(hours), before.seconds, after.seconds)


def _kind(was: list[_Collection], now: list[_Collection]) -> ChangeKind | None:
    """How a place changes. Only the sides that both plans collect are compared, if there are any."""
    if not was:
        return "added"
    sides = [(_collectors(was, side), _collectors(now, side)) for side in _SIDES]
    pairs = [pair for pair in sides if all(pair)] or [(_collectors(was), _collectors(now))]
    if any({day for day, _ in old} != {day for day, _ in new} for old, new in pairs):
        return "day"
    return "crew" if any(old != new for old, new in pairs) else None


def _collectors(collections: list[_Collection], side: str = "") -> set[ShiftIdentity]:
    return {identity for identity, step in collections if not side or step.kerb in (side, "both", None)}


def _titles(found: list[PlaceVisit], titles: dict[Slot, str]) -> tuple[str, ...]:
    slots = {visit.slot for visit in found}
    return tuple(title for one, title in titles.items() if one in slots)


def _stretches(step: Step) -> Iterator[object]:
    return ((step.way, frozenset(pair)) for pair in pairwise(step.nodes))


def _nodes(step: Step) -> Iterator[object]:
    return ((step.way, node) for node in step.nodes)


def _route(steps: tuple[Step, ...]) -> list[object]:
    """The steps as a driver would notice them: not a gram more or less, as when a town's total is spread anew."""
    return [(step.kind, step.place, step.forward, step.kerb) for step in steps if step.kind != "break"]
