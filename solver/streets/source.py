"""Recognise a map file by its content, and present it as PBF, which is quick to read several times."""

import bz2
import gzip
import re
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any
from xml.etree import ElementTree

import osmium

from solver.model.errors import InputError
from solver.model.work import Watch

#: Far more than the XML of the largest town accepted; it stops a small archive from filling the disk.
MOST_XML_BYTES = 4_000_000_000
_CHUNK = 1 << 22
_WANTED = "Use an OpenStreetMap extract: .osm, .osm.gz, .osm.bz2 or .osm.pbf."
_OTHER_FORMATS = {
    b"PK\x03\x04": "is a zip archive. Unpack it first.",
    b"version https://git-lfs": "is a Git LFS pointer, not the map itself.",
    b"{": "is JSON, not OpenStreetMap XML or PBF.",
    b"<!doctype html": "is a web page, perhaps an error page saved in place of the map.",
    b"<html": "is a web page, perhaps an error page saved in place of the map.",
}
#: What pyosmium and the decompressors raise on broken input.
_BROKEN = (RuntimeError, ValueError, EOFError, OSError, zlib.error, ElementTree.ParseError)


@contextmanager
def as_pbf(path: Path, watch: Watch) -> Iterator[osmium.io.File]:
    """The map in `path`. Damage that shows while the caller reads it is an InputError too."""
    head = _head(path)
    try:
        if b"OSMHeader" in head[:32]:
            yield osmium.io.File(str(path.resolve()), "pbf")
            return
        with tempfile.TemporaryDirectory(prefix="kerbline-", ignore_cleanup_errors=True) as folder:
            unpacked = Path(folder) / "unpacked"
            edited = _unpack(path, head, unpacked, watch)
            if b"OSMHeader" in _head(unpacked)[:32]:
                yield osmium.io.File(str(unpacked), "pbf")
                return
            converted = Path(folder) / "map.osm.pbf"
            _convert(unpacked, converted, _deleted(unpacked) if edited else set())
            yield osmium.io.File(str(converted), "pbf")
    except InputError:
        raise
    except (*_BROKEN, osmium.InvalidLocationError) as error:
        raise InputError(
            f"{path.name} is damaged or cut short ({error}). Download or export it again."
        ) from error


def _head(path: Path) -> bytes:
    if path.is_dir():
        raise InputError(f"{path} is a folder, not a map file. {_WANTED}")
    try:
        with path.open("rb") as file:
            return file.read(64)
    except FileNotFoundError:
        raise InputError(f"The map file {path} does not exist. Check its name and folder.") from None
    except OSError as error:
        raise InputError(f"The map file {path} cannot be read: {error.strerror}.") from error


def _unpack(path: Path, head: bytes, target: Path, watch: Watch) -> bool:
    """Write the file out uncompressed. Tell whether it may hold an editor's deletions."""
    opener: Any = gzip.open if head[:2] == b"\x1f\x8b" else bz2.open if head[:3] == b"BZh" else open
    source: IO[bytes]
    edited, tail = False, b""
    with opener(path, "rb") as source, target.open("wb") as out:
        chunk = _checked_start(path, source.read(_CHUNK))
        while chunk:
            watch.raise_if_cancelled()
            if out.tell() > MOST_XML_BYTES:
                raise InputError(f"{path.name} is too large for one town. Cut it down to the town first.")
            out.write(chunk)
            text = (tail + chunk).replace(b"\0", b"")  # so that UTF-16 matches too
            edited = edited or bool(re.search(rb"action=.delete|visible=.false", text))
            if remark := re.search(rb"<remark>\s*(runtime error[^<]*)<", text):
                raise InputError(
                    f"{path.name} is incomplete: the server that made it reported "
                    f'"{remark[1].decode(errors="replace").strip()}". Export a smaller area.'
                )
            tail, chunk = chunk[-1000:], source.read(_CHUNK)
    return edited


def _checked_start(path: Path, chunk: bytes) -> bytes:
    """The first chunk, without the blank lines before an XML declaration that the parser refuses."""
    if b"OSMHeader" in chunk[:32]:
        return chunk
    text = chunk[:65536].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").lower()
    if not text:
        raise InputError(f"{path.name} is empty. {_WANTED}")
    for start, complaint in _OTHER_FORMATS.items():
        if text.startswith(start.lower()):
            raise InputError(f"{path.name} {complaint} {_WANTED}")
    if b"<osmchange" in text:
        raise InputError(f"{path.name} is a list of changes, not a map. {_WANTED}")
    if not re.search(rb"<osm[\s>/]", text):
        raise InputError(f"{path.name} is not an OpenStreetMap file. {_WANTED}")
    return chunk.removeprefix(b"\xef\xbb\xbf").lstrip()


def _deleted(xml: Path) -> set[tuple[str, int]]:
    """What was deleted in an editor such as JOSM: it stays in the file, and pyosmium would read it."""
    deleted = set()
    for _, element in ElementTree.iterparse(xml):
        if element.get("action") == "delete" or element.get("visible") == "false":
            deleted.add((element.tag[0], int(element.get("id", "0"))))
        element.clear()
    return deleted


def _convert(xml: Path, target: Path, deleted: set[tuple[str, int]]) -> None:
    source = osmium.io.File(str(xml), "osm")
    options = "pbf,add_metadata=false,locations_on_ways=true"
    with osmium.SimpleWriter(osmium.io.File(str(target), options)) as writer:
        if not deleted:
            with osmium.io.Reader(source) as reader:
                osmium.apply(reader, writer)
            return
        for item in osmium.FileProcessor(source):
            if (item.type_str(), item.id) not in deleted:
                writer.add(item)
