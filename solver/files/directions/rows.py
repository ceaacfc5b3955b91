"""Turn a shift into rows of turn-by-turn directions. The screen, the PDF and every export print these rows."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

from solver.files.directions.container_stops import cut_at_containers, part_of, set_containers_aside
from solver.files.directions.junctions import JunctionGeometry, TurnKind
from solver.files.directions.legs import Leg, drivers_side, merge_into_legs
from solver.files.directions.roundabouts import Roundabouts
from solver.files.directions.turn_back_wording import describe_turns
from solver.files.directions.turn_backs import TurnBack, TurnBackFinder
from solver.files.directions.wording import RowText, RowTextWriter
from solver.files.names import safe_text, time_of_day
from solver.model.plan import Kerb, Shift, Step, StepKind
from solver.model.plan_details.figures import Figures, ShiftFigures
from solver.model.streets import LatLon, Side, Streets
from solver.model.text.vocabulary import Vocabulary
from solver.model.units import Units


class DirectionRow(NamedTuple):
    """One line of a driver's directions: a run along one street, or a stop."""

    number: int  # from 1 in each shift
    trip: int
    kind: StepKind
    turn: TurnKind | None  # None unless the row is along a street
    side: Kerb | None  # as the driver sees it
    words: RowText
    steps: tuple[Step, ...]
    points: tuple[LatLon, ...]  # in driving order; one alone for a stop
    walked: tuple[LatLon, ...]  # the street whose waste is carried to this stop
    metres: float
    kg: float  # collected
    seconds: int
    # When the row is done:
    run_metres: float  # since the shift began
    load_kg: float  # on the truck
    clock_s: int  # since the midnight before the shift
    reverse: TurnBack | None = None  # that begins with this row

    @property
    def starts(self) -> str:
        return time_of_day(self.clock_s - self.seconds)

    @property
    def ends(self) -> str:
        return time_of_day(self.clock_s)


class TripDirections(NamedTuple):
    """The rows of one trip. As in `Shift.trips`, the way back to the depot counts with the last."""

    number: int
    rows: tuple[DirectionRow, ...]
    figures: Figures

    @property
    def points(self) -> list[LatLon]:
        return [point for point, _ in groupby(point for row in self.rows for point in row.points)]


class ShiftDirections(NamedTuple):
    """A shift's directions, by trip."""

    shift: Shift
    title: str
    trips: tuple[TripDirections, ...]  # all of the shift's, or one that was picked

    @property
    def rows(self) -> list[DirectionRow]:
        return [row for trip in self.trips for row in trip.rows]


class DirectionsWriter:
    """Writes the directions for shifts that leave the junction `depot`.

    `hazards` are the notes by street. `turn_backs` is None for vehicles that turn round in the road.
    """

    def __init__(
        self,
        streets: Streets,
        depot: int,
        driving_side: Side,
        units: Units,
        words: Vocabulary,
        hazards: Mapping[str, str],
        turn_backs: TurnBackFinder | None,
    ) -> None:
        self._streets, self._units, self._hazards, self._turn_backs = streets, units, hazards, turn_backs
        self._positions, self._depot = streets.junctions, depot
        self._junctions = JunctionGeometry(streets)
        self._roundabouts = Roundabouts(streets, self._junctions, driving_side)
        self._text_writer = RowTextWriter(self._junctions, self._roundabouts, units, words)

    def trips(self, shift: ShiftFigures, start_s: int) -> tuple[TripDirections, ...]:
        by_trip = groupby(self._rows(shift.shift, start_s), lambda row: row.trip)
        return tuple(TripDirections(number, tuple(rows), shift.trips[number - 1]) for number, rows in by_trip)

    def _rows(self, shift: Shift, start_s: int) -> Iterator[DirectionRow]:
        at_depot = [Step("depot", 0, junction=self._depot)]
        before = [] if shift.steps[0].kind == "depot" else at_depot
        after = [] if shift.steps[-1].kind == "depot" else at_depot
        steps, containers = set_containers_aside([*before, *shift.steps, *after])
        legs = cut_at_containers(self._legs(replace(shift, steps=tuple(steps))), containers)
        trip, trips, here = 1, len(shift.trips), self._positions[self._depot]
        run_metres, load_kg, clock_s, has_collected = 0.0, shift.start_kg, start_s, False
        texts = self._text_writer.row_texts(legs, start_s)
        for number, (leg, words) in enumerate(zip(legs, texts, strict=True), 1):
            step = leg.steps[-1]
            metres, kg, seconds = 0.0, 0.0, 0
            for part in leg.steps:
                metres, kg, seconds = metres + part.metres, kg + part.kg, seconds + part.seconds
            kg = kg if step.kind == "collect" else 0.0
            run_metres, clock_s = run_metres + metres, clock_s + seconds
            load_kg = 0.0 if step.kind == "unload" else load_kg + kg
            points = self._points(leg) if leg.arcs else (here,)
            here = points[-1]
            walked = self._junctions.streets[step.carried_from].points if step.carried_from else ()
            side = drivers_side(step) if leg.arcs or (step.stand and step.kerb != "both") else None
            text = words._replace(hazard=self._hazard(leg.steps))
            head = (number, trip, step.kind, leg.turn, side, text, tuple(leg.steps), points, walked)
            yield DirectionRow(*head, metres, kg, seconds, run_metres, load_kg, clock_s, leg.reverse)
            has_collected |= step.kind == "collect"
            if has_collected and step.kind == "unload":
                trip = min(trip + 1, trips)

    def _legs(self, shift: Shift) -> list[Leg]:
        """The shift's legs. A new one also begins where a reverse ends, and where a hazard note starts or stops."""
        turns = self._turn_backs.in_shift(shift) if self._turn_backs else []
        cuts = {turn.last + 1 for turn in turns if turn.manoeuvre == "reverse"}
        notes = (self._hazards.get(step.street or "") for step in shift.steps)
        cuts |= {index for index, (before, note) in enumerate(pairwise(notes), 1) if note != before}
        legs = merge_into_legs(shift.steps, self._junctions, self._roundabouts, cuts)
        describe_turns(legs, turns, self._streets, self._units)
        return legs

    def _hazard(self, steps: Sequence[Step]) -> str:
        notes = (self._hazards.get(step.place) for step in steps if isinstance(step.place, str))
        return " / ".join(dict.fromkeys(safe_text(note) for note in notes if note))

    def _points(self, leg: Leg) -> tuple[LatLon, ...]:
        points: list[LatLon] = []
        for place, arc in enumerate(leg.arcs, 1):
            start, end = leg.start if place == 1 else 0, leg.end if place == len(leg.arcs) else 1
            part = part_of(self._junctions.points(arc), start, end)
            points += part[1:] if points else part
        return tuple(points)
