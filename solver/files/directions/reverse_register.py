"""List a plan's reverses in a register: where, how long and on which round, longest first."""

from collections import Counter, deque
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from solver.files.directions.turn_back_wording import side_road
from solver.files.directions.turn_backs import Manoeuvre, ReverseReason, TurnBack, TurnBackFinder
from solver.files.names import safe_text, street_name
from solver.model.plan import Plan, Shift
from solver.model.scenario import Scenario
from solver.model.street_edits.hazards import hazards
from solver.model.streets import LatLon, Street, Streets
from solver.model.text.words import counted
from solver.model.units import Units
from solver.streets.turning_places import TURNING_PLACE_NAMES, turning_places

_REASONS: Mapping[ReverseReason | None, str] = {
    "dead_end": "Dead end with no turning place",
    "too_small": "Marked as too small to turn in",
    "closed": "The road ahead is closed to this truck",
    "no_entry": "No entry ahead",
    "no_way_back": "No legal way back from further on",
    "unknown": "Not known whether there is room to turn",
    None: "The map ends here, and the road may go on",
}
#: An unnamed road is placed by the nearest named one, if that is among so many junctions.
_MOST_JUNCTIONS = 50


class RegisteredReverse(NamedTuple):
    """One reverse, or one turn at the map's edge, which has no length."""

    shift: Shift
    elapsed_s: int  # since the shift began
    street: str  # its id
    place: str
    at: LatLon  # where the truck stops going forward
    metres: float | None
    line: tuple[LatLon, ...]
    back_to: str
    why: str
    hazard: str


@dataclass(frozen=True, eq=False)
class ReverseRegister:
    """All of a plan's reverses, and its totals of the other ways of turning back."""

    reverses: tuple[RegisteredReverse, ...]  # longest first
    at_the_edge: tuple[RegisteredReverse, ...]
    turns: Mapping[Manoeuvre, int]  # how often the plan turns back in each way
    #: False if the map holds no turning places, so that some of the reverses may be none.
    is_certain: bool
    #: What the reader must know about the map and the user's notes.
    remarks: tuple[str, ...]

    @property
    def metres(self) -> float:
        return sum(entry.metres or 0 for entry in self.reverses)

    @property
    def entries(self) -> tuple[RegisteredReverse, ...]:
        return self.reverses + self.at_the_edge

    def of(self, shift: Shift) -> list[RegisteredReverse]:
        """The reverses of one shift."""
        return [one for one in self.reverses if (one.shift.day, one.shift.truck) == (shift.day, shift.truck)]

    def total(self, units: Units) -> str:
        """The total in words, as in "12 reverses, 1.4 km in all"."""
        if not self.reverses:
            return "no reverses"
        amount = f"{counted(len(self.reverses), 'reverse')}, {units.rough_length(self.metres)} in all"
        return amount if self.is_certain else f"up to {amount}"

    def sentences(self, units: Units) -> list[str]:
        """The totals in plain words, and then the remarks."""
        sentences = [f"The plan has {self.total(units)}."]
        if self.reverses and self.is_certain:
            length, place = units.rough_length(self.reverses[0].metres or 0), self.reverses[0].place
            if len(self.reverses) == 1:
                sentences = [f"The plan has 1 reverse, of {length}, at {place}."]
            else:
                sentences.append(f"The longest is {length}, at {place}.")
        elsewhere = {
            "in a turning place": self.turns.get("turning_place", 0),
            "at a junction": self.turns.get("junction", 0) + self.turns.get("u_turn", 0),
        }
        times = [
            f"{'once' if count == 1 else counted(count, 'time')} {where}"
            for where, count in elsewhere.items()
            if count
        ]
        if times:
            sentences.append(f"Trucks turn round {' and '.join(times)}.")
        if self.at_the_edge:
            sentences.append(
                f"Not counted: {counted(len(self.at_the_edge), 'turn')} at the edge of the map, "
                "where the road may go on."
            )
        return [" ".join(sentences), *self.remarks]


def reversing_register(scenario: Scenario, streets: Streets, plan: Plan) -> ReverseRegister:
    """Make the register of a plan. `streets` is the map as it was read."""
    finder, notes = TurnBackFinder(scenario, streets), hazards(streets, scenario.edits).by_street
    turns, entries, is_certain = Counter[Manoeuvre](), [], True
    for shift in sorted(plan.shifts, key=lambda shift: (shift.day, shift.truck)):
        elapsed = [*accumulate((step.seconds for step in shift.steps), initial=0)]
        for turn in finder.in_shift(shift):
            turns[turn.manoeuvre] += 1
            is_certain &= turn.reason != "unknown"
            if turn.manoeuvre in ("reverse", "map_edge"):
                entries.append(_entry(shift, elapsed[turn.leaving], turn, streets, notes))
    measured = sorted((one for one in entries if one.metres is not None), key=lambda one: -(one.metres or 0))
    unmeasured = tuple(one for one in entries if one.metres is None)
    remarks = tuple(_remarks(scenario, streets, is_certain))
    return ReverseRegister(tuple(measured), unmeasured, turns, is_certain, remarks)


def _entry(
    shift: Shift, elapsed_s: int, turn: TurnBack, streets: Streets, notes: Mapping[str, str]
) -> RegisteredReverse:
    steps = shift.steps[turn.leaving : max(turn.last, turn.leaving) + 1]
    own_notes = (safe_text(notes[step.street]) for step in steps if step.street and step.street in notes)
    is_reverse = turn.manoeuvre == "reverse"
    back_to = f"The {TURNING_PLACE_NAMES[turn.place]}" if turn.place else side_road(turn, streets)
    return RegisteredReverse(
        shift=shift,
        elapsed_s=elapsed_s,
        street=turn.street.id,
        place=_place_name(turn.street, streets),
        at=streets.junctions[turn.junction],
        metres=turn.metres if is_reverse else None,
        line=turn.line,
        back_to=(back_to or "The next junction") if is_reverse else "",
        why=_REASONS[turn.reason],
        hazard=" / ".join(dict.fromkeys(own_notes)),
    )


def _place_name(street: Street, streets: Streets) -> str:
    """Name where a street is, as in "Alma Street" or "Unnamed service road off Alma Street"."""
    waiting = deque(() if street.name else (street.nodes[0], street.nodes[-1]))
    seen = set(waiting)
    while waiting and len(seen) < _MOST_JUNCTIONS:
        for other in (streets.by_id[arm.street] for arm in streets.leaving[waiting.popleft()]):
            if other.name:
                return f"{street_name(street)} off {safe_text(other.name)}"
            new = [end for end in (other.nodes[0], other.nodes[-1]) if end not in seen]
            seen.update(new)
            waiting += new
    return street_name(street)


def _remarks(scenario: Scenario, streets: Streets, is_certain: bool) -> Iterator[str]:
    if not is_certain and streets.from_osm:
        yield (
            "These streets were stored without the map's turning circles, so some of the dead ends may have one. "
            "Load or download the map again to tell them apart."
        )
    elif not is_certain:
        yield "The street file does not tell which dead ends have room to turn. Mark those that have."
    unmatched_names = {
        "hazard note": [row.name for row in hazards(streets, scenario.edits).unmatched],
        "turning place": [row.name for row in turning_places(streets, scenario.edits).unmatched],
    }
    for noun, names in unmatched_names.items():
        if names:
            example = next((f", as on {safe_text(name)}" for name in names if name), "")
            yield f"Not printed: {counted(len(names), noun)} whose street is not on this map{example}."
