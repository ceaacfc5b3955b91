"""The table of export formats. A writer is imported when it is first needed, since some are slow to load."""

from collections.abc import Iterable
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from solver.model.errors import InputError
from solver.model.validation import suggest

if TYPE_CHECKING:
    from solver.files.route_book import RouteBook


class Format(NamedTuple):
    """An export format: how it is offered to the user, the files that it gives, and what writes them."""

    label: str
    use: str  # what it is for, as the dashboard says it
    names: tuple[str, ...]  # of its files
    #: The path, under solver.files, of a function of a RouteBook. It returns one content, or one for each name.
    writer: str

    def files(self, book: "RouteBook") -> dict[str, bytes]:
        """Write the format's files, and return their content by name."""
        module, function = self.writer.rsplit(".", 1)
        written = getattr(import_module(f"solver.files.{module}"), function)(book)
        contents = written if isinstance(written, list) else [written]
        encoded = [content.encode() if isinstance(content, str) else content for content in contents]
        return dict(zip(self.names, encoded, strict=True))


_TABLES = tuple(
    f"{name}.csv" for name in ("summary", "shifts", "directions", "streets", "unserved", "reverses")
)
FORMATS = {
    "pdf": Format("Driver sheets", "to print", ("sheets.pdf",), "driver_sheets.pdf.sheets_pdf"),
    "xlsx": Format("Workbook", "for Excel", ("routes.xlsx",), "exports.tables.routes_xlsx"),
    "html": Format(
        "Map with playback", "opens in a browser, offline", ("map.html",), "exports.viewer.map_html"
    ),
    "gpx": Format("GPX tracks", "for a satnav", ("routes.gpx",), "exports.tracks.routes_gpx"),
    "kml": Format("KML", "for Google Earth", ("routes.kml",), "exports.tracks.routes_kml"),
    "geojson": Format(
        "GeoJSON", "for a web map or a GIS", ("routes.geojson",), "exports.layers.routes_geojson"
    ),
    "gpkg": Format("GeoPackage", "for QGIS or ArcGIS", ("routes.gpkg",), "exports.layers.routes_gpkg"),
    "csv": Format("CSV tables", "for any other program", _TABLES, "exports.tables.routes_csv"),
}


def formats_named(names: Iterable[str]) -> list[Format]:
    """The formats with these names, each once. "all" and "none" are names too."""
    keys = []
    for name in (name.strip().lower() for name in names):
        if name not in (known := [*FORMATS, "all", "none"]):
            raise InputError(f'There is no export "{name:.40}". {suggest(name, known)}')
        keys += [key for key in FORMATS if name in (key, "all")]
    return [FORMATS[key] for key in dict.fromkeys(keys)]
