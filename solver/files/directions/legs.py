"""Merge a shift's steps into legs, each of which needs one instruction."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from solver.files.directions.junctions import JunctionGeometry, TurnKind
from solver.files.directions.roundabouts import RoundaboutPassage, Roundabouts
from solver.files.directions.turn_backs import SITE_STEPS, TurnBack
from solver.model.plan import Kerb, Step
from solver.model.streets import Arc

_MIRRORED: dict[Kerb | None, Kerb | None] = {"left": "right", "right": "left", "both": "both", None: None}


class Ending(NamedTuple):
    """How a driver finds the end of a leg."""

    lead: str = ""  # "and turn at"
    landmark: str = ""  # the name that follows those words


@dataclass(slots=True)
class Leg:
    """Steps along one street that all do the same, or a single step that is not along a street."""

    turn: TurnKind | None = None
    passage: RoundaboutPassage | None = None  # through the roundabout that it starts on
    steps: list[Step] = field(default_factory=list)
    arcs: list[Arc] = field(default_factory=list)
    leaves_ring: bool = False  # it starts by leaving a roundabout
    # Set where the truck turns back, in place of the usual words:
    instruction: str = ""
    ending: Ending | None = None
    reverse: TurnBack | None = None  # that begins with it
    is_reversing: bool = False
    leads_to_a_reverse: bool = False  # it enters a street that has no turning place
    #: Where a container cuts it short: the share of its first arc at which it starts, and of its last at which it ends.
    start: float = 0.0
    end: float = 1.0


def drivers_side(step: Step) -> Kerb | None:
    """The kerb that is collected, as the driver sees it."""
    return step.kerb if step.forward else _MIRRORED[step.kerb]


def merge_into_legs(
    steps: Sequence[Step], junctions: JunctionGeometry, roundabouts: Roundabouts, cuts: Container[int]
) -> list[Leg]:
    """The steps whose indexes are in `cuts` begin a leg even if they go straight on, except at a roundabout."""
    legs: list[Leg] = []
    before: Arc | None = None
    for index, step in enumerate(steps):
        if step.street is None:
            legs.append(Leg(steps=[step]))
            before = None if step.kind in SITE_STEPS else before
            continue
        arc = Arc(step.street, step.forward)
        turns_back = before == arc.opposite
        if turns_back or roundabouts.stays_on(before, arc):
            passage = None
        else:
            passage = roundabouts.passage(before, _route_from(steps, index))
        if passage is not None:
            legs.append(Leg("roundabout", passage))
        elif before is None or turns_back:
            legs.append(Leg("round" if turns_back else "start"))
        elif leg := _next_leg(legs, before, step, junctions, roundabouts):
            legs.append(leg)
        elif index in cuts and before not in roundabouts:
            legs.append(Leg("straight"))
        legs[-1].steps.append(step)
        legs[-1].arcs.append(arc)
        before = arc
    return legs


def _route_from(steps: Sequence[Step], first: int) -> Iterator[Arc]:
    """The arcs from that step to the next site."""
    for index in range(first, len(steps)):
        step = steps[index]
        if step.kind in SITE_STEPS:
            return
        if step.street is not None:
            yield Arc(step.street, step.forward)


def _next_leg(
    legs: Sequence[Leg], before: Arc, step: Step, junctions: JunctionGeometry, roundabouts: Roundabouts
) -> Leg | None:
    """The empty leg that the step begins, or None if the step belongs to the last of `legs`."""
    assert step.street is not None
    leg, arc = legs[-1], Arc(step.street, step.forward)
    last = leg.steps[-1]
    does_the_same = bool(leg.arcs) and (last.kind, drivers_side(last)) == (step.kind, drivers_side(step))
    turn = junctions.turn(before, arc)
    if before in roundabouts:
        passage = next(one.passage for one in reversed(legs) if one.passage is not None)
        if roundabouts.stays_on(before, arc):
            return None if does_the_same else Leg("roundabout", RoundaboutPassage(way_out=passage.way_out))
        if passage.way_out is None:
            return Leg(turn)
        if does_the_same and passage.exit and step.kind == "drive":
            return None
        return Leg(turn, leaves_ring=True)
    street, previous = junctions.streets[arc.street], junctions.streets[before.street]
    same_street = street.name == previous.name and bool(street.name or street.kind == previous.kind)
    return None if does_the_same and same_street and turn == "straight" else Leg(turn)
