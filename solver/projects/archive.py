"""Export and import a whole project as one file: gzip-compressed lines of JSON, the index and then its parts.

No part has a name, so nothing in a file can point outside it. Each line is compressed by itself, so damage
to one costs no other.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from solver.projects.index import (
    DamagedProject,
    OpenedProject,
    index_text,
    parse_index,
    read_index,
    write_index,
)
from solver.projects.parts import PartCache, digest_of, pack, unpack
from solver.projects.record import ProjectRecord
from solver.readers import limits

SUFFIX = ".kerbline-project"
#: A project holds a map, and many plans as long as the map, so it has a map's limits.
MOST_BYTES, MOST_UNPACKED_BYTES = limits.MOST_MAP_BYTES, limits.MOST_MAP_XML_BYTES
MOST_PARTS = 50_000
#: The header that `pack` writes.
_START_OF_A_LINE = re.compile(b"(?=\x1f\x8b\x08\x00\x00\x00\x00\x00)")


def export_project(record: ProjectRecord, name: str) -> bytes:
    """The content of a .kerbline-project file. Invalid entries and the screens' choices are left out."""
    parts = PartCache()
    index = {**write_index(replace(record, refusals=(), choices={}), parts), "name": name}
    return b"".join([pack(index_text(index)), *parts.packed.values()])


def import_project(data: bytes, file_name: str) -> tuple[str, OpenedProject]:
    """Read the project's name, and all of it that is sound. An InputError says why it cannot be used at all."""
    limits.check_size(len(data), file_name, MOST_BYTES)
    lines = _lines(data, file_name)
    first, _ = next(lines, (b"", None))
    limits.check_size(len(first), f"The index of {file_name}", limits.MOST_SCENARIO_BYTES)
    if not first.startswith(b"{"):
        raise DamagedProject(f"{file_name} is damaged, or is not a Kerbline project. Export it again.")
    index, parts = parse_index(first, file_name), PartCache()
    # These have never been validated, and may hold anything.
    index |= {"refusals": [], "choices": {}}
    parts.fetch = {digest_of(line): packed or pack(line) for line, packed in lines}.__getitem__
    opened, name = read_index(index, parts, file_name), index.get("name")
    streets = opened.record.town.streets.streets
    limits.check_count(len(streets), limits.MOST_STREETS, "streets", file_name)
    limits.check_count(sum(len(one.points) for one in streets), limits.MOST_VERTICES, "points", file_name)
    return name if isinstance(name, str) and name.strip() else opened.record.town.name, opened


def _lines(data: bytes, name: str) -> Iterator[tuple[bytes, bytes | None]]:
    """Each sound line, with its compressed form unless the file has been compressed again as a whole."""
    pieces = _START_OF_A_LINE.split(data, MOST_PARTS + 1)
    limits.check_count(len(pieces), MOST_PARTS, "parts", name)
    read = unpacked = count = 0
    for piece in filter(None, pieces):
        read += len(piece)
        room = min(max(limits.SMALL_BYTES, limits.MOST_PACKING * read) - unpacked, limits.MOST_UNPACKED_BYTES)
        text = b""
        with suppress(ValueError):
            text = unpack(piece, room)
        unpacked, count = unpacked + len(text), count + text.count(b"\n")
        limits.check_unpacked(unpacked, read, name, MOST_UNPACKED_BYTES)
        limits.check_unpacked(len(text), len(text), f"A part of {name}")
        limits.check_count(count, MOST_PARTS, "parts", name)
        lines = text.splitlines()
        yield from ((line, piece if len(lines) == 1 else None) for line in lines)
