"""Check one shift by following it step by step, from the depot and back."""

import math
from collections.abc import Iterator, Sequence

from solver.model.plan import Shift, Stand, Step
from solver.routing.checker.graph import is_forward, opposite
from solver.routing.checker.timing import check_break, street_seconds, turn_seconds, whole_seconds
from solver.routing.checker.town import CheckedTown, Haul, street_label
from solver.routing.checker.truck import Trail, TruckRules
from solver.routing.checker.waste_balance import WasteBalance

#: Half a gram: sums of whole grams, kept as kilograms, may be off by less.
_SLACK_KG = 0.0005
_SLACK_M = 0.001
#: A haul shorter than this takes no time at all.
_INSTANT_HAUL_M = 7

#: Hauls and time at the depot, each as its kind, seconds and metres.
_Pauses = list[tuple[str, int, float]]


def check_shift(town: CheckedTown, balance: WasteBalance, shift: Shift, any_pass: bool) -> Iterator[str]:
    malformed = [f"step {n}: {fault}" for n, step in enumerate(shift.steps, 1) if (fault := _malformed(step))]
    if malformed:
        yield from malformed
        return
    checker = _ShiftChecker(town, balance, town.trucks[shift.vehicle_class], any_pass)
    for number, step in enumerate(shift.steps, 1):
        for fault in checker.take(step):
            yield f"step {number}: {fault}"
    yield from (f"at its end: {fault}" for fault in checker.finish(shift.overrun_s))
    yield from check_break(town.scenario, shift.steps)


