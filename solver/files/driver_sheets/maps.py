"""Draw the maps of a driver sheet: an overview of the shift, and each page's steps as numbered arrows."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from solver.files.directions.rows import DirectionRow, TripDirections
from solver.files.driver_sheets.base_map import BaseMap, Highlight
from solver.files.driver_sheets.labels import BADGE_MM, LabelPlacer
from solver.files.driver_sheets.panels import LARGEST_SCALE, PADDING_MM, split_into_panels
from solver.files.names import safe_text
from solver.files.pdf.canvas import Canvas
from solver.files.pdf.document import Box, Point, Style
from solver.files.pdf.map_view import MapMetres, MapView
from solver.files.pdf.polylines import LinePoint, Polyline, arrowhead
from solver.files.route_book import RouteBook
from solver.model.palette import COLLECTING, DRIVING, MUTED, PRINTED_ROUTES, REVERSING, TEXT, WHITE

SAME_TRIP = "#b5d4ec"
DASHES = "1.1 1"
DOTS = "0 1.1"
_STREET_NAME = Style(6.5, "#3c4650", direction=None)
_TITLE = Style(7, TEXT, True)
_ARROW_EVERY_MM = 30
#: The overview leaves out any shorter drive between collections.
_LONG_DRIVE_M = 300
_SIDE_SIGNS = {"left": -1, "right": 1}


class SheetPage(NamedTuple):
    """The rows of one trip that share a page."""

    number: int  # the cover is page 1
    trip: TripDirections
    rows: Sequence[DirectionRow]


def trip_colour(trip: TripDirections) -> str:
    return PRINTED_ROUTES[(trip.number - 1) % len(PRINTED_ROUTES)]


class SheetMaps:
    """Draws a route book's maps on a canvas."""

    def __init__(self, book: RouteBook, canvas: Canvas) -> None:
        self._book, self._canvas = book, canvas
        self._base = BaseMap(book.streets, book.pins[-1].at)
        self._pins = self._base.project([pin.at for pin in book.pins])
        self._driving_side = _SIDE_SIGNS[book.plan.driving_side]

    def collected_streets(self, trip: TripDirections) -> set[int]:
        """The base map's indexes of the streets that a trip collects."""
        steps = (step for row in trip.rows if row.kind == "collect" for step in row.steps)
        return self._base.indexes(step.street or step.carried_from for step in steps)

    def draw_overview(self, box: Box, pages: Sequence[SheetPage]) -> None:
        """Draw a whole shift, with each page's number where its directions begin."""
        canvas = self._canvas
        lines = [self._project(page.rows) for page in pages]
        view = MapView.fitting(box, np.concatenate(lines), PADDING_MM, LARGEST_SCALE)
        trips = {page.trip.number: page.trip for page in pages}.values()
        highlights = [Highlight(self.collected_streets(trip), trip_colour(trip), 2.2) for trip in trips]
        with self._map(view, "", highlights) as labels:
            for trip in trips:
                for rows in _long_drives(trip):
                    line = Polyline(view.on_paper(self._project(rows)), 0.5 * self._driving_side)
                    canvas.lines([line.points], trip_colour(trip), 0.35, DASHES)
                    canvas.fill(_arrows_along(line, 1.2), trip_colour(trip))
            for page, places in zip(pages, lines, strict=True):
                anchor, middle = labels.place_badge(Polyline(view.on_paper(places[:1])), 1)
                canvas.lines([[anchor.point, middle]], TEXT, 0.2)
                self._draw_badge(middle, page.number, trip_colour(page.trip), solid=False)

    def draw_steps(self, area: Box, rows: Sequence[DirectionRow], collected: set[int]) -> None:
        """Draw one page's rows on one to four maps. The streets that the whole trip has `collected` are tinted."""
        starts = [*accumulate((len(row.points) + len(row.walked) for row in rows), initial=0)]
        places = self._base.project([point for row in rows for point in row.points + row.walked])
        bounds = np.hstack([pick.reduceat(places, starts[:-1]) for pick in (np.minimum, np.maximum)])
        for box, run in split_into_panels(area, bounds, [row.metres if row.turn else 0 for row in rows]):
            shown = places[starts[run.start] : starts[run.stop]]
            first, last = rows[run.start].number, rows[run.stop - 1].number
            title = f"Steps {first} to {last}" if last > first else f"Step {first}"
            view = MapView.fitting(box, shown, PADDING_MM, LARGEST_SCALE)
            with self._map(view, title, [Highlight(collected, SAME_TRIP, 1)]) as labels:
                self._draw_route(view, labels, rows[run], view.on_paper(shown))

    def _project(self, rows: Sequence[DirectionRow]) -> MapMetres:
        return self._base.project([point for row in rows for point in row.points])

    def _draw_route(
        self, view: MapView, labels: LabelPlacer, rows: Sequence[DirectionRow], points: list[Point]
    ) -> None:
        """`points` holds each row's line on paper, followed by the street that is walked from it."""
        canvas, start = self._canvas, 0
        lines, sides, walks = [], [], []
        for row in rows:
            end = start + len(row.points)
            sides.append(_SIDE_SIGNS.get(row.side or "", self._driving_side))
            offset = 0.6 if row.side else 1.1
            lines.append(Polyline(points[start:end], sides[-1] * offset if row.turn else 0))
            labels.avoid(lines[-1])
            start = end + len(row.walked)
            if row.walked:
                walks.append(Polyline(points[end:start]).points)
        moving = [(row, line) for row, line in zip(rows, lines, strict=True) if row.turn]
        reverses = (self._base.project(row.reverse.line) for row in rows if row.reverse)
        canvas.lines((Polyline(view.on_paper(places)).points for places in reverses), REVERSING, 3)
        joins = ([one.points[-1], other.points[0]] for (_, one), (_, other) in pairwise(moving))
        canvas.lines(joins, MUTED, 0.2)
        canvas.lines(walks, COLLECTING, 0.7, DOTS)
        canvas.lines((line.points for row, line in moving if not row.side), DRIVING, 0.4, DASHES)
        canvas.lines((line.points for row, line in moving if row.side), COLLECTING, 0.85)

        # Short rows have the fewest places to choose from, so they choose first.
        order = sorted(range(len(rows)), key=lambda index: lines[index].length)
        badges = [(rows[at], lines[at], *labels.place_badge(lines[at], sides[at])) for at in order]
        canvas.lines(([anchor.point, middle] for _, _, anchor, middle in badges), TEXT, 0.15)
        for row, line, anchor, _ in badges:
            if row.turn:
                size = min(1.55 if row.side else 1.25, 0.7 + line.length / 5)
                canvas.fill(arrowhead(anchor, size) + _arrows_along(line, size), _row_colour(row))
            else:
                canvas.lines([[anchor.point]], _row_colour(row), 2.2)
        self._draw_street_names(labels, moving)
        for row, _, _, middle in badges:
            self._draw_badge(middle, row.number, _row_colour(row), solid=row.kind == "collect")

    def _draw_street_names(
        self, labels: LabelPlacer, moving: Sequence[tuple[DirectionRow, Polyline]]
    ) -> None:
        named = set()
        for row, line in sorted(moving, key=lambda pair: -pair[1].length):
            if line.length < 8 or (name := row.words.place) in named or safe_text(row.steps[-1].name) != name:
                continue
            if placed := labels.place_name(line, self._canvas.text_width(name, _STREET_NAME)):
                middle, angle = placed
                self._canvas.text(*middle, name, _STREET_NAME, align=0.5, angle=angle)
                named.add(name)

    def _draw_badge(self, at: Point, number: int, colour: str, *, solid: bool) -> None:
        """Draw a number in a disc. Solid and hollow discs differ in black and white too."""
        self._canvas.lines([[at]], colour, BADGE_MM)
        if not solid:
            self._canvas.lines([[at]], WHITE, BADGE_MM - 0.5)
        style = Style(7.2, WHITE if solid else TEXT, True)
        self._canvas.text(at[0], at[1] + 0.88, str(number), style, BADGE_MM - 0.8, 0.5)

    @contextmanager
    def _map(self, view: MapView, title: str, highlights: Sequence[Highlight]) -> Iterator[LabelPlacer]:
        """Draw the streets beneath what the block draws, and the sites, title, scale and north arrow above it."""
        canvas, box, units = self._canvas, view.box, self._book.units
        title_mm = canvas.text_width(title, _TITLE) + 3 if title else 0
        labels = LabelPlacer(box)
        labels.reserve_strip(box.x, box.y + 2, title_mm)
        labels.reserve_strip(box.x, box.bottom - 2.5, 24)
        labels.reserve((box.right - 3, box.y + 4), 3.5)
        pins = zip(self._book.pins, view.on_paper(self._pins), strict=True)
        sites = {(x, y): pin.letter for pin, (x, y) in pins if labels.is_free((x, y), 0)}
        for at in sites:
            labels.reserve(at, 2.4)
        with canvas.clipped(box):
            self._base.draw(canvas, view, highlights)
            yield labels
            for (x, y), letter in sites.items():
                canvas.fill_box(Box(x - 2, y - 2, 4, 4), TEXT)
                canvas.text(x, y + 1, letter, Style(8, WHITE, True), align=0.5)
        if title:
            canvas.fill_box(Box(box.x, box.y, title_mm, 4.4), TEXT)
            canvas.text(box.x + 1.5, box.y + 3.1, title, _TITLE._replace(colour=WHITE))
        x, y = box.x + 2, box.bottom - 1.5
        bar, length = view.scale_bar(x, y, 8, units.short, units.length)
        canvas.lines([bar], TEXT, 0.25)
        canvas.text((x + bar[-1][0]) / 2, y - 0.8, length, Style(6), align=0.5)
        north = LinePoint(box.right - 3, box.y + 3, 0, -1)
        canvas.fill(arrowhead(north, 1.5), TEXT)
        canvas.text(north.x, north.y + 3.8, "N", _TITLE, align=0.5)
        canvas.stroke_box(box, MUTED, 0.2)


def _row_colour(row: DirectionRow) -> str:
    return COLLECTING if row.kind == "collect" else DRIVING


def _arrows_along(line: Polyline, size: float) -> str:
    count = int(line.length / _ARROW_EVERY_MM)
    return "".join(arrowhead(line.at((number + 0.9) / count), size) for number in range(count))


def _long_drives(trip: TripDirections) -> list[Sequence[DirectionRow]]:
    """The driving before the first collection, between those that are apart, and after the last."""
    cuts = [-1, *(index for index, row in enumerate(trip.rows) if row.kind == "collect"), len(trip.rows)]
    runs = (trip.rows[start + 1 : end] for start, end in pairwise(cuts))
    return [rows for rows in runs if sum(row.metres for row in rows if row.turn) > _LONG_DRIVE_M]
