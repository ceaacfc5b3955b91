"""TOML as people type it: keys in any case, bare times and text, decimal commas, and units after numbers."""

import re
import tomllib
import types
import typing
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, Literal, Self

from pydantic.fields import FieldInfo

from solver.model.errors import InputError
from solver.model.validation import Settings
from solver.readers import units
from solver.readers.columns import header_key
from solver.readers.limits import MOST_NESTING, too_deep_error
from solver.readers.numbers import plain_number, read_number

_CURLY = re.compile(
    '(?<==)([ \t]*)[\u201c\u201d\u201e\u2018]([^\n"]*?)[\u201c\u201d\u2019](?=[ \t]*([,;}#\n]|$))'
)
#: What is left alone, then a semicolon, then a value with no quotes or brackets.
_PIECES = re.compile(
    r"""(?P<kept>#[^\n]*|\"\"\"(?s:.)*?\"\"\"|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')|(?P<semicolon>;)"""
    r"""|=[ \t]*+(?P<bare>[^\s"'\[{#](?:(?![,;][ \t]*+[\w-]++[ \t]*+=)[^\n#}=;])*+)"""
)
_HINTS = (
    (r"[\u201c\u201d\u201e\u2018\u2019]", 'Use straight quotes ("), not curly ones.'),
    (r"[\u200b\u202f\u3000]", "The line holds an unusual space. Type it again."),
    (r'"[^"]*\\', "Write a path with / instead of \\, or put it in 'single quotes'."),
)
#: Amounts so large that three decimals would be absurd.
_LARGE = ("payload_kg", "total_kg", "price", "upkeep_per_year", "shift_cost", "households")
_UNITS = {
    "kg": units.KG,
    "t": units.TONNES,
    "m": units.METRES,
    "km": units.KM,
    "kmh": units.KMH,
    "min": units.MINUTES,
    "minutes": units.MINUTES,
    "s": units.SECONDS,
}


class _AsTyped(float):
    """A number that keeps its spelling, or `shift = 7.30` would silently become 7.3 hours."""

    text: str

    def __new__(cls, text: str) -> Self:
        number = super().__new__(cls, text)
        number.text = text
        return number

    def __str__(self) -> str:
        return self.text


def parse_toml(text: str, name: str) -> dict[str, Any]:
    """Valid TOML is read as it stands. Otherwise bare values are put in quotes, for `as_meant` to read."""
    # A name pasted from a web page may hold no-break spaces, and would then pick no street.
    text = text.replace("\u00a0", " ")
    for mend in (str, lambda typed: _PIECES.sub(_quoted, _CURLY.sub(r'\1"\2"', typed))):
        try:
            data = tomllib.loads(mend(text), parse_float=_AsTyped)
        except tomllib.TOMLDecodeError as error:
            cause, _, place = str(error).rpartition(" (at ")
        except (ValueError, RecursionError):
            raise InputError(
                f"{name} holds a number too long, or lists too deep, to be a scenario."
            ) from None
        else:
            if _depth(data) > MOST_NESTING:
                raise too_deep_error(name)
            return data
    lines = text.rstrip("\n").split("\n")
    found = re.search(r"line (\d+)", place)
    number = min(int(found[1]), len(lines)) if found else len(lines)
    line = lines[number - 1].strip()[:120]
    if cause.startswith(("Cannot overwrite", "Cannot declare")):
        hint = "Give each key once, and start each landfill or vehicle class with [[double brackets]]."
    else:
        hint = next((hint for pattern, hint in _HINTS if re.search(pattern, line)), "Write key = value.")
    raise InputError(f"{name}, line {number}: {cause}. {hint}\n    {line}")


def _quoted(piece: re.Match[str]) -> str:
    if piece["kept"]:
        return piece["kept"]
    if piece["semicolon"]:
        return "," * (not re.compile(r"[ \t]*([#}\n]|$)").match(piece.string, piece.end()))
    bare = piece["bare"].rstrip(", \t")
    return f"= {bare} " if _is_value(bare) else '= "{}" '.format(re.sub(r'(["\\])', r"\\\1", bare))