class _ShiftChecker:
    """Tracks where the truck is, how it got there and what it carries, and yields each step's faults."""

    def __init__(self, town: CheckedTown, balance: WasteBalance, truck: TruckRules, any_pass: bool) -> None:
        self._any_pass = any_pass
        self._town = town
        self._balance = balance
        self._truck = truck
        self._junction = town.sites.depot
        self._trail: Trail = ()
        self._passed_m = -math.inf  # how far it has come in this pass, by the containers that it has emptied
        self._seconds = 0
        self._trips = 0
        self._loads: list[float] = []
        self._must_dump = truck.vehicle.dumps_first
        self._driven_this_trip: set[int] = set()
        # Pauses are gathered until the truck next moves or unloads, then compared with those due.
        self._pauses: _Pauses = []
        self._pauses_due: _Pauses = [("depot", town.scenario.depot_start_s, 0.0), ("haul", *town.depot_haul)]

    def take(self, step: Step) -> Iterator[str]:
        self._seconds += step.seconds
        if step.kind == "unload":
            yield from self._unload(step)
        elif step.kind in ("drive", "collect"):
            yield from self._check_pauses()
            yield from self._collect_junction(step) if step.street is None else self._follow_street(step)
            if step.kind == "collect":
                self._loads.append(step.kg)
                if self._must_dump:
                    yield "collects before it has dumped the load that it started with."
        elif step.kind != "break":
            self._pauses.append((step.kind, step.seconds, step.metres))
            if step.kind == "depot" and step.junction != self._town.sites.depot:
                yield f"spends depot time at junction {step.junction}, which is not the depot."

    def finish(self, overrun_s: int) -> Iterator[str]:
        """`overrun_s` is by how much the shift says that it passes the planned limit, as one of today's rounds may."""
        scenario = self._town.scenario
        self._pauses_due += [("haul", *self._town.depot_haul), ("depot", scenario.depot_end_s, 0.0)]
        yield from self._check_pauses()
        if self._junction != self._town.sites.depot:
            yield f"the truck is at junction {self._junction}, not back at the depot."
        if self._loads and self._truck.vehicle.overnight:
            yield from self._check_payload()
        elif self._loads:
            yield f"the truck is not empty: it carries {sum(self._loads):.3f} kg."
        elif not self._trips:
            yield "the shift has made no trip."
        if overrun_s:
            if (over_s := self._seconds - scenario.limit_s + scenario.reserve_s) != overrun_s:
                yield f"the shift passes its planned limit by {over_s} s, and says that it does by {overrun_s} s."
        elif self._seconds > scenario.limit_s:
            yield f"the shift has lasted {self._seconds} s, over the limit of {scenario.limit_s} s."
        elif self._seconds > scenario.limit_s - scenario.reserve_s:
            yield f"the shift has lasted {self._seconds} s, into the reserve of {scenario.reserve_s} s."

    def _follow_street(self, step: Step) -> Iterator[str]:
        arcs, truck = self._town.arcs, self._truck
        arc = arcs.find(step.street, step.forward)
        if arc is None:
            yield f"street {step.street} is not on the map."
            return
        street = arcs.street(arc)
        if tuple(step.nodes) != (street.nodes if step.forward else street.nodes[::-1]):
            yield f"the nodes are not those of {street_label(street)} in driving order."
        if step.way != street.way or (street.name and step.name != street.name):
            yield f'gives way {step.way} and name "{step.name}" for {street_label(street)} on way {street.way}.'
        if abs(step.metres - street.metres) > _SLACK_M:
            yield f"gives {step.metres} m for {street_label(street)}, which is {street.metres} m long."
        if reason := truck.why_not_drive(arc):
            yield f"may not drive {street_label(street)}: {reason}."
        yield from self._turn_into(arc, step)

        stops = step.stops if step.kind == "collect" else None
        collect_min = self._town.edit(street).collect_min
        seconds = street_seconds(street, truck.vehicle, stops, collect_min) + step.turn_s
        if step.seconds != seconds:
            yield f"gives {step.seconds} s for {street_label(street)}, which takes {seconds} s."
        if step.kind == "drive":
            self._driven_this_trip.add(arc)
            return
        yield from self._balance.collect_street(truck, arc, step)
        passes = {arc, opposite(arc)} if step.kerb == "both" else {arc}
        if self._driven_this_trip & passes and not self._any_pass:
            yield f"collects {street_label(street)} after passing it earlier on the same trip."

    def _turn_into(self, arc: int, step: Step) -> Iterator[str]:
        arcs = self._town.arcs
        allowed = {0}
        if arcs.start[arc] != self._junction:
            yield f"jumps from junction {self._junction} to junction {arcs.start[arc]}."
            self._trail, allowed = (), {step.turn_s}
        elif self._trail:
            if reason := self._truck.why_not_turn(self._trail, arc):
                yield f"may not turn into {street_label(arcs.street(arc))} at junction {self._junction}: {reason}."
            allowed = turn_seconds(self._town, self._trail[-1], arc)
        if step.turn_s not in allowed:
            yield f"gives {step.turn_s} s for a turn that takes {min(allowed)} s."
        self._junction, self._passed_m = arcs.end[arc], -math.inf
        self._trail = self._truck.extend(self._trail, arc)

    def _collect_junction(self, step: Step) -> Iterator[str]:
        if step.junction != self._junction or not self._trail:
            yield f"collects at junction {step.junction} without having just driven into it."
        elif step.stand:
            yield from self._stop_beside(step, step.stand)
        if not step.stand:
            self._passed_m = math.inf
        if step.carried_from is not None:
            yield from self._balance.collect_carried(self._truck, step)
            return
        seconds = whole_seconds(step.stops * self._truck.vehicle.stop_s)
        if step.seconds != seconds:
            yield f"gives {step.seconds} s for the stops at junction {step.junction}, which take {seconds} s."
        if step.stand:
            yield from self._balance.collect_container(step.stand, step)
        elif step.junction is not None:
            yield from self._balance.collect_junction(step.junction, step)

    def _stop_beside(self, step: Step, stand: Stand) -> Iterator[str]:
        arc = self._trail[-1]
        yield from self._balance.stands.check(self._truck, arc, stand)
        if (step.forward, step.kerb) != (is_forward(arc), stand.kerb):
            yield f'gives the wrong direction or kerb for "{step.name}".'
        reached_m = stand.along_m if is_forward(arc) else -stand.along_m
        if reached_m < self._passed_m:
            yield f'empties "{step.name}" after it has driven past it.'
        self._passed_m = reached_m

    def _unload(self, step: Step) -> Iterator[str]:
        landfill = self._town.landfill(step.name)
        haul = landfill.haul if landfill else Haul()
        self._pauses_due.append(("haul", *haul))
        yield from self._check_pauses()
        self._pauses_due.append(("haul", *haul))

        if landfill is None:
            yield f'unloads at "{step.name}", which is not a landfill of the scenario.'
        else:
            if not step.junction == self._junction == landfill.junction:
                yield f"unloads away from the landfill, which is at junction {landfill.junction}."
            if landfill.accepts is not None and self._truck.vehicle.name not in landfill.accepts:
                yield f'unloads at "{step.name}", which does not accept the class.'
            if step.seconds != landfill.seconds:
                yield f"gives {step.seconds} s for unloading, which takes {landfill.seconds} s."
            if landfill.closes_after_s is not None:
                to_spare = landfill.closes_after_s - self._seconds
                if to_spare < 0:
                    yield f"unloading ends {-to_spare} s after closing time."
                elif to_spare < self._town.scenario.reserve_s:
                    yield f"unloading ends {to_spare} s before closing time, which is within the reserve."

        vehicle, load = self._truck.vehicle, math.fsum(self._loads)
        if self._must_dump:
            # What was kept overnight is held against the truck's shift before, in `check_overnight`.
            load = step.kg if vehicle.overnight else vehicle.start_load_kg
        elif not self._loads:
            yield "unloads without having collected anything."
        if abs(step.kg - load) > _SLACK_KG:
            yield f"unloads {step.kg} kg from a truck that carries {load:.3f} kg."
        yield from self._check_payload()
        self._trips += not self._must_dump
        self._trail, self._loads, self._driven_this_trip, self._must_dump = (), [], set(), False

    def _check_payload(self) -> Iterator[str]:
        load, payload = math.fsum(self._loads), self._truck.vehicle.payload_kg
        if load > payload + _SLACK_KG:
            yield f"the trip's {load:.3f} kg are over the payload of {payload} kg."
        elif load > payload * (1 - self._town.scenario.reserve.payload_pct / 100) + 2 * _SLACK_KG:
            yield f"the trip's {load:.3f} kg use the reserve of the payload of {payload} kg."

    def _check_pauses(self) -> Iterator[str]:
        if not self._pauses and not self._pauses_due:
            return
        taken, due = _significant(self._pauses), _significant(self._pauses_due)
        self._pauses, self._pauses_due = [], []
        if len(taken) != len(due) or any(
            one[:2] != other[:2] or abs(one[2] - other[2]) > _SLACK_M
            for one, other in zip(taken, due, strict=True)
        ):
            yield f"the hauls and depot time before this are {_in_words(taken)}; due are {_in_words(due)}."


