"""Merge a shift's steps into legs, each of which needs one instruction."""

from collections.abc import Iterable
from dataclasses import dataclass

from solver.files.sheets.junctions import Crossings, Turn
from solver.model.plan import Kerb, Step
from solver.model.streets import Arc

_MIRRORED: dict[Kerb | None, Kerb | None] = {"left": "right", "right": "left", "both": "both", None: None}


@dataclass(slots=True)
class Leg:
    """Steps along one street that all do the same, or a single step that is not along a street."""

    steps: list[Step]
    arcs: list[Arc]
    turn: Turn | None = None
    exit: int = 0  # of a roundabout, counted from the leg's start; 0 if the leg does not lead to one
    leaves_ring: bool = False  # it starts by leaving a roundabout


def drivers_side(step: Step) -> Kerb | None:
    """The kerb that is collected, as the driver sees it."""
    return step.kerb if step.forward else _MIRRORED[step.kerb]


def merge(steps: Iterable[Step], crossings: Crossings) -> list[Leg]:
    legs: list[Leg] = []
    before: Arc | None = None
    for step in steps:
        if step.street is None:
            legs.append(Leg([step], []))
            # A truck leaves the depot or a landfill by any street, and so makes no turn.
            before = None if step.kind in ("depot", "unload", "haul") else before
            continue
        arc = Arc(step.street, step.forward)
        if leg := _next_leg(legs[-1] if legs else None, before, arc, step, crossings):
            legs.append(leg)
        legs[-1].steps.append(step)
        legs[-1].arcs.append(arc)
        before = arc
    return legs


def _next_leg(leg: Leg | None, before: Arc | None, arc: Arc, step: Step, crossings: Crossings) -> Leg | None:
    """None if the step belongs to `leg`."""
    street = crossings.streets[arc.street]
    if leg is None or before is None:
        return Leg([], [], "roundabout" if street.roundabout else "start")
    previous, last, turn = crossings.streets[before.street], leg.steps[-1], crossings.turn(before, arc)
    alike = bool(leg.arcs) and (last.kind, drivers_side(last)) == (step.kind, drivers_side(step))
    if turn == "round":
        return Leg([], [], turn)
    if street.roundabout:
        return (
            None if alike and previous.roundabout and leg.turn == "roundabout" else Leg([], [], "roundabout")
        )
    if previous.roundabout:
        if leg.turn == "roundabout":
            leg.exit = crossings.exits_passed(leg.arcs[:-1]) + 1
            if alike and step.kind == "drive":
                return None
        return Leg([], [], turn, leaves_ring=True)
    same_street = street.name == previous.name and bool(street.name or street.kind == previous.kind)
    return None if alike and same_street and turn == "straight" else Leg([], [], turn)
