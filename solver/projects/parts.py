"""Store the big, unchanging values of a project as parts: compressed JSON, named by the SHA-256 of its text."""

import gzip
import hashlib
import re
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import PurePath
from typing import Any

from pydantic import BaseModel, ConfigDict, TypeAdapter, ValidationError
from pydantic_core import CoreSchema, core_schema, from_json

from solver.model.scenario import Scenario
from solver.model.street_edits.edits import Edits
from solver.model.streets import Streets
from solver.readers.limits import MOST_UNPACKED_BYTES
from solver.streets.roundabouts import with_roundabouts

DIGEST = re.compile(r"[0-9a-f]{64}")
_UNKNOWN_KEY = re.compile(r'unknown key ("[^"]{0,60}")')


class UnknownSetting(Exception):
    """A part is sound, but a later Kerbline wrote it. This is no ValueError, which would count as damage."""


def pack(line: bytes) -> bytes:
    """Compress one line. Packed lines that are joined make one gzip file."""
    return gzip.compress(line + b"\n", compresslevel=3, mtime=0)


def unpack(packed: bytes, most: int = MOST_UNPACKED_BYTES) -> bytes:
    """Decompress a packed line, up to `most` + 1 bytes. Raises ValueError if it is damaged."""
    inflater = zlib.decompressobj(wbits=31)
    try:
        text = inflater.decompress(packed, most + 1)
    except zlib.error:
        raise ValueError("it is damaged") from None
    if not inflater.eof and len(text) <= most:
        raise ValueError("it is cut short")
    return text


def digest_of(line: bytes) -> str:
    return hashlib.sha256(line).hexdigest()


def encode_part(kind: type, value: Any) -> bytes:
    """The JSON of a value of this type, under its stored keys."""
    return _adapter(kind).dump_json([value], by_alias=True)[1:-1]


def decode_part(kind: type, line: bytes) -> Any:
    """The reverse of `encode_part`. Raises ValueError."""
    (value,) = _adapter(kind).validate_json(b"[%b]" % line)
    return with_roundabouts(value) if kind is Streets else value


class PartCache:
    """Remembers which object is which part, so that one that has been written or read costs nothing again."""

    def __init__(self) -> None:
        self.packed: dict[str, bytes] = {}  # every part in use: its file may be cleared away from elsewhere
        self.unwritten: set[str] = set()  # those that were made here and have not been written yet
        #: From a digest to that part as it is stored. Raises FileNotFoundError or KeyError if it is missing.
        self.fetch: Callable[[str], bytes] = self.packed.__getitem__
        self._digests: dict[int, tuple[Any, str]] = {}  # by the object's id, which holding it keeps unique
        #: By type and digest. A scenario's digest leaves out its edits, so theirs stands in for its type.
        self._objects: dict[tuple[object, str], Any] = {}
        self._checked: dict[tuple[int, ...], tuple[Any, Any]] = {}  # see `once`
        self._used: set[int] = set()  # the ids of what has been put since `reset_usage`

    def put(self, kind: type, value: Any) -> str:
        """Make the value a part, and return its digest."""
        return self._put(kind, value, lambda: encode_part(kind, value))

    def get(self, kind: type, digest: object) -> Any:
        """The part's value: the same object every time. Raises ValueError if it is missing or damaged."""
        return self._get(kind, digest, lambda line: decode_part(kind, line))

    def put_scenario(self, scenario: Scenario) -> dict[str, str]:
        """A scenario is two parts, so that the plans of a sweep share the one that holds its edits."""
        edits = self.put(Edits, scenario.edits)
        return {"settings": self._put(edits, scenario, lambda: settings_text(scenario)), "edits": edits}

    def get_scenario(self, given: object) -> Scenario:
        if not isinstance(given, dict):
            raise ValueError("it is damaged")
        edits = self.get(Edits, given.get("edits"))

        def parse(line: bytes) -> Scenario:
            return Scenario.model_validate({**from_json(line), "edits": edits})

        return self._get(given["edits"], given.get("settings"), parse)

    def put_unknown(self, digest: str, packed: bytes) -> None:
        """Keep a part that a later Kerbline wrote, without reading it."""
        self.packed.setdefault(digest, packed)
        self._digests[id(packed)] = packed, digest
        self._used.add(id(packed))

    def once(self, check: Callable[..., Any], *parts: object) -> Any:
        """`check(*parts)`, worked out once for these very objects."""
        key = tuple(map(id, parts))
        if key not in self._checked:
            self._checked[key] = check(*parts), parts
        return self._checked[key][0]

    def reset_usage(self) -> None:
        self._used = set()

    def drop_unused(self) -> None:
        """Forget every part that has not been put since `reset_usage`."""
        self._digests = {key: known for key, known in self._digests.items() if key in self._used}
        self._objects = {key: value for key, value in self._objects.items() if id(value) in self._used}
        self._checked = {key: outcome for key, outcome in self._checked.items() if self._used.issuperset(key)}
        wanted = {digest for _, digest in self._digests.values()}
        for digest in self.packed.keys() - wanted:
            del self.packed[digest]
        self.unwritten &= wanted

    def _put(self, kind: object, value: Any, write: Callable[[], bytes]) -> str:
        if id(value) not in self._digests:
            line = write()
            digest = digest_of(line)
            if digest not in self.packed:
                self.packed[digest] = pack(line)
                self.unwritten.add(digest)
            self._digests[id(value)] = value, digest
        digest = self._digests[id(value)][1]
        self._objects[kind, digest] = value
        self._used.add(id(value))
        return digest

    def _get(self, kind: object, digest: object, parse: Callable[[bytes], Any]) -> Any:
        if not (isinstance(digest, str) and DIGEST.fullmatch(digest)):
            raise ValueError("it is damaged")
        if (kind, digest) not in self._objects:
            try:
                packed = self.fetch(digest)
            except (FileNotFoundError, KeyError):
                raise ValueError("it is missing") from None
            line = unpack(packed).removesuffix(b"\n")
            if digest_of(line) != digest:
                raise ValueError("it is damaged")
            value = _parsed(line, parse)
            if isinstance(value, Scenario) and _file_keys(value):
                raise ValueError("it names a file, which a project never does")
            self.packed[digest] = packed
            self._digests[id(value)] = value, digest
            self._objects[kind, digest] = value
        return self._objects[kind, digest]


