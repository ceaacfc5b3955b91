"""Sweeps of an amount: time, weight, trucks or days."""

import re
from collections.abc import Iterable

from solver.model.descriptions import describe
from solver.model.errors import InputError
from solver.model.plan import Plan
from solver.model.pricing.rates import terms
from solver.model.scenario import Scenario, VehicleClass
from solver.model.street_edits.edits import with_scaled_weights
from solver.model.streets import Streets
from solver.model.text import words
from solver.model.text.clock import DAY_MIN, format_minutes, parse_minutes
from solver.studies.kinds.kind import NUMBER, Counts, Kind, Value

#: A smaller payload with no unit was most likely meant in tonnes, or cut in two at a thousands comma.
_LEAST_BARE_KG = 100
_PAYLOAD = describe(VehicleClass)["payload_kg"]


class ShiftLength(Kind):
    """Varies the shift limit, in minutes."""

    key = "shift"
    title = "Shift length"
    unit = "h"
    example = "6:30,7:00,7:30"
    note = "A shift's break follows its own length, not the limit."

    @property
    def current(self) -> int:
        return self.scenario.shift_min

    def parse(self, text: str) -> int:
        return parse_minutes(text)

    def typed(self, value: int) -> str:
        return format_minutes(value)

    def show(self, value: int) -> str:
        return words.duration(value)

    def apply(self, scenario: Scenario, value: int) -> Scenario:
        return scenario.replace(shift=format_minutes(value))

    def _candidates(self, streets: Streets, plan: Plan | None) -> Iterable[Value]:
        return range(self.current - 60, min(self.current + 90, DAY_MIN) + 1, 30)


class Payload(Kind):
    """Varies the payload of the vehicle class `of`, in kilograms."""

    key = "payload"
    title = _PAYLOAD.label
    unit = _PAYLOAD.unit
    example = "8000,10000,12t"
    note = "The truck keeps its size. Its price and fuel use follow the payload, unless you gave your own."

    @property
    def label(self) -> str:
        return f"{self.title}: {self.of}" if len(self.scenario.vehicle_classes) > 1 else self.title

    @property
    def current(self) -> float:
        return next(row.payload_kg for row in self.scenario.vehicle_classes if row.name == self.of)

    def parse(self, text: str) -> float:
        found = re.fullmatch(rf"({NUMBER})\s*(kg|t)?", text.lower())
        if not found or (not found[2] and float(found[1]) < _LEAST_BARE_KG):
            raise InputError(f'"{text}" is not a payload. Write 9500 or 9.5t, with no thousands separator.')
        return round(float(found[1]) * (1000 if found[2] == "t" else 1), 3)

    def typed(self, value: float) -> str:
        return f"{value:.10g}kg"

    def show(self, value: float) -> str:
        return f"{value:,.10g} kg"

    def apply(self, scenario: Scenario, value: float) -> Scenario:
        rows = []
        for row in scenario.vehicle_classes:
            if row.name == self.of and value > row.payload_kg and value >= 1000 * row.gross_t:
                raise InputError(
                    f'"{row.name}" weighs {row.gross_t:g} t when full, so it cannot carry {self.show(value)}.'
                )
            rows.append(row.replace(payload_kg=value) if row.name == self.of else row)
        return scenario.replace(vehicle_classes=rows)

    def _candidates(self, streets: Streets, plan: Plan | None) -> Iterable[Value]:
        step = float(f"{self.current / 10:.1g}")
        return [round(self.current + steps * step, 3) for steps in range(-2, 3)]


class Tonnage(Kind):
    """Varies the amount of waste, in per cent of the scenario's."""

    key = "tonnage"
    title = "Tonnage"
    unit = "%"
    example = "90%,100%,110%"
    note = "Every bin is heavier or lighter alike: the number of stops stays as it is."

    @property
    def current(self) -> float:
        return 100.0

    def parse(self, text: str) -> float:
        found, total_kg = re.fullmatch(rf"({NUMBER})\s*(%|t)", text.lower()), self.scenario.waste.total_kg
        if not found:
            raise InputError(
                f'"{text}" is not a tonnage. Write a share such as 110%, or tonnes such as 260t.'
            )
        if found[2] == "%":
            return float(found[1])
        if total_kg is None:
            raise InputError(f'"{text}" needs waste.total_kg in the scenario. Write a share, such as 110%.')
        return float(found[1]) * 100_000 / total_kg

    def typed(self, value: float) -> str:
        return f"{value:.10g}%"

    def show(self, value: float) -> str:
        share, total_kg = f"{round(value, 1):g}%", self.scenario.waste.total_kg
        return f"{share} ({round(total_kg * value / 100_000, 2):,.10g} t)" if total_kg else share

    def apply(self, scenario: Scenario, value: float) -> Scenario:
        if value <= 0:
            raise InputError("The tonnage must be above 0.")
        if value == 100:
            return scenario
        waste, factor = scenario.waste, value / 100
        if waste.total_kg is None:
            waste = waste.replace(kg_per_home=waste.kg_per_home * factor)
        else:
            waste = waste.replace(total_kg=waste.total_kg * factor)
        junctions = [row.replace(kg=row.kg * factor) for row in scenario.junctions]
        edits = with_scaled_weights(scenario.edits, factor)
        return scenario.replace(waste=waste, junctions=junctions, edits=edits)

    def _candidates(self, streets: Streets, plan: Plan | None) -> Iterable[Value]:
        return (80.0, 90.0, 100.0, 110.0, 120.0, 130.0)