@lru_cache(maxsize=4096)
def _is_value(text: str) -> bool:
    try:
        return bool(tomllib.loads(f"key = {text}"))
    except ValueError:
        return False


def _depth(data: Any) -> int:
    level, depth = [data], 0
    while level and depth <= MOST_NESTING:
        inner = (one.values() if isinstance(one, dict) else one for one in level)
        level, depth = [item for items in inner for item in items if isinstance(item, dict | list)], depth + 1
    return depth


def as_meant(data: Any, model: type[Settings]) -> Any:
    """With the model's spelling of each key and choice, and numbers for what is typed as one."""
    if isinstance(data, list):
        return [as_meant(row, model) for row in data]
    if not isinstance(data, Mapping):
        return data
    meant, known = {}, model.known_fields()
    for typed, value in data.items():
        key = _keys(model).get(_folded(typed), typed)
        if key in meant:
            raise InputError(f'"{key}" is given twice, in two spellings.')
        meant[key] = _value(key, value, known[key]) if key in known else value
    return meant


@lru_cache
def _keys(model: type[Settings]) -> dict[str, str]:
    return {_folded(key): key for key in model.known_fields()}


def _folded(key: str) -> str:
    return re.sub(r"[\s-]+", "_", key.strip().casefold())


@lru_cache
def _kinds(annotation: Any) -> tuple[Any, ...]:
    """The plain types, and the words of any choice, inside a union, a tuple or an annotation."""
    origin, parts = typing.get_origin(annotation), typing.get_args(annotation)
    if origin is Literal:
        return parts
    if origin is typing.Annotated:
        return _kinds(parts[0])
    if origin in (typing.Union, types.UnionType, tuple):
        return tuple(kind for part in parts for kind in _kinds(part))
    return (annotation,)


def _value(key: str, value: Any, field: FieldInfo) -> Any:
    kinds = _kinds(typing.cast(Any, field.annotation))
    for kind in kinds:
        if isinstance(kind, type) and issubclass(kind, Settings):
            return as_meant(value, kind)
        if (
            isinstance(kind, str)
            and isinstance(value, str)
            and kind.isidentifier()
            and header_key(kind) == header_key(value)
        ):
            return kind
    if isinstance(value, _AsTyped) and key in _LARGE and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", value.text):
        raise InputError(
            f"{key} = {value} could mean {value.text.replace('.', '')} or {float(value):g}. Write it as a whole number."
        )
    return _number(key, value, field) if isinstance(value, str) and {int, float} & {*kinds} else value


def _number(key: str, typed: str, field: FieldInfo) -> Any:
    if not (number := read_number(typed)):
        return typed
    measured = key.partition("_per_")[0].split("_")
    sizes = {"": 1, "%": 1} | dict(next((_UNITS[word] for word in measured if word in _UNITS), {}))
    if not (size := sizes.get(number.unit if number.unit in sizes else header_key(number.unit) or "?")):
        raise InputError(f'{key} = {typed}: "{number.unit}" is not a unit for this. Write the number alone.')
    readings = {round(number.value(mark) * size, 9) for mark in ".,"}
    # "2.550" in quotes has always been read with a decimal point.
    if len(readings) > 1 and "," not in typed and key not in _LARGE:
        readings = {round(number.value(".") * size, 9)}
    most = next((rule.le for rule in field.metadata if hasattr(rule, "le")), float("inf"))
    possible = {one for one in readings if abs(one) <= most} or {min(readings)}
    if len(possible) > 1 and key in _LARGE and size == 1:
        possible = {max(possible)}
    if len(possible) > 1:
        raise InputError(
            f"{key} = {typed} could mean {' or '.join(map(plain_number, sorted(possible)))}. Write one of those."
        )
    return possible.pop()
