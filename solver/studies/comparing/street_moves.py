"""Find the streets that change day or crew between two plans, however their days and trucks are numbered."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import linear_sum_assignment

from solver.model.plan import Plan
from solver.model.plan_details.truck_numbers import Slot
from solver.model.text.naming import crew_names, shift_identities

#: By street and kerb, the shifts that collect there.
_Collected = dict[str, dict[str, set[Slot]]]
#: By street, for each kerb that two plans collect: the shifts of the first, and those of the second.
_ComparedKerbs = dict[str, list[tuple[set[Slot], set[Slot]]]]
_KERBS = {"left": ("left",), "right": ("right",), "both": ("left", "right")}


@dataclass(frozen=True)
class StreetMoves:
    """Street ids, by what changes for them. Each street that either plan collects is in exactly one set."""

    same: frozenset[str]
    other_day: frozenset[str]
    other_crew: frozenset[str]  # on the same day
    added: frozenset[str]  # only the second plan collects it
    dropped: frozenset[str]
    days: dict[int, int]  # for a day of the second plan, the first plan's that it stands for
    shifts: dict[Slot, Slot]  # the same for shifts

    @property
    def sentence(self) -> str:
        both = len(self.same) + len(self.other_day) + len(self.other_crew)
        days, crews = (f"{len(moved):,}" if moved else "none" for moved in (self.other_day, self.other_crew))
        text = f"Of {both:,} streets, {days} would change day, {crews} would change crew only, and "
        text += f"{len(self.same):,} would not change."
        if self.added or self.dropped:
            text += f" Newly collected: {len(self.added):,}. No longer collected: {len(self.dropped):,}."
        return text


def street_moves(before: Plan, after: Plan) -> StreetMoves:
    """Sort the streets by what changes for them from one plan to the other.

    Days are paired so that most streets keep theirs, and then the crews of each pair of days. A plan that
    has taken over the names of today's crews is paired by those, as its sheets will read.
    """
    old, new = _shifts_by_kerb(before), _shifts_by_kerb(after)
    kerbs = _compared_kerbs(old, new)
    by_name = before.is_todays and set(crew_names(before)) & {shift.crew for shift in after.shifts}
    days, shifts = _paired_by_name(before, after) if by_name else _paired_by_streets(_overlap(kerbs))
    other_day, changed = set[str](), set[str]()
    for street, pairs in kerbs.items():
        if any({day for day, _ in olds} != {days.get(day) for day, _ in news} for olds, news in pairs):
            other_day.add(street)
        if any(olds != set(map(shifts.get, news)) for olds, news in pairs):
            changed.add(street)
    return StreetMoves(
        same=frozenset(kerbs) - changed,
        other_day=frozenset(other_day),
        other_crew=frozenset(changed - other_day),
        added=frozenset(new.keys() - old.keys()),
        dropped=frozenset(old.keys() - new.keys()),
        days=days,
        shifts=shifts,
    )


def streets_in_common(before: Plan, after: Plan) -> Counter[tuple[Slot, Slot]]:
    """Count the streets in common, for each pair of a shift of the first plan and a shift of the second."""
    return _overlap(_compared_kerbs(_shifts_by_kerb(before), _shifts_by_kerb(after)))


def _compared_kerbs(old: _Collected, new: _Collected) -> _ComparedKerbs:
    return {street: _kerbs_of_both(old[street], new[street]) for street in old if street in new}


def _overlap(kerbs: _ComparedKerbs) -> Counter[tuple[Slot, Slot]]:
    overlap: Counter[tuple[Slot, Slot]] = Counter()
    for pairs in kerbs.values():
        overlap.update({(was, now) for olds, news in pairs for was in olds for now in news})
    return overlap


def _paired_by_streets(overlap: Counter[tuple[Slot, Slot]]) -> tuple[dict[int, int], dict[Slot, Slot]]:
    days = _match((was[0], now[0], streets) for (was, now), streets in overlap.items())
    shifts: dict[Slot, Slot] = {}
    for day, old_day in days.items():
        on_both_days = [(was, now) for was, now in overlap if (was[0], now[0]) == (old_day, day)]
        trucks = _match((was[1], now[1], overlap[was, now]) for was, now in on_both_days)
        shifts |= {(day, truck): (old_day, old_truck) for truck, old_truck in trucks.items()}
    return days, shifts


def _paired_by_name(before: Plan, after: Plan) -> tuple[dict[int, int], dict[Slot, Slot]]:
    known = {duty: slot for slot, duty in shift_identities(before, after).items()}
    known_days = {duty.day: slot[0] for duty, slot in known.items()}
    new = shift_identities(after, before)
    days = {slot[0]: known_days[duty.day] for slot, duty in new.items() if duty.day in known_days}
    return days, {slot: known[duty] for slot, duty in new.items() if duty in known}


def _shifts_by_kerb(plan: Plan) -> _Collected:
    """By street and kerb, the shifts that collect there: several if the waste is split into visits."""
    slots: _Collected = defaultdict(lambda: defaultdict(set))
    for shift in plan.shifts:
        for step in shift.steps:
            if step.serves_homes and isinstance(step.place, str):
                for kerb in _KERBS[step.kerb or "both"]:
                    slots[step.place][kerb].add((shift.day, shift.truck))
    return slots


def _kerbs_of_both(old: dict[str, set[Slot]], new: dict[str, set[Slot]]) -> list[tuple[set[Slot], set[Slot]]]:
    """A zigzag covers a kerb without homes too, so only the kerbs that both plans collect are compared."""
    shared = [(old[kerb], new[kerb]) for kerb in old if kerb in new]
    return shared or [*zip(old.values(), new.values(), strict=True)]


def _match(overlaps: Iterable[tuple[int, int, int]]) -> dict[int, int]:
    """Solve the assignment problem on rows of (old, new, streets in common): the old number for each new one."""
    rows = np.array([*overlaps], int).reshape(-1, 3)
    (olds, old), (news, new) = (np.unique(rows[:, column], return_inverse=True) for column in (0, 1))
    common = np.zeros((len(news), len(olds)))
    np.add.at(common, (new, old), rows[:, 2])
    pairs = zip(*linear_sum_assignment(common, maximize=True), strict=True)
    return {int(news[row]): int(olds[column]) for row, column in pairs if common[row, column]}
