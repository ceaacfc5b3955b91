"""Build Streets from a street file, by the same steps as from an OpenStreetMap file."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from solver.model.errors import InputError
from solver.model.file_settings import StreetFile
from solver.model.streets import Street, Streets
from solver.model.work import Progress, Watch
from solver.readers.columns import Field, guess_columns
from solver.readers.files import choose_table, read_tables
from solver.readers.formats.graphml import EDGES
from solver.readers.limits import is_zip
from solver.readers.places import PLACE_FIELDS, locate
from solver.readers.table import Table
from solver.streets.homes.estimate import add_homes
from solver.streets.osm.driving_side import driving_side
from solver.streets.osm.extract import OsmExtract, Way
from solver.streets.osm.network import LEAST_METRES, build_network
from solver.streets.roundabouts import ring_streets
from solver.streets.street_file import columns as known
from solver.streets.street_file.columns import StreetSheet
from solver.streets.street_file.graph import graph_lines
from solver.streets.street_file.lines import StreetLines, join_lines
from solver.streets.street_file.rules import road_tags, roundabout_rows
from solver.streets.street_file.tables import table_lines

_NO_TURN_BANS = "The file holds no turn bans or barriers. Add those that matter as edits."


class StreetTable(NamedTuple):
    """The sheet or layer of a file that holds its streets."""

    table: Table
    others: tuple[Table, ...]  # the file's other sheets or layers

    @property
    def fields(self) -> tuple[Field, ...]:
        """The fields for which a column can be chosen: none for a graph, whose columns are OpenStreetMap's."""
        if self.table.sheet == EDGES:
            return ()
        return known.STREET_FIELDS + (known.TABLE_FIELDS if self.table.shapes is None else known.LINE_FIELDS)


class FileStreets(NamedTuple):
    """The streets of a town's own file, with the rows that they came from."""

    streets: Streets
    source: StreetTable
    by_row: Mapping[int, Sequence[Street]]  # what each row of the table became


def is_street_file(head: bytes, name: str) -> bool:
    """Whether a file that starts so is for `read_street_file`, and not OpenStreetMap's."""
    text = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if text.startswith(b"{"):
        return not re.search(rb'"(elements|osm3s)"', text)
    if text.startswith(b"<"):
        return bool(re.search(rb"<(graphml|kml)[\s>]", text))
    is_table = bool(re.search(r"(?i)\.(csv|tsv|txt|shp|xls)$", name))
    return is_table or is_zip(head) or text.startswith(b"SQLite")


def street_table(data: bytes, name: str, settings: StreetFile) -> StreetTable:
    """Read the file, and pick the sheet or layer with lines or with pairs of junctions."""
    fields = (*known.STREET_FIELDS, *known.TABLE_FIELDS)
    tables = read_tables(data, name, (*fields, *PLACE_FIELDS), settings.answers)

    def has_streets(table: Table) -> bool:
        if table.shapes is not None:
            return any(shape is not None and "LineString" in shape.geom_type for shape in table.shapes)
        keys = guess_columns(table, fields).keys()
        return "shape" in keys or {"from", "to"} <= keys or {"from_lat", "to_lat"} <= keys

    likely = [table for table in tables if has_streets(table)]
    likely = [table for table in likely if table.sheet.casefold() != "turns"] or tables
    table = choose_table(likely, name, fields, settings.answers)
    return StreetTable(table, tuple(other for other in tables if other is not table))


