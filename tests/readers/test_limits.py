"""The limits on size, and the guarded unzip."""

import gzip
import zipfile

import pytest

from solver.model.errors import InputError
from solver.readers import limits
from solver.readers.files import read_tables
from solver.streets.read import read_streets
from tests.readers.samples import zipped


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: zipped({"a.csv": bytes(2 * limits.SMALL_BYTES)}), "unpacks to more than 200 times"),
        (lambda: zipped({f"{number}.csv": "" for number in range(2001)}), "more than 2,000 files"),
        (lambda: b"a,b\n" * (5 * limits.MOST_ROWS), "more than 500,000 rows"),
        (lambda: b"a," * 2 * limits.MOST_COLUMNS, "more than 500 columns"),
        (lambda: b'{"type":' + b"[" * 100_000, "nested more than 40"),
        (lambda: b"<kml>" + b"<a>" * 100, "nested more than 40"),
        (lambda: b'<!DOCTYPE kml [<!ENTITY a "b">]><kml >&a;</kml>', "entities"),
    ],
    ids=["packing", "members", "rows", "columns", "JSON nesting", "XML nesting", "entities"],
)
def test_a_file_beyond_a_limit_is_refused(make, words):
    with pytest.raises(InputError, match=words):
        read_tables(make(), "big")


def test_a_packed_map_that_swells_is_refused(tmp_path):
    (tmp_path / "map.osm.gz").write_bytes(gzip.compress(b"<osm>" + b" " * 2 * limits.SMALL_BYTES, 6))
    with pytest.raises(InputError, match="unpacks to more than"):
        read_streets(tmp_path / "map.osm.gz")


def test_brackets_in_a_json_text_are_no_nesting():
    text = '{"a": "\\"' + "[" * 100 + '"}'
    assert limits.check_json_nesting(text, "t") is None


def test_unzip_gives_the_files_without_a_mac_s_extras():
    data = zipped({"a.csv": "1", "__MACOSX/._a.csv": "3", "folder/": ""})
    assert limits.unzip(data, "t") == {"a.csv": b"1"}


def test_an_archive_that_cannot_be_unpacked_safely_is_refused():
    plain = zipped({"a.csv": "1"})
    locked = bytearray(plain)
    locked[plain.index(b"PK\1\2") + 8] |= 1
    unusual = zipped({"a.csv": "1"}, zipfile.ZIP_BZIP2)
    for data, words in ((plain[:-9], "cut short"), (locked, "password"), (unusual, "unusual way")):
        with pytest.raises(InputError, match=words):
            limits.unzip(bytes(data), "t")


def test_a_file_that_cannot_be_read_is_named_with_the_cause(tmp_path):
    (tmp_path / "big").write_bytes(bytes(limits.MB + 1))
    for name, words in (("big", "larger than 1 MB"), ("gone", "There is no file"), ("", "it is a folder")):
        with pytest.raises(InputError, match=words):
            limits.read_bytes(tmp_path / name, limits.MB)
