"""The maps of a driver sheet: an overview of a shift, and each run of directions with its numbered arrows."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import NDArray

from solver.files.directions.rows import DirectionRow, TripDirections
from solver.files.driver_sheets.base_map import BaseMap, MapView
from solver.files.driver_sheets.labels import BADGE_MM, LabelPlacer
from solver.files.driver_sheets.panels import panels
from solver.files.maps import round_step
from solver.files.names import safe_text
from solver.files.pdf.canvas import Canvas, Point, polyline_path
from solver.files.pdf.document import INK, MUTED, WHITE, Box, Style
from solver.files.pdf.polylines import LinePoint, Polyline, arrowhead
from solver.files.route_book import RouteBook
from solver.model.palette import PRINTED_ROUTES

COLLECTING, DRIVING, SAME_TRIP = "#005a9c", "#a34700", "#b5d4ec"
REVERSING = "#f2a0a8"
DASHES, DOTS = "1.1 1", "0 1.1"
_STREET = "#dadde1"
_NAME, _NOTE = Style(6.5, "#3c4650", direction=None), Style(7, INK, True)
_ARROW_EVERY_MM = 30


def trip_colour(trip: TripDirections) -> str:
    return PRINTED_ROUTES[(trip.number - 1) % len(PRINTED_ROUTES)]


def badge(pen: Canvas, at: Point, number: int, colour: str, *, solid: bool) -> None:
    """Solid and hollow ones differ in black and white too."""
    dot = polyline_path([at])
    pen.stroke(dot, colour, BADGE_MM)
    if not solid:
        pen.stroke(dot, WHITE, BADGE_MM - 0.5)
    style = Style(7.2, WHITE if solid else INK, True)
    pen.text(at[0], at[1] + 0.88, str(number), style, BADGE_MM - 0.8, 0.5)


class SheetMaps:
    def __init__(self, book: RouteBook, pen: Canvas) -> None:
        self._book, self._pen = book, pen
        self._ground = BaseMap(book.streets, book.pins[-1].at)
        self._pins = self._ground.places([pin.at for pin in book.pins])
        self._driving_side = 1 if book.plan.driving_side == "right" else -1

    def overview(
        self, box: Box, pages: Sequence[tuple[TripDirections, Sequence[DirectionRow]]], first_page: int
    ) -> None:
        """Each page's number stands where its directions begin."""
        pen, ground = self._pen, self._ground
        lines = [ground.places([point for row in rows for point in row.points]) for _, rows in pages]
        view = MapView.fitting(box, np.concatenate(lines))
        trips = {trip.number: trip for trip, _ in pages}.values()
        with self._map(view, "", [(self.collected(trip), trip_colour(trip), 2.2) for trip in trips]) as room:
            for trip in trips:
                for rows in _to_and_from(trip):
                    places = ground.places([point for row in rows for point in row.points])
                    line = Polyline(view.on_paper(places), 0.5 * self._driving_side)
                    pen.stroke(polyline_path(line.points), trip_colour(trip), 0.35, DASHES)
                    pen.fill(_arrows(line, 1.2), trip_colour(trip))
            for number, ((trip, _), places) in enumerate(zip(pages, lines, strict=True), first_page):
                spot, at = room.badge(Polyline(view.on_paper(places[:1])), 1)
                pen.stroke(polyline_path([spot[:2], at]), INK, 0.2)
                badge(pen, at, number, trip_colour(trip), solid=False)

    def collected(self, trip: TripDirections) -> set[int]:
        steps = (step for row in trip.rows if row.kind == "collect" for step in row.steps)
        return self._ground.indexes(step.street or step.carried_from for step in steps)

    def details(self, area: Box, rows: Sequence[DirectionRow], collected: set[int]) -> None:
        """`collected` is what the whole trip collects, which is tinted."""
        starts = [*accumulate((len(row.points) + len(row.walked) for row in rows), initial=0)]
        places = self._ground.places([point for row in rows for point in row.points + row.walked])
        bounds = np.hstack([pick.reduceat(places, starts[:-1]) for pick in (np.minimum, np.maximum)])
        for box, run in panels(area, bounds, [row.metres if row.turn else 0 for row in rows]):
            own = places[starts[run.start] : starts[run.stop]]
            first, last = rows[run.start].number, rows[run.stop - 1].number
            title = f"Steps {first} to {last}" if last > first else f"Step {first}"
            view = MapView.fitting(box, own)
            with self._map(view, title, [(collected, SAME_TRIP, 1)]) as room:
                self._route(view, room, rows[run], own)

    def _route(
        self, view: MapView, room: LabelPlacer, rows: Sequence[DirectionRow], places: NDArray[np.float64]
    ) -> None:
        pen, points, start = self._pen, view.on_paper(places), 0
        lines, sides, walks = [], [], []
        for row in rows:
            middle = start + len(row.points)
            sides.append({"left": -1, "right": 1}.get(row.side or "", self._driving_side))
            lines.append(
                Polyline(points[start:middle], sides[-1] * (0.6 if row.side else 1.1) * bool(row.turn))
            )
            room.avoid(lines[-1])
            start = middle + len(row.walked)
            walks += [polyline_path(Polyline(points[middle:start]).points)] if row.walked else []
        moving = [(row, line) for row, line in zip(rows, lines, strict=True) if row.turn]
        joins = (
            polyline_path([one.points[-1], other.points[0]]) for (_, one), (_, other) in pairwise(moving)
        )
        backwards = (self._ground.places(row.reverse.line) for row in rows if row.reverse)
        pen.stroke(
            "".join(polyline_path(Polyline(view.on_paper(own)).points) for own in backwards), REVERSING, 3
        )
        pen.stroke("".join(joins), MUTED, 0.2)
        pen.stroke("".join(walks), COLLECTING, 0.7, DOTS)
        pen.stroke(
            "".join(polyline_path(line.points) for row, line in moving if not row.side), DRIVING, 0.4, DASHES
        )
        pen.stroke("".join(polyline_path(line.points) for row, line in moving if row.side), COLLECTING, 0.85)

        # Short rows have the fewest places to choose from, so they choose first.
        order = sorted(range(len(rows)), key=lambda index: lines[index].length)
        placed = [(rows[index], lines[index], *room.badge(lines[index], sides[index])) for index in order]
        pen.stroke("".join(polyline_path([spot[:2], at]) for _, _, spot, at in placed), INK, 0.15)
        for row, line, spot, _ in placed:
            colour = COLLECTING if row.kind == "collect" else DRIVING
            if row.turn:
                size = min(1.55 if row.side else 1.25, 0.7 + line.length / 5)
                pen.fill(arrowhead(spot, size) + _arrows(line, size), colour)
            else:
                pen.stroke(polyline_path([spot[:2]]), colour, 2.2)
        self._names(room, moving)
        for row, _, _, at in placed:
            collects = row.kind == "collect"
            badge(pen, at, row.number, COLLECTING if collects else DRIVING, solid=collects)

    def _names(self, room: LabelPlacer, moving: Sequence[tuple[DirectionRow, Polyline]]) -> None:
        named = set()
        for row, line in sorted(moving, key=lambda pair: -pair[1].length):
            if line.length < 8 or (name := row.words.place) in named or safe_text(row.steps[-1].name) != name:
                continue
            if found := room.name(line, self._pen.measure(name, _NAME)):
                self._pen.text(*found[0], name, _NAME, align=0.5, angle=found[1])
                named.add(name)

    @contextmanager
    def _map(
        self, view: MapView, title: str, marked: Sequence[tuple[set[int], str, float]]
    ) -> Iterator[LabelPlacer]:
        """The streets beneath what is drawn meanwhile, and the title, sites, scale and north above it."""
        pen, box, room = self._pen, view.box, LabelPlacer(view.box)
        title_mm = pen.measure(title, _NOTE) + 3 if title else 0
        room.take_strip(box.x, box.y + 2, title_mm)
        room.take_strip(box.x, box.y + box.height - 2.5, 24)
        room.take((box.x + box.width - 3, box.y + 4), 3.5)
        on_paper = zip(self._book.pins, view.on_paper(self._pins), strict=True)
        sites = {(x, y): pin.letter for pin, (x, y) in on_paper if room.is_free((x, y), 0)}
        for at in sites:
            room.take(at, 2.4)
        with pen.clipped(box):
            self._ground.draw(pen, view, _STREET, marked)
            yield room
            for (x, y), letter in sites.items():
                pen.box(Box(x - 2, y - 2, 4, 4), INK)
                pen.text(x, y + 1, letter, Style(8, WHITE, True), align=0.5)
        if title:
            pen.box(Box(box.x, box.y, title_mm, 4.4), INK)
            pen.text(box.x + 1.5, box.y + 3.1, title, _NOTE._replace(colour=WHITE))
        self._scale(view)
        north = LinePoint(box.x + box.width - 3, box.y + 3, 0, -1)
        pen.fill(arrowhead(north, 1.5), INK)
        pen.text(north.x, north.y + 3.8, "N", _NOTE, align=0.5)
        pen.frame(box, MUTED, 0.2)

    def _scale(self, view: MapView) -> None:
        units, box = self._book.units, view.box
        unit, metres = units.short.symbol, units.short.size
        if (length := round_step(8 / view.scale / metres)) >= 1000:
            unit, metres = units.length.symbol, units.length.size
            length = round_step(8 / view.scale / metres)
        x, y, end = box.x + 2, box.y + box.height - 1.5, box.x + 2 + length * metres * view.scale
        self._pen.stroke(polyline_path([(x, y - 1), (x, y), (end, y), (end, y - 1)]), INK, 0.25)
        self._pen.text((x + end) / 2, y - 0.8, f"{length:g} {unit}", Style(6), align=0.5)


def _arrows(line: Polyline, size: float) -> str:
    """Along a long line."""
    count = int(line.length / _ARROW_EVERY_MM)
    return "".join(arrowhead(line.at((number + 0.9) / count), size) for number in range(count))


def _to_and_from(trip: TripDirections) -> list[Sequence[DirectionRow]]:
    """The driving before the first collection, between those that are apart, and after the last."""
    cuts = [-1, *(index for index, row in enumerate(trip.rows) if row.kind == "collect"), len(trip.rows)]
    runs = (trip.rows[start + 1 : end] for start, end in pairwise(cuts))
    return [rows for rows in runs if sum(row.metres for row in rows if row.turn) > 300]