class FleetSize(Kind):
    """Varies the trucks of each class: the fleet's size if there is one class, else its mix."""

    key = "fleet"
    title = "Fleet size"
    unit = "trucks"
    example = "3,4,5 (with two classes: 4+0,3+2)"
    note = "A plan uses no more of the trucks than it needs, and leaves unserved what they cannot do."
    numeric = False

    @property
    def label(self) -> str:
        return "Fleet mix" if len(self.scenario.vehicle_classes) > 1 else self.title

    @property
    def current(self) -> Counts:
        return tuple(row.count for row in self.scenario.vehicle_classes)

    def parse(self, text: str) -> Counts:
        counts = [word.strip().lower() for word in text.split("+")]
        if len(counts) != len(self.current) or not all(re.fullmatch(r"\d{1,9}|any", word) for word in counts):
            form = "+".join(row.name for row in self.scenario.vehicle_classes)
            raise InputError(f'"{text}" is not a fleet. Write a whole number, or "any", for each of: {form}.')
        return tuple(None if word == "any" else int(word) for word in counts)

    def typed(self, value: Counts) -> str:
        return "+".join("any" if count is None else str(count) for count in value)

    def show(self, value: Counts) -> str:
        pairs = zip(value, self.scenario.vehicle_classes, strict=True)
        parts = [f"{'any' if count is None else count} x {row.name}" for count, row in pairs if count != 0]
        return " + ".join(parts) or "no trucks"

    def apply(self, scenario: Scenario, value: Counts) -> Scenario:
        pairs = zip(scenario.vehicle_classes, value, strict=True)
        return scenario.replace(vehicle_classes=[row.replace(count=count) for row, count in pairs])

    def in_use(self, plan: Plan) -> tuple[int, ...]:
        """The scenario's counts, with the plan's trucks where it says "as many as needed"."""
        return tuple(
            len({shift.truck for shift in plan.shifts if shift.vehicle_class == row.name})
            if row.count is None
            else row.count
            for row in self.scenario.vehicle_classes
        )

    def _candidates(self, streets: Streets, plan: Plan | None) -> Iterable[Value]:
        counts = self.in_use(plan) if plan else tuple(3 if count is None else count for count in self.current)
        steps = range(-2, 3) if len(counts) == 1 else range(-1, 2)
        changes = [{row: step} for row in range(len(counts)) for step in steps]
        changes += [{0: -1, row: step} for row in range(1, len(counts)) for step in (1, 2)]
        fleets = [tuple(count + change.get(row, 0) for row, count in enumerate(counts)) for change in changes]
        return [fleet for fleet in fleets if sum(fleet) > 0]

    def _sort_key(self, value: Counts) -> list[float]:
        return [float("inf") if count is None else count for count in value]


class CollectionDays(Kind):
    """Varies the number of days over which a cycle is collected."""

    key = "days"
    title = describe(Scenario)["days"].label
    unit = "days"
    example = "4,5,6"
    note = "The same waste is shared among more or fewer days; each home is collected as often as before."

    @property
    def current(self) -> int:
        return self.scenario.days

    def parse(self, text: str) -> int:
        if not re.fullmatch(r"\d{1,9}", text):
            raise InputError(f'"{text}" is not a number of days. Write a whole number, such as 5.')
        return int(text)

    def typed(self, value: int) -> str:
        return str(value)

    def show(self, value: int) -> str:
        return words.counted(value, "day")

    def apply(self, scenario: Scenario, value: int) -> Scenario:
        changed, cycles = scenario.replace(days=value), terms(scenario).cycles_per_week
        if terms(changed).cycles_per_week == cycles:
            return changed
        # Left to its default, a cycle of more than seven days would halve the collections in a year.
        return changed.replace(costs=scenario.costs.replace(cycles_per_week=cycles))

    def _candidates(self, streets: Streets, plan: Plan | None) -> Iterable[Value]:
        most = self.current + (2 if self.current < 3 else 1)
        return range(self.current - 2, most + 1)
