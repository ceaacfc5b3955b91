"""Choose a truck for a new shift, and renumber the trucks after a shift has been added or removed."""

from collections import Counter
from collections.abc import Sequence

from solver.model.plan import Shift

#: A shift's day and truck, both counted from 1. No two shifts of a plan share one.
Slot = tuple[int, int]


def slot(shift: Shift) -> Slot:
    return shift.day, shift.truck


def free_truck(shifts: Sequence[Shift], day: int, vehicle_class: str) -> int:
    """A truck of the class that has the day off; failing that, a new number."""
    own = {shift.truck for shift in shifts if shift.vehicle_class == vehicle_class}
    idle = own - {shift.truck for shift in shifts if shift.day == day}
    return min(idle, default=max((shift.truck for shift in shifts), default=0) + 1)


def renumbering(shifts: Sequence[Shift]) -> dict[Slot, int]:
    """Each shift's new truck, such that no class has more than its busiest day needs and no number is skipped."""
    trucks = {slot(shift): shift.truck for shift in shifts}
    for name in {shift.vehicle_class for shift in shifts}:
        own = [slot(shift) for shift in shifts if shift.vehicle_class == name]
        needed = max(Counter(day for day, _ in own).values())
        worked = Counter(truck for _, truck in own)
        kept = set(sorted(worked, key=lambda truck: (-worked[truck], truck))[:needed])
        for day, truck in own:
            if truck not in kept:
                trucks[day, truck] = min(kept - {trucks[other] for other in own if other[0] == day})
    # The highest numbers fill the gaps, so that the other crews keep theirs.
    used = set(trucks.values())
    wanted = set(range(1, len(used) + 1))
    filling = dict(zip(sorted(used - wanted), sorted(wanted - used), strict=True))
    return {old: filling.get(truck, truck) for old, truck in trucks.items()}
