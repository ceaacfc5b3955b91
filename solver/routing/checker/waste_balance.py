"""Check the balance of waste: each collection is a task or an equal share of one, and nothing vanishes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import get_args

from solver.model.plan import Cause, Kerb, Stand, Step, Unserved
from solver.model.scenario import JunctionWaste
from solver.model.streets import LatLon, Street
from solver.routing.checker.carrying import CarryChecker
from solver.routing.checker.graph import is_forward, opposite
from solver.routing.checker.stands import StandChecker
from solver.routing.checker.town import CheckedTown, homes_on, street_label
from solver.routing.checker.truck import TruckRules

#: Each of a street's two sides may be rounded to a whole gram, up or down.
_ROUNDING_KG = 0.002001
_KERBS: tuple[Kerb, ...] = get_args(Kerb)
#: Where waste waits: a junction, or the position of a container beside a street.
_Point = int | LatLon


class WasteBalance:
    """Adds up what is collected and left at each place, and yields the faults that it meets on the way."""

    def __init__(self, town: CheckedTown, *, has_stands: bool) -> None:
        """Without `has_stands` the plan is of an earlier release, and may empty a container from a junction."""
        self._town, self._carries, self.stands = town, CarryChecker(town), StandChecker(town)
        self._on_streets: dict[tuple[str, Kerb], float] = defaultdict(float)
        self._at_points: dict[_Point, float] = defaultdict(float)
        self._visit_kg: dict[tuple[str, Kerb], float] = {}
        self._waste_at: dict[_Point, list[JunctionWaste]] = defaultdict(list)
        #: For each container's position, the point under which its waste is added up.
        self._points: dict[LatLon, _Point] = {}
        for number, waste in town.scenario.junctions_to_collect().items():
            position, junction = (waste.lat, waste.lon), town.sites.waste[number]
            is_beside_a_street = has_stands and not self.stands.is_at_junction(position, junction)
            self._points[position] = position if is_beside_a_street else junction
            self._waste_at[self._points[position]].append(waste)

    def collect_street(self, truck: TruckRules, arc: int, step: Step) -> Iterator[str]:
        town, kerb = self._town, step.kerb
        street = town.arcs.street(arc)
        if kerb is None or kerb not in _KERBS:
            yield f"collects {street_label(street)} without saying which kerb."
            return
        if town.edit(street).by_hand:
            yield f"collects along {street_label(street)}, whose waste is carried by hand."
        if not truck.may_collect(arc):
            yield f"the class may not collect {street_label(street)}."
        if (kerb == "both") != town.is_zigzag(arc):
            rule = "one side at a time" if kerb == "both" else "in one zigzag pass"
            yield f"{street_label(street)} must be collected {rule}."
        elif kerb != "both" and (kerb == town.driving_side) != is_forward(arc):
            proper = opposite(arc)
            if not truck.why_not_drive(proper) and proper in truck.usable:
                yield f"collects the far kerb of {street_label(street)}, which the truck can have on its near side."
        yield from self._add_collected(street, kerb, step, [arc, opposite(arc)])

    def collect_carried(self, truck: TruckRules, step: Step) -> Iterator[str]:
        street = self._town.streets.by_id.get(step.carried_from or "")
        if street is None or not self._town.edit(street).by_hand:
            yield f"street {step.carried_from} is not one whose waste is carried by hand."
            return
        yield from self._carries.check(truck, street, step)
        yield from self._add_collected(street, "both", step, self._entering(step.junction))

    def _add_collected(self, street: Street, kerb: Kerb, step: Step, arcs: Sequence[int]) -> Iterator[str]:
        """Count a street's collection. `arcs` are those from which the task could be done."""
        self._on_streets[street.id, kerb] += step.kg
        if step.set_time != bool(self._town.edit(street).collect_min):
            yield f"is wrong about whether a time is set for {street_label(street)}."
        homes, kg = homes_on(street, kerb), self._town.kg_on(street, kerb)
        visits = _equal_visits(step, kg, homes)
        if not homes:
            yield f"collects a kerb of {street_label(street)} that has no homes."
        elif not visits:
            yield (
                f"takes {step.kg} kg in {step.stops} stops from {street_label(street)}, "
                f"which is no equal share of its {kg:.3f} kg and {homes} stops."
            )
        elif visits > 1:
            if abs(self._visit_kg.setdefault((street.id, kerb), step.kg) - step.kg) > visits * _ROUNDING_KG:
                yield f"the visits to {street_label(street)} are not equal."
            if self._fits_a_truck(kg, arcs, collecting_a_street=step.street is not None):
                yield f"splits {street_label(street)} into visits, though one truck can take it whole."

    def collect_junction(self, junction: int, step: Step) -> Iterator[str]:
        yield from self._collect_point(junction, step, self._entering(junction))

    def collect_container(self, stand: Stand, step: Step) -> Iterator[str]:
        arcs = (self._town.arcs.find(stand.street, forward) for forward in (True, False))
        point = self._points.get(stand.container, stand.container)
        yield from self._collect_point(point, step, [arc for arc in arcs if arc is not None])

    def _collect_point(self, point: _Point, step: Step, arcs: Sequence[int]) -> Iterator[str]:
        self._at_points[point] += step.kg
        named = [waste for waste in self._waste_at.get(point, ()) if waste.name in ("", step.name)]
        shares = [
            (visits, waste.kg) for waste in named if (visits := _equal_visits(step, waste.kg, waste.stops))
        ]
        if not shares:
            yield f'{_name(point)} has no waste "{step.name}" of {step.kg} kg and {step.stops} stops.'
        elif min(shares)[0] > 1 and self._fits_a_truck(max(kg for _, kg in shares), arcs):
            yield f"splits the waste at {_name(point)}, though one truck can take it whole."

    def close(self, unserved: Sequence[Unserved]) -> Iterator[str]:
        """Add the unserved waste, then compare every street and junction with what it holds."""
        for number, item in enumerate(unserved, 1):
            yield from (f"Unserved item {number} {fault}" for fault in self._add_unserved(item))
        for street in self._town.streets.streets:
            entered = {kerb: self._on_streets.get((street.id, kerb), 0.0) for kerb in _KERBS}
            counted, kg = sum(entered.values()), self._town.kg_on(street, "both")
            if not abs(counted - kg) <= _ROUNDING_KG:
                yield f"Collected plus unserved on {street_label(street)} is {counted:.3f} kg of {kg:.3f}."
                continue
            for side in ("left", "right"):
                if entered[side] > self._town.kg_on(street, side) + _ROUNDING_KG:
                    yield f"The {side} kerb of {street_label(street)} is counted more than once."
        for point in sorted({*self._waste_at, *self._at_points}, key=str):
            wastes, counted = self._waste_at[point], self._at_points[point]
            kg = sum(waste.kg for waste in wastes)
            if not abs(counted - kg) <= len(wastes) * _ROUNDING_KG:
                yield f"Collected plus unserved at {_name(point)} is {counted:.3f} kg of {kg:.3f}."

    def _add_unserved(self, item: Unserved) -> Iterator[str]:
        if not item.reason.strip() or item.cause not in get_args(Cause):
            yield "has no reason."
        if not item.kg >= 0:
            yield f"weighs {item.kg} kg."
        street = self._town.streets.by_id.get(item.street or "")
        if street:
            self._on_streets[street.id, item.kerb or "both"] += item.kg
            if item.way != street.way:
                yield f"gives way {item.way} for {street_label(street)}, which is on way {street.way}."
        elif item.street is None and item.stand and item.stand.street in self._town.streets.by_id:
            self._at_points[self._points.get(item.stand.container, item.stand.container)] += item.kg
            if item.cause == "cut_off" and self.stands.can_be_collected(item.stand):
                yield "is said to be cut off, and a truck can stop beside it."
        elif item.street is None and item.junction is not None and not item.stand:
            self._at_points[item.junction] += item.kg
        else:
            yield "is on no street or junction of the map."

    def _entering(self, junction: int | None) -> list[int]:
        leaving = () if junction is None else self._town.arcs.leaving.get(junction, ())
        return [opposite(arc) for arc in leaving]

    def _fits_a_truck(self, kg: float, arcs: Sequence[int], *, collecting_a_street: bool = False) -> bool:
        return any(
            arc in truck.usable and (truck.may_collect(arc) or not collecting_a_street)
            for truck in self._town.trucks.values()
            if kg + _ROUNDING_KG <= self._town.scenario.planned_payload_kg(truck.vehicle)
            for arc in arcs
        )


def _name(point: _Point) -> str:
    return f"the position {point[0]:.6f}, {point[1]:.6f}" if isinstance(point, tuple) else f"junction {point}"


def _equal_visits(step: Step, kg: float, stops: float) -> int:
    """In how many visits like this step a task is done; 0 if the step is no equal share of it."""
    if abs(step.kg - kg) <= _ROUNDING_KG:
        return int(abs(step.stops - stops) <= 1e-6)
    if not 0 < step.kg < kg:
        return 0
    visits = round(kg / step.kg)
    leeway = visits * _ROUNDING_KG
    fair = abs(step.kg - kg / visits) <= leeway and abs(step.stops - stops / visits) <= stops * leeway / kg
    return visits if fair and visits > 1 else 0
