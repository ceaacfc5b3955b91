"""Write a plan as one HTML file: every shift on the town's streets, with its directions and a playback."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from solver.files.directions.reverse_register import RegisteredReverse
from solver.files.directions.rows import DirectionRow
from solver.files.maps import SHORT_CREDIT, STEPS_PER_DEGREE, delta_encoded
from solver.files.names import safe_text, shift_title
from solver.files.route_book import RouteBook
from solver.files.unserved import is_near_the_town
from solver.files.writers.html import standalone_html
from solver.model.palette import PRINTED_ROUTES
from solver.model.streets import LatLon, Street

_TEMPLATE = Path(__file__).parent / "assets" / "viewer.html"
#: Streets are drawn so many degrees beyond the routes.
_MARGIN = 0.01


def map_html(book: RouteBook) -> str:
    units, has_register = book.units, book.is_whole and book.lists_reverses
    unserved = [(item, points) for item, points in book.left_out if is_near_the_town(item)]
    streets = _streets_around(book, [points[0] for _, points in unserved])
    data = {
        "grid": STEPS_PER_DEGREE,
        "colours": PRINTED_ROUTES,
        "credit": SHORT_CREDIT if book.streets.from_osm else "",
        "side": 1 if book.plan.driving_side == "right" else -1,
        "units": {"metric": units.is_metric, "load": units.load.symbol, "distance": units.length.symbol},
        "streets": [delta_encoded(street.points) for street in streets],
        "pins": [pin._asdict() for pin in book.pins],
        "unserved": [[safe_text(item.name), delta_encoded(points)] for item, points in unserved],
        "shifts": [
            {"title": one.title, "rows": [_row(book, row) for row in one.rows]} for one in book.shifts
        ],
        "reverses": [_reverse(book, entry) for entry in book.register.entries] if has_register else [],
        "reversing": book.register.sentences(units) if has_register else [],
    }
    return standalone_html(
        _TEMPLATE, data, ("viewer.css", "drawing.js", "viewer.js"), town=book.town, words=book.words
    )


def _row(book: RouteBook, row: DirectionRow) -> list[Any]:
    """A row of the directions as a list, in the order that viewer.js reads."""
    words, units = row.words, book.units
    return [
        *(row.number, row.trip, row.kind, words.instruction, words.place, words.hint, words.action),
        units.rough_length(row.metres) if row.metres else "",
        row.seconds,
        row.clock_s,
        round(row.run_metres / units.length.size, 2),
        round(row.load_kg / units.load.size),
        words.hazard,
        delta_encoded(row.reverse.line) if row.reverse else None,
        delta_encoded(row.points),
    ]


def _reverse(book: RouteBook, entry: RegisteredReverse) -> dict[str, Any]:
    return {
        "place": entry.place,
        "length": "" if entry.metres is None else book.units.rough_length(entry.metres),
        "round": shift_title(entry.shift, book.days, book.words),
        "why": entry.why,
        "hazard": entry.hazard,
        "line": delta_encoded(entry.line or (entry.at,)),
    }


def _streets_around(book: RouteBook, unserved: list[LatLon]) -> Iterator[Street]:
    """The streets in a box round the routes, the depot and the unserved places."""
    ends = [row.points[-1] for one in book.shifts for row in one.rows]
    lats, lons = zip(*ends, *unserved, book.pins[-1].at, strict=True)
    south, north = min(lats) - _MARGIN, max(lats) + _MARGIN
    west, east = min(lons) - _MARGIN, max(lons) + _MARGIN
    for street in book.streets.streets:
        street_ends = street.points[0], street.points[-1]
        if any(south < lat < north and west < lon < east for lat, lon in street_ends):
            yield street
