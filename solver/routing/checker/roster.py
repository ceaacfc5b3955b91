"""Check a plan as a whole: its trucks and days, its overnight loads and its lower bounds."""

from collections import Counter
from collections.abc import Iterator

from solver.model.plan import Plan
from solver.model.scenario import Scenario


def check_roster(scenario: Scenario, plan: Plan, *, days_overlap: bool = False) -> Iterator[str]:
    """The faults in days and trucks. Where `days_overlap`, a fleet may be larger than any one day needs."""
    counts = {vehicle.name: vehicle.count for vehicle in scenario.vehicle_classes if vehicle.count != 0}
    class_of_truck: dict[int, str] = {}
    busy: set[tuple[int, int]] = set()
    for number, shift in enumerate(plan.shifts, 1):
        if shift.vehicle_class not in counts:
            yield f'Shift {number} needs a "{shift.vehicle_class}", and the fleet has none.'
        if not 1 <= shift.day <= scenario.days:
            yield f"Shift {number} is on day {shift.day} of {scenario.days}."
        if (shift.truck, shift.day) in busy:
            yield f"Truck {shift.truck} drives two shifts on day {shift.day}."
        busy.add((shift.truck, shift.day))
        if class_of_truck.setdefault(shift.truck, shift.vehicle_class) != shift.vehicle_class:
            yield f"Truck {shift.truck} belongs to two vehicle classes."
    if sorted(class_of_truck) != list(range(1, len(class_of_truck) + 1)):
        yield "The trucks are not numbered from 1 without gaps."

    trucks = Counter(class_of_truck.values())
    daily = Counter((shift.vehicle_class, shift.day) for shift in plan.shifts)
    for name in trucks:
        needed = max(shifts for (of_class, _), shifts in daily.items() if of_class == name)
        if trucks[name] != needed and not days_overlap:
            yield f'"{name}" uses {trucks[name]} trucks where its busiest day needs {needed}.'
        count = counts.get(name)
        if count is not None and trucks[name] > count:
            yield f'"{name}" uses {trucks[name]} trucks, and the fleet has only {count}.'


def check_overnight(scenario: Scenario, plan: Plan) -> Iterator[str]:
    keeping = {vehicle.name for vehicle in scenario.vehicle_classes if vehicle.overnight}
    for truck in sorted({shift.truck for shift in plan.shifts if shift.vehicle_class in keeping}):
        own = sorted((shift for shift in plan.shifts if shift.truck == truck), key=lambda shift: shift.day)
        for number, shift in enumerate(own):
            if abs(shift.start_kg - (kept := own[number - 1].kept_kg)) > 0.001:
                yield f"Truck {truck} dumps {shift.start_kg} kg first on day {shift.day}, and had kept {kept} kg."


def check_bounds(plan: Plan) -> Iterator[str]:
    bound = plan.lower_bound
    for what, least, used in (
        ("shifts", bound.shifts, len(plan.shifts)),
        ("trucks", bound.trucks, plan.trucks),
        ("seconds", bound.seconds, plan.seconds),
    ):
        if not 0 <= least <= used:
            yield f"The lower bound of {least} {what} is not between 0 and the plan's own {used}."
