"""Driver sheets as a PDF. A shift has a cover, and each page after it holds a stretch of one trip with its map."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import accumulate, pairwise

from solver.files.directions.rows import DirectionRow, ShiftDirections, TripDirections
from solver.files.directions.wording import RowText
from solver.files.driver_sheets import maps
from solver.files.driver_sheets.turn_arrows import draw_turn_arrow
from solver.files.maps import CREDIT
from solver.files.names import safe_text
from solver.files.pdf.canvas import Canvas, polyline_path
from solver.files.pdf.document import AMBER, MUTED, RULE, Box, PdfDocument, Style
from solver.files.route_book import RouteBook
from solver.model.plan import Shift
from solver.model.text.naming import round_name, shift_label
from solver.model.text.vocabulary import HOUSEHOLDS
from solver.model.text.words import duration

_MARGIN, _ROW, _LEAST_MAP, _MOST_MAP = 10.0, 5.0, 112.0, 175.0
_MAP_TOP, _TABLE_HEAD, _FOOT = 20.0, 6.5, 15.0
_PLACE_X, _ACTION_FROM_RIGHT, _HINT_LINE = _MARGIN + 45, 71.0, 3.0
_TEXT, _BOLD, _SMALL, _HEAD = Style(9), Style(9, bold=True), Style(7.5, MUTED), Style(7, MUTED, True)
_PLACE, _LANDMARK = Style(9.5, bold=True, direction=None), _SMALL._replace(direction=None)
_SHADES = {"collect": "#e4eff8", "drive": "", "haul": ""}
_PAUSE_SHADE = "#fdeecf"
#: A hazard note stands under its row, in lines of this height that begin so far in.
_NOTE_LINE, _NOTE_X = 4.0, _MARGIN + 26
_NOTE, _ALERT, _NOTE_SHADE = Style(8.5, bold=True, direction=None), "#b3261e", "#fff3b0"
#: More than the longest note needs. The notes of merged streets together must still leave room for a map.
_MOST_NOTE_LINES = 50

Page = tuple[TripDirections, Sequence[DirectionRow]]


def sheets_pdf(book: RouteBook) -> bytes:
    sheet = PdfDocument(book.units.paper)
    sheet.pdf.set_title(" ".join(filter(None, ("Driver sheets", book.town))))
    sheet.pdf.set_creator("Kerbline")
    sheet.pdf.set_lang("en")
    printer = _Printer(book, sheet)
    for directions in book.shifts:
        printer.shift(directions)
    if not book.shifts:
        with printer.pen.page():
            printer.pen.text(_MARGIN, 20, "This plan has no shifts, so there are no driver sheets.", _TEXT)
    return bytes(sheet.pdf.output())


class _Printer:
    def __init__(self, book: RouteBook, sheet: PdfDocument) -> None:
        self._book, self._sheet, self.pen = book, sheet, Canvas(sheet)
        self._atlas = maps.SheetMaps(book, self.pen)
        self._right, self._bottom = sheet.pdf.w - _MARGIN, sheet.pdf.h - _FOOT
        self._width = self._right - _MARGIN
        self._notes: dict[str, list[str]] = {"": []}
        self._crowded: dict[RowText, bool] = {}

    def shift(self, directions: ShiftDirections) -> None:
        pages = [(trip, rows) for trip in directions.trips for rows in self._stretches(trip)]
        count, trips = len(pages) + 1, len(directions.shift.trips)
        with self._page(directions, f"Page 1 of {count}"):
            self._sheet.pdf.start_section(directions.title)
            self._cover(directions, pages)
        collected = {trip.number: self._atlas.collected(trip) for trip in directions.trips}
        for number, (trip, rows) in enumerate(pages, 2):
            with self._page(directions, f"Trip {trip.number} of {trips}    Page {number} of {count}"):
                if rows[0] is trip.rows[0]:
                    self._sheet.pdf.start_section(f"Trip {trip.number}", level=1)
                height = min(self._bottom - _MAP_TOP - _TABLE_HEAD - sum(map(self._height, rows)), _MOST_MAP)
                self._atlas.details(Box(_MARGIN, _MAP_TOP, self._width, height), rows, collected[trip.number])
                self._table(_MAP_TOP + height + _TABLE_HEAD, rows)

    def _stretches(self, trip: TripDirections) -> list[Sequence[DirectionRow]]:
        """Of nearly equal length, so that no page is left with a row or two."""
        room = (self._bottom - _MAP_TOP - _TABLE_HEAD - _LEAST_MAP) // _ROW * _ROW
        tops = [*accumulate(map(self._height, trip.rows), initial=0.0)]
        cuts = [0]
        while (first := cuts[-1]) < len(trip.rows):
            left = tops[-1] - tops[first]
            share = left / math.ceil(left / room)
            end = bisect_right(tops, tops[first] + min(share + _ROW - 0.01, room)) - 1
            cuts.append(max(end, first + 1))
        return [trip.rows[start:end] for start, end in pairwise(cuts)]

    def _height(self, row: DirectionRow) -> float:
        return self._words_height(row) + _NOTE_LINE * len(self._note_lines(row))

    def _words_height(self, row: DirectionRow) -> float:
        """A hint that has no room beside its street's name stands under it."""
        words, measure = row.words, self.pen.measure
        if words.lead and words not in self._crowded:
            width = (
                measure(words.place, _PLACE)
                + measure(words.lead, _SMALL)
                + measure(words.landmark, _LANDMARK)
            )
            self._crowded[words] = width + 2.2 > self._right - _ACTION_FROM_RIGHT - 2 - _PLACE_X
        return _ROW + _HINT_LINE if self._crowded.get(words) else _ROW

    def _note_lines(self, row: DirectionRow) -> list[str]:
        if (note := row.words.hazard) not in self._notes:
            self._notes[note] = self._sheet.wrap(note, self._right - _NOTE_X - 2, _NOTE, _MOST_NOTE_LINES)
        return self._notes[note]

    @contextmanager
    def _page(self, directions: ShiftDirections, place: str) -> Iterator[None]:
        pen, book = self.pen, self._book
        with pen.page():
            end = self._right - pen.text(self._right, 16.5, place, Style(10, bold=True), align=1) - 6
            self._heading(directions.shift, end)
            yield
            y = self._bottom + 5
            credit = f"{CREDIT}. " * book.streets.from_osm
            pen.text(
                _MARGIN,
                y,
                credit + "Signs on the road come first." * (not book.words.afloat),
                Style(6.5, MUTED),
            )
            pen.text(self._right, y, book.town, Style(6.5, MUTED, direction=None), 45, 1)

    def _heading(self, shift: Shift, end: float) -> None:
        """The town's names are set apart from the other words, as they may run from right to left."""
        pen, book, x = self.pen, self._book, float(_MARGIN)
        label = shift_label(shift, book.days, book.words)
        crew = shift.crew or shift.name
        for text, style, gap in (
            (label.removesuffix(crew).rstrip(), Style(14, bold=True), 1.5 if crew else 4),
            (crew, Style(14, bold=True, direction=None), 4),
            (round_name(shift), Style(14, direction=None), 0),
        ):
            if text and x < end:
                x += pen.text(x, 16.5, safe_text(text), style, end - x) + gap

    def _cover(self, directions: ShiftDirections, pages: Sequence[Page]) -> None:
        pen, book, rows = self.pen, self._book, directions.rows
        seconds = sum(row.seconds for row in rows)
        pause = next((f"{row.starts} to {row.ends}" for row in rows if row.kind == "break"), "None")
        facts = {
            f"{book.words.vehicle.capitalize()} type": safe_text(directions.shift.vehicle_class),
            "Start and finish": f"{rows[0].starts} to {rows[-1].ends}",
            "Duration": duration((seconds + 30) // 60),
            "Distance": self._distance(sum(row.metres for row in rows)),
            f"To {book.words.work.lower()}": book.units.weight(sum(row.kg for row in rows)),
            "Break": pause,
            "Reverses": self._reverses(rows) if book.lists_reverses else "",
        }
        facts = {label: value for label, value in facts.items() if value}
        step = self._width / len(facts)
        for column, (label, value) in enumerate(facts.items()):
            pen.text(_MARGIN + column * step, 25, label, _SMALL)
            pen.text(_MARGIN + column * step, 30.5, value, Style(11, bold=True), step - 3)
        top = self._trips(directions, pages, 39)
        self._atlas.overview(Box(_MARGIN, top, self._width, self._bottom - 23 - top), pages, 2)
        self._key(self._bottom - 18.5)

    def _reverses(self, rows: Sequence[DirectionRow]) -> str:
        reverses = [row.reverse for row in rows if row.reverse]
        if not reverses:
            return "None"
        if any(one.reason == "unknown" for one in reverses):
            return f"Up to {len(reverses)}"
        return f"{len(reverses)}, {self._book.units.rough_length(sum(one.metres for one in reverses))} in all"

    def _trips(self, directions: ShiftDirections, pages: Sequence[Page], y: float) -> float:
        """Returns where the list ends. It leaves room for the map, however many trips a small truck makes."""
        pen, most = self.pen, 20
        columns = [_MARGIN + x for x in (0, 22, 52, 74, 96, 118, 140)]
        for x, head in zip(
            columns, ("Trip", "Time", "Distance", "Load", "Steps", "Pages", "Unload at"), strict=True
        ):
            pen.text(x, y, head, _HEAD)
        for trip in directions.trips[:most]:
            y += _ROW
            first, last = trip.rows[0], trip.rows[-1]
            own = [number for number, (of, _) in enumerate(pages, 2) if of is trip]
            cells = (
                str(trip.number),
                f"{first.starts} to {last.ends}",
                self._distance(trip.figures.metres),
                self._book.units.weight(trip.figures.kg),
                f"{first.number} to {last.number}",
                f"{own[0]} to {own[-1]}" if own[1:] else str(own[0]),
                _unloads(trip),
            )
            pen.stroke(polyline_path([(_MARGIN, y - 3.7), (self._right, y - 3.7)]), RULE, 0.2)
            pen.stroke(
                polyline_path([(_MARGIN + 6, y - 1.1), (_MARGIN + 16, y - 1.1)]), maps.trip_colour(trip), 1.2
            )
            for x, cell in zip(columns, cells, strict=True):
                pen.text(x, y, cell, _TEXT._replace(direction=None), self._right - x)
        if more := len(directions.trips[most:]):
            y += _ROW
            pen.text(_MARGIN, y, f"And {more} more, each on its own pages.", _SMALL)
        return y + 4

    def _key(self, y: float) -> None:
        pen, x, said = self.pen, _MARGIN, self._book.words
        sites = (
            "D is the depot, and L a landfill."
            if said.load is None
            else "D is where the shift starts and ends."
        )
        pen.text(
            x,
            y,
            f"Above, each page's number stands where its steps begin. {sites}",
            _SMALL,
        )
        x += pen.text(x, y + 6, "On the next pages:", _BOLD._replace(size=7.5)) + 4
        for words, colour, weight, dashes in (
            (said.work, maps.COLLECTING, 0.85, ""),
            (f"{said.move} only", maps.DRIVING, 0.4, maps.DASHES),
            ("Carry by hand", maps.COLLECTING, 0.7, maps.DOTS),
            ("Reverse", maps.REVERSING, 3, ""),
            (f"{said.worked} on another step of this trip", maps.SAME_TRIP, 1.4, ""),
        ):
            if dashes == maps.DOTS and said != HOUSEHOLDS:
                continue
            if colour == maps.REVERSING and not self._book.lists_reverses:
                continue
            pen.stroke(polyline_path([(x, y + 5), (x + 9, y + 5)]), colour, weight, dashes)
            x += pen.text(x + 11, y + 6, words, _SMALL) + 15
        rule = "Left and right are as the driver sees them. Distance, load and time hold at the end of each step."
        pen.text(_MARGIN, y + 11, rule, _SMALL)
        if self._book.lists_reverses:
            rule = "While reversing, left and right are as seen in the direction that the truck moves."
            pen.text(_MARGIN, y + 14.5, rule, _SMALL)
        if self._book.font_warning:
            note = "A box in a name or a note stands for a letter that no font on the computer had."
            pen.text(_MARGIN, y + 18, note, _SMALL._replace(colour=AMBER))

    def _table(self, y: float, rows: Sequence[DirectionRow]) -> None:
        pen, units, right = self.pen, self._book.units, self._right
        turn_x, place_x, action_x = _MARGIN + 13.5, _PLACE_X, right - _ACTION_FROM_RIGHT
        ends = (right - 36, right - 24, right - 11.5, right - 1)
        for x, head in ((_MARGIN + 1, "Step"), (turn_x, "Go"), (place_x, "Street"), (action_x, "Do")):
            pen.text(x, y - 1.5, head, _HEAD)
        heads = (
            "Length",
            f"So far, {units.length.symbol}",
            units.load.symbol and f"Load, {units.load.symbol}",
            "Time",
        )
        for x, head in zip(ends, heads, strict=True):
            pen.text(x, y - 1.5, head, _HEAD, 11, 1)
        tops = [*accumulate(map(self._height, rows), initial=y)]
        for top, row in zip(tops, rows, strict=False):
            if shade := _SHADES.get(row.kind, _PAUSE_SHADE):
                pen.box(Box(_MARGIN, top, self._width, self._words_height(row)), shade)
        pen.stroke("".join(polyline_path([(_MARGIN, top), (right, top)]) for top in tops), RULE, 0.15)
        keeps_left = self._book.plan.driving_side == "left"
        for row in rows:
            base, words = y + 3.6, row.words
            pen.text(_MARGIN + 6.8, base, str(row.number), _BOLD, 6.5, 1)
            if row.turn:
                draw_turn_arrow(
                    pen, _MARGIN + 10.2, y + _ROW / 2, "reverse" if row.reverse else row.turn, keeps_left
                )
            style = _BOLD._replace(colour=_ALERT) if row.reverse else _TEXT
            pen.text(turn_x, base, words.instruction, style, place_x - turn_x - 1.5)
            self._place(place_x, base, action_x - 2, row)
            pen.text(action_x, base, words.action, _TEXT if row.kind == "drive" else _BOLD, 22)
            length = units.rough_length(row.metres) if row.turn or row.metres else ""
            so_far, load = row.run_metres / units.length.size, row.load_kg / units.load.size
            for x, cell in zip(
                ends, (length, f"{so_far:,.1f}", units.load.symbol and f"{load:,.0f}", row.ends), strict=True
            ):
                pen.text(x, base, cell, _TEXT, 12, 1)
            self._note(y + self._words_height(row), turn_x, row)
            y += self._height(row)

    def _note(self, top: float, x: float, row: DirectionRow) -> None:
        pen, lines = self.pen, self._note_lines(row)
        if lines:
            pen.box(Box(_MARGIN, top, self._width, _NOTE_LINE * len(lines) - 0.1), _NOTE_SHADE)
            pen.text(x, top + 3, "Hazard", Style(8.5, _ALERT, True))
        for number, line in enumerate(lines):
            pen.text(_NOTE_X, top + 3 + number * _NOTE_LINE, line, _NOTE, self._right - _NOTE_X)

    def _place(self, x: float, y: float, end: float, row: DirectionRow) -> None:
        """The street's name, and its hint."""
        pen, words = self.pen, row.words
        width = pen.text(x, y, words.place, _PLACE, end - x)
        if self._words_height(row) > _ROW:
            y += _HINT_LINE
        else:
            x += width + 1.5
        if words.lead:
            x += pen.text(x, y, words.lead, _SMALL, end - x) + 0.7
            pen.text(x, y, words.landmark, _LANDMARK, max(end - x, 1))

    def _distance(self, metres: float) -> str:
        units = self._book.units
        return f"{metres / units.length.size:,.1f} {units.length.symbol}"


def _unloads(trip: TripDirections) -> str:
    """Where the trip's load goes. What the truck brought from the depot is told apart."""
    places, begun = [], False
    for row in trip.rows:
        begun |= row.kind == "collect"
        if row.kind == "unload":
            places.append(row.words.place if begun else f"{row.words.place} before collecting")
    return ", then ".join(places)
