"""Recognise an OpenStreetMap file by its content, and convert it to PBF, which is quick to read several times."""

import bz2
import codecs
import gzip
import re
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import osmium

from solver.model.errors import InputError
from solver.model.work import Watch
from solver.readers.limits import MOST_MAP_XML_BYTES, check_size, check_unpacked
from solver.readers.text import evident_encoding

_CHUNK = 1 << 22
_ADVICE = "Use an OpenStreetMap extract (.osm, .osm.gz, .osm.bz2 or .osm.pbf), or the town's own street file."
_REFUSED_FORMATS = {
    b"version https://git-lfs": "is a Git LFS pointer, not the map itself.",
    b"{": "is JSON, not OpenStreetMap XML or PBF.",
    b"<!doctype html": "is a web page, perhaps an error page saved in place of the map.",
    b"<html": "is a web page, perhaps an error page saved in place of the map.",
}
#: What pyosmium and the decompressors raise on broken input.
_DAMAGE_ERRORS = (RuntimeError, ValueError, EOFError, OSError, zlib.error, ElementTree.ParseError)


@contextmanager
def as_pbf(path: Path, watch: Watch) -> Iterator[osmium.io.File]:
    """The map in `path`. Damage that shows while the caller reads it is an InputError too."""
    head = head_of(path)
    try:
        if _is_pbf(head):
            yield osmium.io.File(str(path.resolve()), "pbf")
            return
        with tempfile.TemporaryDirectory(prefix="kerbline-", ignore_cleanup_errors=True) as folder:
            pbf, xml = Path(folder) / "map.osm.pbf", Path(folder) / "map.osm"
            chunks = _unpacked(path, head, watch)
            first = next(chunks, b"")
            if _is_pbf(first):
                with pbf.open("wb") as out:
                    out.writelines(chain([first], chunks))
            else:
                edited = _save_xml(path.name, _decoded(path.name, first, chunks), xml)
                _convert(xml, pbf, _deleted(xml) if edited else set())
            yield osmium.io.File(str(pbf), "pbf")
    except InputError:
        raise
    except (*_DAMAGE_ERRORS, osmium.InvalidLocationError) as error:
        raise InputError(
            f"{path.name} is damaged or cut short ({error}). Download or export it again."
        ) from error


def head_of(path: Path) -> bytes:
    """The first bytes of a map file, by which its format is recognised."""
    if path.is_dir():
        raise InputError(f"{path} is a folder, not a map file. {_ADVICE}")
    try:
        with path.open("rb") as file:
            return file.read(4096)
    except FileNotFoundError:
        raise InputError(f"The map file {path} does not exist. Check its name and folder.") from None
    except OSError as error:
        raise InputError(f"The map file {path} cannot be read: {error.strerror}.") from error


def stated_box(file: osmium.io.File) -> osmium.osm.Box | None:
    """The box that the file says it was cut to."""
    with osmium.io.Reader(file, osmium.osm.NOTHING) as reader:
        box = reader.header().box()
    return box if box.valid() else None


def _is_pbf(start: bytes) -> bool:
    return b"OSMHeader" in start[:32]


def _unpacked(path: Path, head: bytes, watch: Watch) -> Iterator[bytes]:
    opener: Any = gzip.open if head[:2] == b"\x1f\x8b" else bz2.open if head[:3] == b"BZh" else open
    packed = path.stat().st_size
    check_size(packed, path.name, MOST_MAP_XML_BYTES)
    with opener(path, "rb") as source:
        while chunk := source.read(_CHUNK):
            watch.raise_if_cancelled()
            if opener is not open:
                check_unpacked(source.tell(), packed, path.name, MOST_MAP_XML_BYTES)
            yield chunk


def _decoded(name: str, first: bytes, rest: Iterator[bytes]) -> Iterator[str]:
    """The XML without its declaration: the parser knows few encodings, and editors leave stale ones."""
    _check_is_map(name, first)
    declared = re.match(rb"\s*<\?xml[^>]*encoding=.([\w-]+)", first)
    encoding = declared[1].decode() if declared and b"16" not in declared[1] else "utf-8-sig"
    encoding = evident_encoding(first[:4096]) or encoding
    try:
        first[:4].decode(encoding, "ignore")  # refuses names such as "hex", which are no text encoding
        texts = codecs.iterdecode(chain([first], rest), encoding)
        yield re.sub(r"\A\s*<\?xml[^>]*>", "", next(texts))
        yield from texts
    except (LookupError, UnicodeError) as error:
        raise InputError(
            f"{name} cannot be read as {encoding.removesuffix('-sig')} text. Save it as UTF-8, or name "
            "its real encoding on its first line."
        ) from error


def _check_is_map(name: str, first: bytes) -> None:
    text = first[:65536].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").lower()
    if not text:
        raise InputError(f"{name} is empty. {_ADVICE}")
    for start, complaint in _REFUSED_FORMATS.items():
        if text.startswith(start):
            raise InputError(f"{name} {complaint} {_ADVICE}")
    if b"<osmchange" in text:
        raise InputError(f"{name} is a list of changes, not a map. {_ADVICE}")
    if not re.search(rb"<osm[\s>/]", text):
        raise InputError(f"{name} is not an OpenStreetMap file. {_ADVICE}")


def _save_xml(name: str, texts: Iterator[str], target: Path) -> bool:
    """Write the XML as UTF-8. Tell whether it may hold an editor's deletions."""
    edited, tail = False, ""
    with target.open("w", encoding="utf-8", newline="") as out:
        for text in texts:
            out.write(text)
            window, tail = tail + text, text[-1000:]
            edited = edited or any(re.search(mark, window) for mark in ("action=.delete", "visible=.false"))
            if remark := re.search(r"<remark>\s*(runtime error[^<]*)<", window):
                raise InputError(
                    f'{name} is incomplete: the server that made it reported "{remark[1].strip()}". '
                    "Export a smaller area."
                )
    return edited


def _deleted(xml: Path) -> set[tuple[str, int]]:
    """The objects that were deleted in an editor such as JOSM. They stay in the file, and pyosmium would read them."""
    deleted = set()
    for _, element in ElementTree.iterparse(xml):
        if element.get("action") == "delete" or element.get("visible") == "false":
            deleted.add((element.tag[0], int(element.get("id", "0"))))
        element.clear()
    return deleted


def _convert(xml: Path, target: Path, deleted: set[tuple[str, int]]) -> None:
    source = osmium.io.File(str(xml), "osm")
    options = "pbf,add_metadata=false,locations_on_ways=true"
    header = osmium.io.Header()
    if box := stated_box(source):
        header.add_box(box)
    with osmium.SimpleWriter(osmium.io.File(str(target), options), header=header) as writer:
        if not deleted:
            with osmium.io.Reader(source) as reader:
                osmium.apply(reader, writer)
            return
        for item in osmium.FileProcessor(source):
            if (item.type_str(), item.id) not in deleted:
                writer.add(item)