@dataclass(frozen=True)
class StoredAsPart:
    """Marks a field that the index gives as a digest. Reading and writing it takes `PartCache` as the context."""

    def __get_pydantic_core_schema__(self, kind: type, _: object) -> CoreSchema:
        def read(given: Any, info: Any) -> Any:
            return info.context.get_scenario(given) if kind is Scenario else info.context.get(kind, given)

        def write(value: Any, info: Any) -> Any:
            if value is None:
                return None
            return info.context.put_scenario(value) if kind is Scenario else info.context.put(kind, value)

        return core_schema.with_info_plain_validator_function(
            read, serialization=core_schema.plain_serializer_function_ser_schema(write, info_arg=True)
        )


def _parsed(line: bytes, parse: Callable[[bytes], Any]) -> Any:
    try:
        return parse(line)
    except (ValueError, TypeError) as error:
        for detail in error.errors(include_input=False) if isinstance(error, ValidationError) else ():
            if found := _UNKNOWN_KEY.search(detail["msg"]):
                raise UnknownSetting(found[1]) from None
        raise ValueError("it is damaged") from None


def settings_text(scenario: Scenario) -> bytes:
    """A scenario's JSON as a project stores it: without its edits, and without the files that it was read from."""
    return scenario.model_dump_json(exclude={"edits", *_file_keys(scenario)}).encode()


def _file_keys(scenario: Scenario) -> list[str]:
    """The scenario's keys that name a file, at any depth. What was read from those is stored instead."""

    def names_a_file(value: Any) -> bool:
        if isinstance(value, BaseModel):
            return any(names_a_file(inner) for _, inner in value)
        return isinstance(value, PurePath) or (isinstance(value, tuple) and any(map(names_a_file, value)))

    return [key for key, value in scenario if key != "edits" and names_a_file(value)]


@cache
def _adapter(kind: type) -> TypeAdapter[list[Any]]:
    """Adapts a list of the type, because pydantic takes no config for a bare dataclass. JSON has no infinity."""
    return TypeAdapter(list[kind], config=ConfigDict(ser_json_inf_nan="strings"))  # type: ignore[valid-type]
