"""The columns that a street file may have, and the reading of a table by them."""

import hashlib
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

from solver.model.file_settings import StreetFile
from solver.readers import units
from solver.readers.cells import numbers
from solver.readers.columns import Field
from solver.readers.places import LAT, LON, SHAPE
from solver.readers.table import Table

#: Street files have dozens of columns, so a header counts only if it is the whole name.
_exact = partial(Field, loose=False)

NAME = _exact(
    "name",
    "Street name",
    "full name, full street name, full st name, street, label, street name, road name, st name, name, strasse, "
    "nombre, nome, nom, naam, calle, rua",
)
ID = _exact("id", "Street id", "segment id, seg id, id, street id, link id, edge id, arc id")
KIND = _exact(
    "kind", "Kind of road", "highway, fclass, road class, functional class, func class, class, road type"
)
MAJOR = _exact("major", "Main road", "major road, main road, arterial")
ONE_WAY = _exact(
    "one_way",
    "One-way",
    "one way, one way dir, direction, traf dir, dir travel, flow, einbahn, sentido, sens",
)
CLOSED = _exact("closed", "Closed or private", "closed, private")
NO_TRUCKS = _exact(
    "no_trucks", "Trucks banned", "no trucks, truck ban, truck restriction, hgv ban, restriction"
)
ROUNDABOUT = _exact("roundabout", "Roundabout", "junction, junction type, form of way, kreisverkehr, rotonda")
BRIDGE = _exact("bridge", "Bridge")
TUNNEL = _exact("tunnel", "Tunnel")
FROM_LEVEL = _exact(
    "from_level", "Level at the start", "f zlev, from z level, f elev, f level", least=-9, most=9
)
TO_LEVEL = _exact("to_level", "Level at the end", "t zlev, to z level, t elev, t level", least=-9, most=9)
SPEED_LIMIT = _exact("speed_limit", "Speed limit", "max speed", units=units.KMH, ask_unit=True, most=300)
LIMITS = (
    _exact("weight_t", "Weight limit", "max weight", units=units.sizes_in("t"), ask_unit=True, most=1000),
    _exact("width_m", "Width limit", "max width", units=units.METRES, ask_unit=True, most=1000),
    _exact("height_m", "Height limit", "max height, clearance", units=units.METRES, ask_unit=True, most=1000),
)
HOMES = (
    _exact("homes", "Homes", "households, dwellings, housing units, houses", most=100_000),
    _exact("homes_left", "Homes on the left", "homes left, households left", most=100_000),
    _exact("homes_right", "Homes on the right", "homes right, households right", most=100_000),
)
STREET_FIELDS = (NAME, ID, ONE_WAY, KIND, MAJOR, CLOSED, NO_TRUCKS, SPEED_LIMIT, *LIMITS, *HOMES, ROUNDABOUT)
LINE_FIELDS = (BRIDGE, TUNNEL, FROM_LEVEL, TO_LEVEL)

FROM = _exact(
    "from", "From junction", "from, from node, start, start node, start junction, source, u, node 1"
)
TO = _exact("to", "To junction", "to, to node, end, end node, end junction, target, v, node 2")
LENGTH = _exact("length", "Length", "distance, metres", units=units.METRES, most=200_000)
ENDS = (
    replace(LAT, key="from_lat", label="From latitude", names="start lat, from y", loose=False),
    replace(LON, key="from_lon", label="From longitude", names="start lon, from x", loose=False),
    replace(LAT, key="to_lat", label="To latitude", names="end lat, to y", loose=False),
    replace(LON, key="to_lon", label="To longitude", names="end lon, to x", loose=False),
)
TABLE_FIELDS = (FROM, TO, LENGTH, SHAPE, *ENDS)
JUNCTION = _exact("junction", "Junction", "junction, junction id, node, node id, id, name")


@dataclass(frozen=True)
class StreetSheet:
    """A street file's table while it is read: with its columns, the user's settings and the notes so far."""

    table: Table
    columns: Mapping[str, str]  # by the key of their field
    settings: StreetFile
    notes: list[str]  # each step adds what it assumed or left out

    def texts(self, key: str) -> list[str]:
        return self.table.texts(self.columns.get(key))

    def numbers(self, wanted: Field) -> list[float | None]:
        return numbers(self.table, self.columns.get(wanted.key), wanted, self.settings.answers)


def node_id(label: str) -> int:
    """A junction's number: its label if that is one, else a number that the label always gives."""
    if re.fullmatch(r"-?[0-9]{1,16}", label):
        return int(label)
    return 10**14 + int.from_bytes(hashlib.sha256(label.casefold().encode()).digest()[:6])