def read_street_file(
    source: StreetTable, name: str, settings: StreetFile, watch: Watch | None = None
) -> FileStreets:
    """Join the lines into streets, with the rules, homes and ids that their rows give."""
    table, watch = source.table, watch or Watch()
    watch.report(Progress("Joining up the streets"))
    columns = guess_columns(table, source.fields, dict(settings.columns))
    sheet = StreetSheet(table, columns, settings, [*table.notes])
    joined = _joined_lines(sheet, source.others)
    lines = joined.lines
    # Until the homes are added, a street's `way` is the index of its line.
    extract = OsmExtract({at: Way(line.nodes, line.tags) for at, line in enumerate(lines)}, joined.locations)
    network = build_network(extract, table.name, watch)
    if not network.streets:
        raise InputError(f"{table.name} has no streets for motor vehicles.")
    for at, street in enumerate(network.streets):
        if (metres := lines[street.way].metres) is not None:
            network.streets[at] = replace(street, metres=max(metres, LEAST_METRES))
    watch.raise_if_cancelled()

    side = driving_side(extract, network)
    ring_rows = roundabout_rows(sheet)
    ring_ids = ring_streets(network.streets, side)
    estimated: dict[int, list[Street]] = defaultdict(list)
    for street in add_homes(extract, network, ()).streets:
        line = lines[street.way]
        on_ring = street.roundabout or line.row in ring_rows or street.id in ring_ids
        estimated[line.row].append(replace(street, way=line.way, roundabout=on_ring))
    by_row = _with_ids(sheet.texts("id"), _with_homes(sheet, estimated))
    has_osm_ids = any(re.fullmatch(r"(?i)@?osm_?(way_?)?id", column) for column in table.columns)
    streets = Streets(
        tuple(street for pieces in by_row.values() for street in pieces),
        name=re.sub(r"\.\w+$", "", name),
        driving_side=side,
        roundabouts_marked=True,
        notes=(*sheet.notes, _NO_TURN_BANS),
        from_osm=table.sheet == EDGES or has_osm_ids,
    )
    return FileStreets(streets, source, by_row)


def _joined_lines(sheet: StreetSheet, others: Sequence[Table]) -> StreetLines:
    """The lines of a graph, of a layer of lines, or of a table that names each street's two junctions."""
    table, columns = sheet.table, sheet.columns
    if table.shapes is not None or "shape" in columns:
        shapes = locate(table, columns, None, sheet.settings.answers)
        if table.sheet == EDGES:
            return graph_lines(table, shapes)
        return join_lines(sheet, shapes, road_tags(sheet))
    if not all({end, f"{end}_lat"} & columns.keys() for end in ("from", "to")):
        raise InputError(
            f'{table.name} has no columns "From" and "To" for the junctions at the ends of each street. '
            f"It has: {', '.join(table.columns[:40])}."
        )
    return table_lines(sheet, others, road_tags(sheet))


def _with_homes(sheet: StreetSheet, by_row: dict[int, list[Street]]) -> dict[int, list[Street]]:
    """Share each row's homes among its streets by their length, if the file gives homes."""
    if not any(wanted.key in sheet.columns for wanted in known.HOMES):
        sheet.notes.append(
            "Homes are an estimate from street length. Add a list of addresses, or a weighbridge total."
        )
        return by_row
    both, left, right = map(sheet.numbers, known.HOMES)
    sheet.notes.append("Homes are as the file gives them. A street with no figure has none.")
    counted: dict[int, list[Street]] = defaultdict(list)
    for row, pieces in by_row.items():
        sides = (left[row] or 0, right[row] or 0) if left[row] or right[row] else ((both[row] or 0) / 2,) * 2
        metres = sum(street.metres for street in pieces)
        for street in pieces:
            on_left, on_right = (side * street.metres / metres for side in sides)
            found = replace(street, homes_left=on_left, homes_right=on_right)
            counted[row].append(replace(found, homes_from="file" if any(sides) else "none"))
    return counted


def _with_ids(given: Sequence[str], by_row: dict[int, list[Street]]) -> dict[int, list[Street]]:
    """Give each street its row's id if it has one, as "id/1", "id/2" and so on where several share it."""

    def stem(row: int, street: Street) -> str:
        return given[row][:150] or f"n{street.nodes[0]}-{street.nodes[-1]}"

    uses = Counter(stem(row, street) for row, pieces in by_row.items() for street in pieces)
    taken: Counter[str] = Counter()
    named: dict[int, list[Street]] = defaultdict(list)
    for row, pieces in by_row.items():
        for street in pieces:
            key = base = stem(row, street)
            while key in uses and (key != base or uses[base] > 1):
                taken[base] += 1
                key = f"{base}/{taken[base]}"
            named[row].append(replace(street, id=key))
    return dict(named)
