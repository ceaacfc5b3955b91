"""Size limits on users' files, each well above real use, with the checks and a guarded unzip that enforce them."""

import io
import re
import zipfile
import zlib
from pathlib import Path

from solver.model.errors import InputError

MB = 1_000_000
MOST_MAP_BYTES = 500 * MB  # an OpenStreetMap upload
MOST_MAP_XML_BYTES = 4_000 * MB
MOST_FILE_BYTES = 200 * MB  # a table or a geo file
MOST_SCENARIO_BYTES = 20 * MB
MOST_UNPACKED_BYTES = 1_000 * MB
#: Real maps and workbooks pack 5 to 30 times. Below `SMALL_BYTES` unpacked, any ratio is harmless.
MOST_PACKING = 200
SMALL_BYTES = 20 * MB
MOST_ZIP_MEMBERS = 2_000
MOST_ROWS = 500_000
MOST_COLUMNS = 500
MOST_CELLS = 20_000_000
MOST_NESTING = 40
MOST_VERTICES = 5_000_000
MOST_STREETS = 150_000
MOST_KM2 = 8_000  # of a download: just above the largest circle that a scenario may ask for
MOST_RADIUS_KM = 50
MOST_SPAN_KM = 500  # of a city's street file, corner to corner

_JSON_STRING = re.compile(r'"[^"\\]*+(?:\\.[^"\\]*+)*+"?', re.DOTALL)


def check_size(size: int, name: str, most: int = MOST_FILE_BYTES) -> None:
    if size > most:
        raise InputError(f"{name} is larger than {most // MB:,} MB. Check that it is the right file.")


def check_count(count: int, most: int, things: str, name: str) -> None:
    """Refuse the file `name` if it has more than `most` of `things`, such as rows."""
    if count > most:
        raise InputError(
            f"{name} has more than {most:,} {things}, the most that is read. Cut it down to what is needed."
        )


def check_unpacked(unpacked: int, packed: int, name: str, most: int = MOST_UNPACKED_BYTES) -> None:
    """Refuse a compressed file that unpacks to too much, or to too many times its size."""
    if unpacked > most:
        raise InputError(f"{name} unpacks to more than {most // MB:,} MB. Cut it down to the town first.")
    if unpacked > max(SMALL_BYTES, MOST_PACKING * packed):
        raise InputError(
            f"{name} unpacks to more than {MOST_PACKING} times its size, as no real data does. "
            "Check that it is the right file."
        )


def too_deep_error(name: str) -> InputError:
    return InputError(f"{name} is nested more than {MOST_NESTING} levels deep. Export it again.")


def check_json_nesting(text: str, name: str) -> None:
    """Refuse deep nesting before the parser recurses into it."""
    import numpy as np

    codes = np.frombuffer(re.sub(r"[^\[\]{}]+", "", _JSON_STRING.sub("", text)).encode(), np.uint8)
    steps = np.where((codes == ord("[")) | (codes == ord("{")), np.int8(1), np.int8(-1))
    if len(steps) and steps.cumsum(dtype=np.int32).max() > MOST_NESTING:
        raise too_deep_error(name)


def read_bytes(path: Path, most: int = MOST_FILE_BYTES) -> bytes:
    """The file's content. One that is missing, unreadable or larger than `most` is an InputError."""
    try:
        check_size(path.stat().st_size, str(path), most)
        with path.open("rb") as file:
            data = file.read(most + 1)
    except FileNotFoundError:
        raise InputError(f"There is no file {path}. Check its name and folder.") from None
    except OSError as error:
        cause = "it is a folder" if path.is_dir() else error.strerror
        raise InputError(f"Cannot read {path}: {cause}.") from None
    check_size(len(data), str(path), most)
    return data


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def unzip(data: bytes, name: str) -> dict[str, bytes]:
    """The archive's files, in memory. Their names are only labels: never use one as a path."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            check_count(len(members), MOST_ZIP_MEMBERS, "files in it", name)
            check_unpacked(sum(member.file_size for member in members), len(data), name)
            files = [one for one in members if not one.is_dir() and "__MACOSX" not in one.filename]
            return {member.filename: _read_member(archive, member, name) for member in files}
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, OverflowError, RuntimeError):
        raise InputError(f"{name} is damaged or cut short. Save or download it again.") from None


def _read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str) -> bytes:
    if member.flag_bits & 1:
        raise InputError(f"{name} is locked with a password. Save it without one.")
    # Only these two methods are unpacked a piece at a time, so only they can be held to a size.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError(f"{name} is packed in an unusual way. Pack it again as an ordinary zip file.")
    with archive.open(member) as file:
        return file.read(member.file_size + 1)
