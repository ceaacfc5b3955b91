"""Write a plan as GPX and KML. Both hold every bend, so that no program has to find its own way between points.

geopandas is not used: it writes either tracks or waypoints to a GPX file but not both, and cannot hide KML's balloons.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby
from xml.sax.saxutils import escape

from solver.files.directions.rows import TripDirections
from solver.files.maps import CREDIT
from solver.files.names import safe_text
from solver.files.route_book import RouteBook
from solver.model.palette import PRINTED_ROUTES, UNSERVED
from solver.model.streets import LatLon

_XML = '<?xml version="1.0" encoding="UTF-8"?>'
_COPYRIGHT = (
    '<copyright author="OpenStreetMap contributors">'
    "<license>https://www.openstreetmap.org/copyright</license></copyright>"
)


def routes_gpx(book: RouteBook) -> str:
    """A track for each shift with a segment for each trip, and a waypoint for each site and stop."""
    credit = f"<desc>{CREDIT}</desc>{_COPYRIGHT}" if book.streets.from_osm else ""
    lines = [
        _XML,
        '<gpx version="1.1" creator="Kerbline" xmlns="http://www.topografix.com/GPX/1/1">',
        f"<metadata>{_name(book.town)}{credit}</metadata>",
        *_waypoints(book),
    ]
    for _, title, trips in book.shifts:
        lines.append(f"<trk>{_name(title)}")
        for trip in trips:
            points = (f"<trkpt {_lat_lon_attributes(point)}/>" for point in trip.points)
            lines += ["<trkseg>", *points, "</trkseg>"]
        lines.append("</trk>")
    return "\n".join([*lines, "</gpx>\n"])


def _waypoints(book: RouteBook) -> Iterator[str]:
    """Each place where a vehicle stands to load or unload is given once, with a line for every visit."""
    visits: dict[tuple[str, LatLon], list[str]] = {(pin.label, pin.at): [] for pin in book.pins}
    for shift in book.shifts:
        for row in shift.rows:
            if row.kind in ("collect", "unload") and row.turn is None:
                visit = f"{shift.title}, step {row.number} at {row.starts}: {row.words.action}"
                visits.setdefault((row.words.place, row.points[-1]), []).append(visit)
    for (name, point), lines in visits.items():
        listed = escape("\n".join(lines))
        description = f"<desc>{listed}</desc>" if lines else ""
        yield f"<wpt {_lat_lon_attributes(point)}>{_name(name)}{description}</wpt>"


def routes_kml(book: RouteBook) -> str:
    """A folder for each shift. Collecting is drawn thick, and driving thin."""
    lines = [_XML, '<kml xmlns="http://www.opengis.net/kml/2.2"><Document>', _name(book.town)]
    if book.streets.from_osm:
        lines.append(f"<description>{CREDIT}</description>")
    for number, colour in enumerate(PRINTED_ROUTES):
        lines += [_style(f"collect{number}", colour, 4), _style(f"drive{number}", colour, 1)]
    lines += [_style("unserved", UNSERVED, 4), "<Folder><name>Sites</name>"]
    lines += [*(_placemark(pin.label, "", [[pin.at]]) for pin in book.pins), "</Folder>"]
    for number, (_, title, trips) in enumerate(book.shifts):
        lines.append(f"<Folder>{_name(title)}")
        lines += [mark for trip in trips for mark in _trip_placemarks(trip, number % len(PRINTED_ROUTES))]
        lines.append("</Folder>")
    if book.left_out:
        lines.append("<Folder><name>Not collected</name>")
        lines += [_placemark(safe_text(item.name), "unserved", [points]) for item, points in book.left_out]
        lines.append("</Folder>")
    return "\n".join([*lines, "</Document></kml>\n"])


def _trip_placemarks(trip: TripDirections, colour: int) -> Iterator[str]:
    driving = []
    for collects, rows in groupby(trip.rows, lambda row: row.kind == "collect"):
        if not collects:
            points = [point for point, _ in groupby(point for row in rows for point in row.points)]
            if len(points) > 1:
                driving.append(points)
            continue
        for row in rows:
            yield _placemark(f"{row.number}. {row.words.place}", f"collect{colour}", [row.points])
    if driving:
        yield _placemark(f"Trip {trip.number}, driving only", f"drive{colour}", driving)


def _placemark(name: str, style: str, parts: Sequence[Sequence[LatLon]]) -> str:
    shapes = ""
    for points in parts:
        places = f"<coordinates>{' '.join(f'{lon:.7f},{lat:.7f}' for lat, lon in points)}</coordinates>"
        line = f"<LineString><tessellate>1</tessellate>{places}</LineString>"
        shapes += line if len(points) > 1 else f"<Point>{places}</Point>"
    shapes = f"<MultiGeometry>{shapes}</MultiGeometry>" if len(parts) > 1 else shapes
    style_url = f"<styleUrl>#{style}</styleUrl>" if style else ""
    return f"<Placemark>{_name(name)}{style_url}{shapes}</Placemark>"


def _style(key: str, colour: str, width: int) -> str:
    """KML writes a colour as opacity, blue, green, red. The balloon is hidden: it would show a name as HTML."""
    line = f"<color>ff{colour[5:7]}{colour[3:5]}{colour[1:3]}</color><width>{width}</width>"
    balloon = "<BalloonStyle><displayMode>hide</displayMode></BalloonStyle>"
    return f'<Style id="{key}"><LineStyle>{line}</LineStyle>{balloon}</Style>'


def _name(text: str) -> str:
    return f"<name>{escape(text)}</name>"


def _lat_lon_attributes(point: LatLon) -> str:
    return f'lat="{point[0]:.7f}" lon="{point[1]:.7f}"'
