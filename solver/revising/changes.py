"""Who collects each place, and what changes for streets and crews from one plan to its successor."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

from solver.model.plan import Plan, Step
from solver.model.rounds import Place
from solver.revising.trucks import Slot, slot

Kind = Literal["day", "crew", "added", "dropped"]
KINDS: dict[Kind, str] = {
    "day": "Changes day",
    "crew": "Changes crew",
    "added": "Newly collected",
    "dropped": "No longer collected",
}
_SIDES = ("left", "right")


class Visit(NamedTuple):
    slot: Slot
    trip: int  # from 1
    step: Step


class Change(NamedTuple):
    place: Place
    name: str
    kind: Kind
    before: tuple[Slot, ...]
    after: tuple[Slot, ...]


@dataclass(frozen=True)
class Changes:
    """Days and trucks go by their numbers, as crews and residents know them."""

    places: tuple[Change, ...]
    same: int  # streets and junctions that keep their day and crew
    shifts: tuple[Slot, ...]  # of the new plan, whose route is new or differs

    def of(self, kind: Kind) -> list[Place]:
        return [change.place for change in self.places if change.kind == kind]

    @property
    def sentence(self) -> str:
        day, crew, added, dropped = (len(self.of(kind)) for kind in KINDS)
        what = (
            "streets and junctions" if any(isinstance(one.place, int) for one in self.places) else "streets"
        )
        return (
            f"Of {self.same + day + crew:,} {what}, {day:,} changed day and {crew:,} changed crew only."
            + f" Newly collected: {added:,}." * bool(added)
            + f" No longer collected: {dropped:,}." * bool(dropped)
        )


def visits(plan: Plan) -> dict[Place, list[Visit]]:
    found = defaultdict(list)
    for shift in plan.shifts:
        for number, trip in enumerate(shift.trips, 1):
            for step in trip:
                if step.kind == "collect" and step.place is not None:
                    found[step.place].append(Visit(slot(shift), number, step))
    return dict(found)


def changes(before: Plan, after: Plan) -> Changes:
    """A street that a new side road has cut in two is still the street that it was."""
    old, new = visits(before), visits(after)
    by_piece: dict[object, set[Place]] = defaultdict(set)
    for place in old.keys() - new.keys():
        for piece in (*_stretches(old[place][0].step), *_nodes(old[place][0].step)):
            by_piece[piece].add(place)

    def forerunners(step: Step) -> set[Place]:
        for pieces in (_stretches(step), _nodes(step)):
            if found := {place for piece in pieces for place in by_piece.get(piece, ())}:
                return found
        return set()

    found, same, lost = [], 0, set(old)
    for place, now in new.items():
        earlier = {place} if place in old else forerunners(now[0].step)
        lost -= earlier
        was = [visit for one in earlier for visit in old[one]]
        if kind := _kind(was, now):
            found.append(Change(place, now[0].step.name, kind, _slots(was), _slots(now)))
        else:
            same += 1
    found += [Change(place, old[place][0].step.name, "dropped", _slots(old[place]), ()) for place in lost]
    found.sort(key=lambda one: (list(KINDS).index(one.kind), one.name, str(one.place)))
    routes = {slot(shift): _route(shift.steps) for shift in before.shifts}
    shifts = tuple(slot(shift) for shift in after.shifts if routes.get(slot(shift)) != _route(shift.steps))
    return Changes(tuple(found), same, shifts)


def _kind(was: list[Visit], now: list[Visit]) -> Kind | None:
    if not was:
        return "added"
    sides = [(_slots(was, side), _slots(now, side)) for side in _SIDES]
    pairs = [pair for pair in sides if all(pair)] or [(_slots(was), _slots(now))]
    if any({day for day, _ in old} != {day for day, _ in new} for old, new in pairs):
        return "day"
    return "crew" if any(old != new for old, new in pairs) else None


def _slots(found: list[Visit], side: str = "") -> tuple[Slot, ...]:
    return tuple(sorted({one.slot for one in found if not side or one.step.kerb in (side, "both", None)}))


def _stretches(step: Step) -> Iterator[object]:
    return ((step.way, frozenset(pair)) for pair in pairwise(step.nodes))


def _nodes(step: Step) -> Iterator[object]:
    return ((step.way, node) for node in step.nodes)


def _route(steps: tuple[Step, ...]) -> list[object]:
    """What a driver would notice: not a gram more or less, as when a town's total is spread anew."""
    return [(step.kind, step.place, step.forward, step.kerb) for step in steps if step.kind != "break"]
