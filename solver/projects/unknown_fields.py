"""Carry along, untouched, the keys and parts that a later Kerbline has added to a project."""

import json
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Annotated, Any

from pydantic import PlainSerializer, PlainValidator

from solver.projects.parts import DIGEST


@dataclass(frozen=True)
class UnknownFields:
    """The keys of an index that this Kerbline does not know, with the parts that they name."""

    values: dict[str, Any] = field(default_factory=dict)  # by their keys in the index
    parts: dict[str, bytes] = field(default_factory=dict)  # each that those name, as it is stored


def _read(values: dict[str, Any], info: Any) -> UnknownFields:
    parts = {}
    for digest in DIGEST.findall(json.dumps(values)):
        with suppress(FileNotFoundError, KeyError):
            parts[digest] = info.context.fetch(digest)
    return UnknownFields(values, parts)


def _write(unknown: UnknownFields, info: Any) -> dict[str, Any]:
    for digest, packed in unknown.parts.items():
        info.context.put_unknown(digest, packed)
    return unknown.values


StoredUnknownFields = Annotated[UnknownFields, PlainValidator(_read), PlainSerializer(_write)]
