"""Lay out driver sheets as a PDF: for each shift a cover, then pages of directions, each with its maps."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import accumulate, pairwise

from solver.files.directions.rows import DirectionRow, ShiftDirections, TripDirections
from solver.files.directions.wording import RowText
from solver.files.driver_sheets.maps import DASHES, DOTS, SAME_TRIP, SheetMaps, SheetPage, trip_colour
from solver.files.driver_sheets.turn_arrows import draw_turn_arrow
from solver.files.maps import CREDIT
from solver.files.names import safe_text
from solver.files.pdf.canvas import Canvas
from solver.files.pdf.document import BODY, SMALL, Box, PdfDocument, Style
from solver.files.route_book import RouteBook
from solver.model.palette import AMBER, COLLECTING, DRIVING, HAZARD, HAZARD_TINT, MUTED, REVERSING, RULE
from solver.model.plan import Shift
from solver.model.text.naming import round_name, shift_label
from solver.model.text.vocabulary import HOUSEHOLDS
from solver.model.text.words import duration

# Positions and heights, in millimetres.
_MARGIN = 10.0
_FOOTER = 15.0
_MAP_TOP = 20.0
_LEAST_MAP, _MOST_MAP = 112.0, 175.0
_TABLE_HEAD = 6.5
_ROW = 5.0
_HINT_LINE = 3.0
_NOTE_LINE = 4.0
_TURN_X = _MARGIN + 13.5
_NOTE_X = _MARGIN + 26
_PLACE_X = _MARGIN + 45

_BOLD = Style(bold=True)
_HEAD = Style(7, MUTED, True)
_PLACE = Style(9.5, bold=True, direction=None)
_LANDMARK = SMALL._replace(direction=None)
_NOTE = Style(8.5, bold=True, direction=None)
_SHADES = {"collect": "#e4eff8", "drive": "", "haul": ""}
_PAUSE_SHADE = "#fdeecf"
#: A small truck may make many more trips, and the cover must leave room for its map.
_MOST_TRIPS_LISTED = 20
#: More than the longest note needs. The notes of merged streets together must still leave room for a map.
_MOST_NOTE_LINES = 50


def sheets_pdf(book: RouteBook) -> bytes:
    pdf = PdfDocument(book.units.paper, f"Driver sheets {book.town}" if book.town else "Driver sheets")
    printer = _SheetPrinter(book, pdf)
    for directions in book.shifts:
        printer.print_shift(directions)
    if not book.shifts:
        with printer.canvas.page():
            printer.canvas.text(_MARGIN, 20, "This plan has no shifts, so there are no driver sheets.")
    return pdf.to_bytes()


class _SheetPrinter:
    def __init__(self, book: RouteBook, pdf: PdfDocument) -> None:
        self._book, self._pdf, self.canvas = book, pdf, Canvas(pdf)
        self._maps = SheetMaps(book, self.canvas)
        self._right, self._bottom = pdf.page_width - _MARGIN, pdf.page_height - _FOOTER
        self._width = self._right - _MARGIN
        self._map_and_rows = self._bottom - _MAP_TOP - _TABLE_HEAD  # the height that they share
        self._action_x = self._right - 71
        self._words_height = cache(self._measure_words)
        note_width = self._right - _NOTE_X - 2
        self._note_lines = cache(lambda note: pdf.wrap(note, note_width, _NOTE, _MOST_NOTE_LINES))

    def print_shift(self, directions: ShiftDirections) -> None:
        parts = [(trip, rows) for trip in directions.trips for rows in self._split_into_pages(trip)]
        pages = [SheetPage(number, *part) for number, part in enumerate(parts, 2)]
        count, trips = len(pages) + 1, len(directions.shift.trips)
        with self._page(directions, f"Page 1 of {count}"):
            self._pdf.add_bookmark(directions.title)
            self._draw_cover(directions, pages)
        collected = {trip.number: self._maps.collected_streets(trip) for trip in directions.trips}
        for number, trip, rows in pages:
            with self._page(directions, f"Trip {trip.number} of {trips}    Page {number} of {count}"):
                if rows[0] is trip.rows[0]:
                    self._pdf.add_bookmark(f"Trip {trip.number}", level=1)
                height = min(self._map_and_rows - sum(map(self._row_height, rows)), _MOST_MAP)
                area = Box(_MARGIN, _MAP_TOP, self._width, height)
                self._maps.draw_steps(area, rows, collected[trip.number])
                self._draw_table(area.bottom + _TABLE_HEAD, rows)

    def _split_into_pages(self, trip: TripDirections) -> list[Sequence[DirectionRow]]:
        """Cut a trip's rows into nearly equal pages, so that none is left with a row or two."""
        room = (self._map_and_rows - _LEAST_MAP) // _ROW * _ROW
        tops = [*accumulate(map(self._row_height, trip.rows), initial=0.0)]
        cuts = [0]
        while (first := cuts[-1]) < len(trip.rows):
            left = tops[-1] - tops[first]
            share = left / math.ceil(left / room)
            end = bisect_right(tops, tops[first] + min(share + _ROW - 0.01, room)) - 1
            cuts.append(max(end, first + 1))
        return [trip.rows[start:end] for start, end in pairwise(cuts)]

    def _row_height(self, row: DirectionRow) -> float:
        return self._words_height(row.words) + _NOTE_LINE * len(self._note_lines(row.words.hazard))

    def _measure_words(self, words: RowText) -> float:
        """A row's height without its hazard note. A hint with no room beside its street's name stands under it."""
        if not words.lead:
            return _ROW
        parts = (words.place, _PLACE), (words.lead, SMALL), (words.landmark, _LANDMARK)
        width = sum(self.canvas.text_width(text, style) for text, style in parts)
        return _ROW + _HINT_LINE if width + 2.2 > self._action_x - 2 - _PLACE_X else _ROW

    @contextmanager
    def _page(self, directions: ShiftDirections, page_label: str) -> Iterator[None]:
        """Add a page with the shift's heading and the footer, for what the block draws."""
        canvas, book = self.canvas, self._book
        with canvas.page():
            end = self._right - canvas.text(self._right, 16.5, page_label, Style(10, bold=True), align=1) - 6
            self._draw_heading(directions.shift, end)
            yield
            y = self._bottom + 5
            credit = f"{CREDIT}. " if book.streets.from_osm else ""
            caution = "" if book.words.afloat else "Signs on the road come first."
            canvas.text(_MARGIN, y, credit + caution, Style(6.5, MUTED))
            canvas.text(self._right, y, book.town, Style(6.5, MUTED, direction=None), 45, 1)

    def _draw_heading(self, shift: Shift, end: float) -> None:
        """The town's names are set apart from the other words, as they may run from right to left."""
        canvas, book, x = self.canvas, self._book, float(_MARGIN)
        label = shift_label(shift, book.days, book.words)
        crew = shift.crew or shift.name
        for text, style, gap in (
            (label.removesuffix(crew).rstrip(), Style(14, bold=True), 1.5 if crew else 4),
            (crew, Style(14, bold=True, direction=None), 4),
            (round_name(shift), Style(14, direction=None), 0),
        ):
            if text and x < end:
                x += canvas.text(x, 16.5, safe_text(text), style, end - x) + gap

    def _draw_cover(self, directions: ShiftDirections, pages: Sequence[SheetPage]) -> None:
        canvas, book, rows = self.canvas, self._book, directions.rows
        seconds = sum(row.seconds for row in rows)
        pause = next((f"{row.starts} to {row.ends}" for row in rows if row.kind == "break"), "None")
        facts = {
            f"{book.words.vehicle.capitalize()} type": safe_text(directions.shift.vehicle_class),
            "Start and finish": f"{rows[0].starts} to {rows[-1].ends}",
            "Duration": duration((seconds + 30) // 60),
            "Distance": book.units.length.show(sum(row.metres for row in rows)),
            f"To {book.words.work.lower()}": book.units.weight(sum(row.kg for row in rows)),
            "Break": pause,
            "Reverses": self._reverses_text(rows) if book.lists_reverses else "",
        }
        facts = {label: value for label, value in facts.items() if value}
        step = self._width / len(facts)
        for column, (label, value) in enumerate(facts.items()):
            canvas.text(_MARGIN + column * step, 25, label, SMALL)
            canvas.text(_MARGIN + column * step, 30.5, value, Style(11, bold=True), step - 3)
        top = self._draw_trip_list(directions, pages, 39)
        self._maps.draw_overview(Box(_MARGIN, top, self._width, self._bottom - 23 - top), pages)
        self._draw_key(self._bottom - 18.5)

    def _reverses_text(self, rows: Sequence[DirectionRow]) -> str:
        reverses = [row.reverse for row in rows if row.reverse]
        if not reverses:
            return "None"
        if any(one.reason == "unknown" for one in reverses):
            return f"Up to {len(reverses)}"
        return f"{len(reverses)}, {self._book.units.rough_length(sum(one.metres for one in reverses))} in all"

    def _draw_trip_list(self, directions: ShiftDirections, pages: Sequence[SheetPage], y: float) -> float:
        """Returns the y at which the list ends."""
        canvas, heads = self.canvas, ("Trip", "Time", "Distance", "Load", "Steps", "Pages", "Unload at")
        columns = [_MARGIN + x for x in (0, 22, 52, 74, 96, 118, 140)]
        for x, head in zip(columns, heads, strict=True):
            canvas.text(x, y, head, _HEAD)
        for trip in directions.trips[:_MOST_TRIPS_LISTED]:
            y += _ROW
            first, last = trip.rows[0], trip.rows[-1]
            numbers = [page.number for page in pages if page.trip is trip]
            cells = (
                str(trip.number),
                f"{first.starts} to {last.ends}",
                self._book.units.length.show(trip.figures.metres),
                self._book.units.weight(trip.figures.kg),
                f"{first.number} to {last.number}",
                f"{numbers[0]} to {numbers[-1]}" if numbers[1:] else str(numbers[0]),
                _unloading_places(trip),
            )
            canvas.lines([[(_MARGIN, y - 3.7), (self._right, y - 3.7)]], RULE, 0.2)
            canvas.lines([[(_MARGIN + 6, y - 1.1), (_MARGIN + 16, y - 1.1)]], trip_colour(trip), 1.2)
            for x, cell in zip(columns, cells, strict=True):
                canvas.text(x, y, cell, BODY._replace(direction=None), self._right - x)
        if more := len(directions.trips[_MOST_TRIPS_LISTED:]):
            y += _ROW
            canvas.text(_MARGIN, y, f"And {more} more, each on its own pages.", SMALL)
        return y + 4

    def _draw_key(self, y: float) -> None:
        canvas, x, words = self.canvas, _MARGIN, self._book.words
        sites = "the depot, and L a landfill" if words.load is None else "where the shift starts and ends"
        canvas.text(x, y, f"Above, each page's number stands where its steps begin. D is {sites}.", SMALL)
        x += canvas.text(x, y + 6, "On the next pages:", _BOLD._replace(size=7.5)) + 4
        for meaning, colour, weight, dashes in (
            (words.work, COLLECTING, 0.85, ""),
            (f"{words.move} only", DRIVING, 0.4, DASHES),
            ("Carry by hand", COLLECTING, 0.7, DOTS),
            ("Reverse", REVERSING, 3, ""),
            (f"{words.worked} on another step of this trip", SAME_TRIP, 1.4, ""),
        ):
            if dashes == DOTS and words != HOUSEHOLDS:
                continue
            if colour == REVERSING and not self._book.lists_reverses:
                continue
            canvas.lines([[(x, y + 5), (x + 9, y + 5)]], colour, weight, dashes)
            x += canvas.text(x + 11, y + 6, meaning, SMALL) + 15
        rule = "Left and right are as the driver sees them. Distance, load and time hold at the end of each step."
        canvas.text(_MARGIN, y + 11, rule, SMALL)
        if self._book.lists_reverses:
            rule = "While reversing, left and right are as seen in the direction that the truck moves."
            canvas.text(_MARGIN, y + 14.5, rule, SMALL)
        if self._book.font_warning:
            note = "A box in a name or a note stands for a letter that no font on the computer had."
            canvas.text(_MARGIN, y + 18, note, SMALL._replace(colour=AMBER))

    def _draw_table(self, y: float, rows: Sequence[DirectionRow]) -> None:
        canvas, units, right = self.canvas, self._book.units, self._right
        action_x, has_load = self._action_x, bool(units.load.symbol)
        ends = (right - 36, right - 24, right - 11.5, right - 1)
        for x, head in ((_MARGIN + 1, "Step"), (_TURN_X, "Go"), (_PLACE_X, "Street"), (action_x, "Do")):
            canvas.text(x, y - 1.5, head, _HEAD)
        load_head = f"Load, {units.load.symbol}" if has_load else ""
        heads = "Length", f"So far, {units.length.symbol}", load_head, "Time"
        for x, head in zip(ends, heads, strict=True):
            canvas.text(x, y - 1.5, head, _HEAD, 11, 1)
        tops = [*accumulate(map(self._row_height, rows), initial=y)]
        for top, row in zip(tops, rows, strict=False):
            if shade := _SHADES.get(row.kind, _PAUSE_SHADE):
                canvas.fill_box(Box(_MARGIN, top, self._width, self._words_height(row.words)), shade)
        canvas.lines(([(_MARGIN, top), (right, top)] for top in tops), RULE, 0.15)
        keeps_left = self._book.plan.driving_side == "left"
        for row in rows:
            base, words = y + 3.6, row.words
            canvas.text(_MARGIN + 6.8, base, str(row.number), _BOLD, 6.5, 1)
            if row.turn:
                turn = "reverse" if row.reverse else row.turn
                draw_turn_arrow(canvas, _MARGIN + 10.2, y + _ROW / 2, turn, keeps_left)
            style = _BOLD._replace(colour=HAZARD) if row.reverse else BODY
            canvas.text(_TURN_X, base, words.instruction, style, _PLACE_X - _TURN_X - 1.5)
            self._draw_place(base, words)
            canvas.text(action_x, base, words.action, BODY if row.kind == "drive" else _BOLD, 22)
            length = units.rough_length(row.metres) if row.turn or row.metres else ""
            so_far = f"{units.length.of(row.run_metres):,.1f}"
            load = f"{units.load.of(row.load_kg):,.0f}" if has_load else ""
            for x, cell in zip(ends, (length, so_far, load, row.ends), strict=True):
                canvas.text(x, base, cell, BODY, 12, 1)
            self._draw_hazard(y + self._words_height(row.words), row)
            y += self._row_height(row)

    def _draw_hazard(self, top: float, row: DirectionRow) -> None:
        canvas, lines = self.canvas, self._note_lines(row.words.hazard)
        if lines:
            canvas.fill_box(Box(_MARGIN, top, self._width, _NOTE_LINE * len(lines) - 0.1), HAZARD_TINT)
            canvas.text(_TURN_X, top + 3, "Hazard", Style(8.5, HAZARD, True))
        for number, line in enumerate(lines):
            canvas.text(_NOTE_X, top + 3 + number * _NOTE_LINE, line, _NOTE, self._right - _NOTE_X)

    def _draw_place(self, y: float, words: RowText) -> None:
        """Write the street's name, and its hint."""
        canvas, x, end = self.canvas, _PLACE_X, self._action_x - 2
        width = canvas.text(x, y, words.place, _PLACE, end - x)
        if self._words_height(words) > _ROW:
            y += _HINT_LINE
        else:
            x += width + 1.5
        if words.lead:
            x += canvas.text(x, y, words.lead, SMALL, end - x) + 0.7
            canvas.text(x, y, words.landmark, _LANDMARK, max(end - x, 1))


def _unloading_places(trip: TripDirections) -> str:
    """Where the trip's load goes. What the truck brought from the depot is told apart."""
    places, has_collected = [], False
    for row in trip.rows:
        has_collected |= row.kind == "collect"
        if row.kind == "unload":
            places.append(row.words.place if has_collected else f"{row.words.place} before collecting")
    return ", then ".join(places)
