"""Kinds of content that a later Kerbline has added to a project. They are carried along untouched."""

import json
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Annotated, Any

from pydantic import PlainSerializer, PlainValidator

from solver.projects.parts import DIGEST


@dataclass(frozen=True)
class UnknownFields:
    values: dict[str, Any] = field(default_factory=dict)  # by their keys in the index
    parts: dict[str, bytes] = field(default_factory=dict)  # each that those name, as it is stored


def _read(values: dict[str, Any], info: Any) -> UnknownFields:
    parts = {}
    for digest in DIGEST.findall(json.dumps(values)):
        with suppress(FileNotFoundError, KeyError):
            parts[digest] = info.context.fetch(digest)
    return UnknownFields(values, parts)


def _write(later: UnknownFields, info: Any) -> dict[str, Any]:
    for digest, packed in later.parts.items():
        info.context.hold(digest, packed)
    return later.values


StoredUnknownFields = Annotated[UnknownFields, PlainValidator(_read), PlainSerializer(_write)]
