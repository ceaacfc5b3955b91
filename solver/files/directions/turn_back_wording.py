"""Word the directions where a truck turns back: on the way in, at the turn, and while it reverses."""

from collections.abc import Mapping, Sequence
from itertools import accumulate

from solver.files.directions.legs import Ending, Leg
from solver.files.directions.turn_backs import Manoeuvre, ReverseReason, TurnBack
from solver.files.names import safe_text
from solver.model.streets import Streets
from solver.model.units import Units
from solver.streets.turning_places import TURNING_PLACE_NAMES, TurningPlace

NO_TURNING_PLACE = "no turning place ahead"
_IN_A_TURNING_PLACE: Mapping[TurningPlace, str] = {
    "turning_circle": "Turn in the circle",
    "turning_loop": "Turn in the loop",
    "mini_roundabout": "Turn at the roundabout",
    "marked": "Use the turning place",
}
_ELSEWHERE: Mapping[Manoeuvre, str] = {
    "junction": "Turn at the junction",
    "u_turn": "Make a U-turn",
    "map_edge": "Turn where it is safe",
}
#: How the row that leads in ends, so that a driver can choose to reverse in and drive out.
_WARNINGS: Mapping[ReverseReason | None, str] = {
    "dead_end": "to the dead end: no turning place",
    "too_small": "to the end: no room to turn",
    "closed": "to where it is closed: no turning place",
    "no_entry": "to the no-entry sign: no turning place",
    "no_way_back": "no further: no turning place",
}


def describe_turns(legs: Sequence[Leg], turns: Sequence[TurnBack], streets: Streets, units: Units) -> None:
    """Set the instructions and endings of the legs at each turn. They must have been cut where each reverse ends."""
    leg_of = [leg for leg in legs for _ in leg.steps]
    for turn in turns:
        way_in, way_out = leg_of[turn.arriving], leg_of[turn.leaving]
        if turn.manoeuvre == "reverse":
            _describe_reverse(turn, leg_of, streets, units)
        elif turn.place:
            way_in.ending = Ending(f"to the {TURNING_PLACE_NAMES[turn.place]}")
            way_out.instruction = _IN_A_TURNING_PLACE[turn.place]
        else:
            way_out.instruction = _ELSEWHERE[turn.manoeuvre]
            if turn.manoeuvre == "map_edge":
                way_in.ending = Ending("to the map's edge; the road may go on")


def side_road(turn: TurnBack, streets: Streets) -> str:
    """The name of another street at the junction to which the truck reverses; empty if there is none."""
    arms = streets.leaving[turn.back_to] if turn.back_to is not None else ()
    names = (streets.by_id[arm.street].name for arm in arms)
    return safe_text(next((name for name in names if name not in ("", turn.last_name)), ""))


def _describe_reverse(turn: TurnBack, leg_of: Sequence[Leg], streets: Streets, units: Units) -> None:
    way_in, first, last = leg_of[turn.arriving], leg_of[turn.leaving], leg_of[turn.last]
    backing = [leg for leg in leg_of[turn.leaving : turn.last + 1] if leg.arcs]
    if warning := _WARNINGS.get(turn.reason):
        way_in.ending = Ending(warning)
        # A dead end may take several rows, and the choice to reverse in is made at the first.
        entrance = _leg_so_many_streets_back(leg_of, turn.arriving, len(backing))
        entrance.ending = entrance.ending or Ending(NO_TURNING_PLACE)
        entrance.leads_to_a_reverse = True
    for leg in backing:
        side = (leg.turn or "").rpartition(" ")[2]
        leg.instruction = f"Keep reversing, {side}" if side in ("left", "right") else "Keep reversing"
        leg.is_reversing = True
    verb = "Turn or reverse" if turn.reason == "unknown" else "Reverse"
    first.instruction, first.reverse = f"{verb} {units.rough_length(turn.metres)}", turn
    if turn.place:
        last.ending = Ending(f"to the {TURNING_PLACE_NAMES[turn.place]}")
    elif name := side_road(turn, streets):
        last.ending = Ending("and turn at", name)
    else:
        last.ending = Ending("and turn at the junction")


def _leg_so_many_streets_back(leg_of: Sequence[Leg], step: int, count: int) -> Leg:
    """The leg that holds the `count`th street back. The street of `step` itself is the first."""
    earlier = leg_of[step::-1]
    counts = accumulate(bool(leg.arcs) for leg in earlier)
    return next((leg for leg, seen in zip(earlier, counts, strict=True) if seen == count), leg_of[step])