def _significant(pauses: _Pauses) -> _Pauses:
    return [
        (kind, seconds, metres) for kind, seconds, metres in pauses if seconds or metres > _INSTANT_HAUL_M
    ]


def _in_words(pauses: _Pauses) -> str:
    return ", ".join(f"{kind} ({seconds} s, {metres:g} m)" for kind, seconds, metres in pauses) or "none"


def _malformed(step: Step) -> str:
    """What is wrong with a step whatever comes before it. A stray figure would slip into the totals."""
    if step.kind not in ("drive", "collect", "unload", "depot", "break", "haul"):
        return f'"{step.kind}" is no kind of step.'
    if not (0 <= step.metres < math.inf and 0 <= step.kg < math.inf and 0 <= step.stops < math.inf):
        return "its metres, kg and stops must be finite and not negative."
    if not isinstance(step.seconds, int) or step.seconds < 0:
        return f"its seconds must be a plain whole number, not {step.seconds!r}."
    along_a_street = step.street is not None and step.kind in ("drive", "collect")
    if step.kind == "drive" and not along_a_street:
        return "drives along no street."
    fields: Sequence[tuple[str, object, bool]] = (
        ("a street", step.street or step.way or step.nodes or step.turn_s, along_a_street),
        ("metres", step.metres, along_a_street or step.kind == "haul"),
        ("kg", step.kg, step.kind in ("collect", "unload")),
        ("stops", step.stops, step.kind == "collect"),
        ("a kerb", step.kerb, step.kind == "collect" and (along_a_street or bool(step.stand))),
        ("a container", step.stand, step.kind == "collect" and not (along_a_street or step.carried_from)),
        ("carried waste", step.carried_from, step.kind == "collect" and not along_a_street),
        ("time on foot", step.walk_s, step.carried_from is not None),
        ("a set time", step.set_time, step.kind == "collect" and bool(step.street or step.carried_from)),
    )
    stray = next((name for name, value, allowed in fields if value and not allowed), None)
    return f"a step of this kind ({step.kind}) cannot have {stray}." if stray else ""
