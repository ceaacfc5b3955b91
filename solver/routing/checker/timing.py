"""The checker's own times for streets and turns, and its check of a shift's break."""

import math
from collections.abc import Iterator, Sequence

from solver.model.plan import Step
from solver.model.scenario import Scenario, VehicleClass
from solver.model.streets import LatLon, Street
from solver.model.text.clock import parse_minutes
from solver.routing.checker.graph import is_forward, opposite
from solver.routing.checker.town import CheckedTown

_STRAIGHT_ON_DEGREES = 40
#: Ways of working out a heading differ by less than this, so an angle this near a threshold is either.
_TOLERANCE_DEGREES = 0.02


def whole_seconds(seconds: float) -> int:
    return math.ceil(round(seconds, 6))


def street_seconds(street: Street, vehicle: VehicleClass, stops: float | None, set_min: float | None) -> int:
    """Seconds to drive a street or, with its `stops`, to collect it; the turn into it comes on top."""
    if stops and set_min and street.homes:
        driving = street_seconds(street, vehicle, None, None)
        return max(driving, whole_seconds(60 * set_min * stops / street.homes))
    kmh = min(street.speed_kmh, vehicle.max_kmh)
    if stops is not None:
        kmh = min(kmh, vehicle.collect_kmh)
    return max(1, whole_seconds(3.6 * street.metres / kmh + (stops or 0) * vehicle.stop_s))


def turn_seconds(town: CheckedTown, last: int, arc: int) -> set[int]:
    """What the turn takes: one figure, unless the map leaves its angle in doubt."""
    turns = town.scenario.turns
    if arc == opposite(last):
        return {turns.u_turn_s}
    if not town.arcs.ends_at_a_fork(last):
        return {0}
    before, after = town.arcs.street(last).points, town.arcs.street(arc).points
    arriving = _heading(before[-2], before[-1]) if is_forward(last) else _heading(before[1], before[0])
    leaving = _heading(after[0], after[1]) if is_forward(arc) else _heading(after[-1], after[-2])
    if arriving is None or leaving is None:
        return {0, turns.kerbside_s, turns.across_s}
    seconds = set()
    for doubt in (-_TOLERANCE_DEGREES, _TOLERANCE_DEGREES):
        clockwise = (leaving - arriving + doubt + 180) % 360 - 180
        if abs(clockwise) <= _STRAIGHT_ON_DEGREES:
            seconds.add(0)
        else:
            towards = "right" if clockwise > 0 else "left"
            seconds.add(turns.kerbside_s if towards == town.driving_side else turns.across_s)
    return seconds


def check_break(scenario: Scenario, steps: Sequence[Step]) -> Iterator[str]:
    """The break must follow the shift's own length, or else the limit, as in plans stored in format 1."""
    faults = list(_break_faults(scenario, steps, sum(step.seconds for step in steps)))
    if faults and any(_break_faults(scenario, steps, 60 * scenario.shift_min)):
        yield from faults


def _break_faults(scenario: Scenario, steps: Sequence[Step], length_s: int) -> Iterator[str]:
    rules = [rule for rule in scenario.breaks if length_s > 60 * parse_minutes(rule.over)]
    due = round(60 * max((rule.minutes for rule in rules), default=0))
    breaks = [index for index, step in enumerate(steps) if step.kind == "break" and step.seconds]
    taken = [steps[index].seconds for index in breaks]
    if taken != ([due] if due else []):
        yield f"the breaks last {taken} s where the crew is due one of {due} s."
        return
    if not breaks:
        return
    before = [step for step in steps[: breaks[0]] if step.seconds]
    after = [step for step in steps[breaks[0] + 1 :] if step.seconds]
    elapsed, half = sum(step.seconds for step in before), (length_s + 1) // 2
    if elapsed < half and any(step.kind != "depot" for step in after):
        yield f"the break starts too early, after {elapsed} s; half of the shift is {half} s."
    elif before and elapsed - before[-1].seconds >= half:
        yield f"the break starts too late, after {elapsed} s; half of the shift is {half} s."
    elif scenario.depot_end_s and not after:
        yield "the break comes after the shift has ended."


def _heading(start: LatLon, end: LatLon) -> float | None:
    """Degrees clockwise from north; none between two points in the same place."""
    if start == end:
        return None
    east = ((end[1] - start[1] + 180) % 360 - 180) * math.cos(math.radians((start[0] + end[0]) / 2))
    return math.degrees(math.atan2(east, end[0] - start[0]))
