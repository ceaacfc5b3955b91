"""Choose the words of each row of directions."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver.files.directions.junctions import JunctionGeometry
from solver.files.directions.legs import Ending, Leg, drivers_side
from solver.files.directions.roundabouts import RoundaboutPassage, Roundabouts
from solver.files.names import safe_text, street_name, time_of_day
from solver.model.plan import Stand, Step
from solver.model.text.street_words import compass
from solver.model.text.vocabulary import Vocabulary
from solver.model.units import Units

_TURNS = {
    "straight": "Straight on",
    "keep left": "Keep left",
    "keep right": "Keep right",
    "bear left": "Bear left",
    "bear right": "Bear right",
    "left": "Turn left",
    "right": "Turn right",
    "sharp left": "Sharp left",
    "sharp right": "Sharp right",
}
#: Nobody counts more side streets than this, and the map may lack one.
_MOST_COUNTED = 4
#: A crew is told how far to look for a container that stands farther from the middle of the road.
_AT_THE_KERB_M = 15


class RowText(NamedTuple):
    """The words of one row of directions."""

    instruction: str  # "Turn left"
    place: str  # "Alma Street", "Unnamed alley"
    action: str  # "Collect both", "Drive"
    lead: str = ""  # "north, to": how to find the end of the row, where the next row does not tell
    landmark: str = ""  # the name that follows `lead`; apart, as it may run from right to left
    hazard: str = ""  # the user's note on the street

    @property
    def hint(self) -> str:
        return f"{self.lead} {self.landmark}".rstrip()


class RowTextWriter:
    """Words a shift's legs, in a service's vocabulary and the reader's units."""

    def __init__(
        self, junctions: JunctionGeometry, roundabouts: Roundabouts, units: Units, words: Vocabulary
    ) -> None:
        self._junctions, self._roundabouts = junctions, roundabouts
        self._units, self._words = units, words

    def row_texts(self, legs: Sequence[Leg], start_s: int) -> Iterator[RowText]:
        """The words for each leg of a whole shift, whose first and last legs are at the depot."""
        moving = (leg for leg in legs if leg.arcs or leg.steps[0].kind == "haul")
        on_map = bool(next(moving, legs[0]).arcs)  # a depot beyond the map's edge starts with a haul
        for index, leg in enumerate(legs):
            step = leg.steps[0]
            if leg.arcs and self._words.afloat:
                move, berth = self._words.move, safe_text(legs[index + 1].steps[0].name)
                yield RowText(f"{move} to", berth, move, self._junctions.compass(leg.arcs[0]))
            elif leg.arcs:
                yield self._along_street(leg, legs[index - 1], legs[index + 1])
            elif step.kind == "haul":
                on_map = not on_map
                instruction = "Drive from" if on_map else "Drive on to"
                yield RowText(instruction, safe_text(step.name), "Drive", "beyond the map's edge")
            elif step.stand:
                yield self._at_container(leg, step.stand)
            else:
                yield self._at_stop(step, start_s if index == 0 else None)

    def _at_container(self, leg: Leg, stand: Stand) -> RowText:
        step, lead = leg.steps[0], "on"
        side = None if stand.kerb == "both" else drivers_side(step)
        if side and leg.is_reversing:  # left and right depend on which way the truck faces
            side, lead = None, f"to the {compass(stand.at, stand.container)}, on"
        if stand.away_m > _AT_THE_KERB_M:
            lead = f"{lead.removesuffix('on')}{self._units.rough_length(stand.away_m)} from"
        street = street_name(self._junctions.streets[stand.street])
        if lead == "on" and step.name.endswith(street):  # its name says so already
            lead, street = "", ""
        action = f"{self._words.work} {side or 'here'}"
        return RowText("Stop", safe_text(step.name) or "Container", action, lead, street)

    def _at_stop(self, step: Step, start_s: int | None) -> RowText:
        """The words for any stop but one at a container. Only the shift's first step has a `start_s`."""
        minutes = f"{round(step.seconds / 60, 1):g} min"
        if step.kind == "depot":
            stay = f"Stay {minutes}" if step.seconds else ""
            if start_s is not None:
                return RowText("Start", safe_text(self._words.base), stay, f"at {time_of_day(start_s)}")
            return RowText("Finish", safe_text(self._words.base), stay)
        if step.kind == "unload":
            return RowText("Unload", safe_text(step.name), f"Stay {minutes}", self._units.weight(step.kg))
        names = " / ".join(map(safe_text, self._junctions.names_at(step.junction or 0)[:2]))
        if step.kind != "collect":
            pause = step.kind.capitalize()
            return RowText("Stop", pause, f"{pause} {minutes}", "near" if names else "", names)
        if self._words.afloat:
            return RowText("Stop", safe_text(step.name), f"{self._words.work} {self._units.weight(step.kg)}")
        if step.carried_from:
            lane = street_name(self._junctions.streets[step.carried_from])
            return RowText("Stop and walk", lane, "Carry by hand", "to the truck at" if names else "", names)
        place = safe_text(step.name) or "Junction"
        return RowText("Stop", place, "Collect here", "at" if names else "", names)

    def _along_street(self, leg: Leg, before: Leg, after: Leg) -> RowText:
        streets, side = self._junctions.streets, drivers_side(leg.steps[-1])
        instruction = self._instruction(leg, before)
        action = f"{self._words.work} {side}" if side else "Drive"
        street, passage = streets[leg.arcs[-1].street], leg.passage or RoundaboutPassage()
        lead, landmark = "", ""
        if leg.arcs[-1] not in self._roundabouts:
            lead, landmark = leg.ending or self._ending(leg, after)
        elif passage.way_out and (side or not passage.exit):
            leaves_by = street_name(streets[passage.way_out.street])
            return RowText(instruction, street_name(street), action, "leave by", leaves_by)
        elif passage.way_out:  # the driver looks for the exit's street, and not the ring's
            street = streets[passage.way_out.street]
        hints = []
        if passage.mini:
            hints.append("mini-roundabout")
        if passage.all_round:
            hints.append("all the way round")
        if not street.name and passage.way_out:
            hints.append(self._junctions.compass(passage.way_out))
        elif not street.name and leg.turn not in ("start", "round", "roundabout") and not leg.instruction:
            hints.append(self._junctions.compass(leg.arcs[0]))
        elif before.is_reversing and before.arcs and not (leg.instruction or leg.passage):
            # A truck that has reversed faces the other way, so a left or a right alone could mislead.
            hints.append(self._junctions.compass(leg.arcs[0]))
        lead = ", ".join(filter(None, (*hints, lead)))
        return RowText(instruction, street_name(street), action, lead, landmark)

    def _ending(self, leg: Leg, after: Leg) -> Ending:
        """How to find the leg's end, where the next leg's street does not tell."""
        junctions, last = self._junctions, leg.arcs[-1]
        name, onward = junctions.streets[last.street].name, junctions.onward(last)
        if junctions.is_dead_end(last):
            return Ending("to the closed road" if onward else "to the dead end")
        if name and after.arcs and after.steps[0].name not in (name, ""):
            return Ending()
        names = (junctions.streets[other.street].name for other in onward)
        landmark = safe_text(next((other for other in names if other not in (name, "")), ""))
        return Ending("to", landmark) if landmark else Ending()

    def _instruction(self, leg: Leg, before: Leg) -> str:
        junctions, first = self._junctions, leg.arcs[0]
        if leg.instruction:
            return leg.instruction
        if leg.turn == "start":
            return f"Head {junctions.compass(first)}"
        if leg.turn == "round":
            return "Turn round" if junctions.is_dead_end(first.opposite) else "Make a U-turn"
        if leg.turn == "roundabout":
            number = leg.passage.exit if leg.passage else 0
            return f"Roundabout, {_ordinal(number)} exit" if number else "Follow the roundabout"
        if leg.leaves_ring:
            is_told = before.passage and before.passage.exit and before.steps[-1].kind == "drive"
            return "From the exit" if is_told else "Take the exit"
        # With no sign to look for, a driver counts the turnings.
        is_unsigned = not junctions.streets[first.street].name
        if is_unsigned and (leg.turn == "left" or leg.turn == "right"):
            since = [arc for arc in before.arcs if arc not in self._roundabouts]
            passed = junctions.turnings_passed(since, leg.turn)
            if 0 < passed < _MOST_COUNTED:
                return f"Take the {_ordinal(passed + 1)} {leg.turn}"
        return _TURNS[leg.turn or "straight"]


def _ordinal(number: int) -> str:
    suffix = "th" if 10 < number < 14 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{suffix}"
