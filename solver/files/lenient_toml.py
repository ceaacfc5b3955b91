"""Read TOML as people type it: keys in any case, bare times and text, decimal commas, and units after numbers."""

import re
import tomllib
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, Self

from solver.model.descriptions import Description, describe
from solver.model.errors import InputError
from solver.model.validation import Settings
from solver.readers.columns import header_key
from solver.readers.limits import MOST_NESTING, too_deep_error
from solver.readers.numbers import plain_number, read_number
from solver.readers.units import sizes_in

#: A value in curly quotes.
_CURLY = re.compile(
    '(?<==)([ \t]*)[\u201c\u201d\u201e\u2018]([^\n"]*?)[\u201c\u201d\u2019](?=[ \t]*([,;}#\n]|$))'
)
#: What is left alone, then a semicolon, then a value with no quotes or brackets.
_PIECES = re.compile(
    r"""(?P<kept>#[^\n]*|\"\"\"(?s:.)*?\"\"\"|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')|(?P<semicolon>;)"""
    r"""|=[ \t]*+(?P<bare>[^\s"'\[{#](?:(?![,;][ \t]*+[\w-]++[ \t]*+=)[^\n#}=;])*+)"""
)
_NOTHING_MORE = re.compile(r"[ \t]*([#}\n]|$)")
_HINTS = (
    (r"[\u201c\u201d\u201e\u2018\u2019]", 'Use straight quotes ("), not curly ones.'),
    (r"[\u200b\u202f\u3000]", "The line holds an unusual space. Type it again."),
    (r'"[^"]*\\', "Write a path with / instead of \\, or put it in 'single quotes'."),
)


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
        return "" if _NOTHING_MORE.match(piece.string, piece.end()) else ","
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
    """Parsed TOML with the model's spelling of each key and choice, and numbers for what is typed as one."""
    if isinstance(data, list):
        return [as_meant(row, model) for row in data]
    if not isinstance(data, Mapping):
        return data
    meant, known = {}, describe(model)
    for typed, value in data.items():
        folded = re.sub(r"[\s-]+", "_", typed.strip().casefold())
        key = folded if folded in known else typed
        if key in meant:
            raise InputError(f'"{key}" is given twice, in two spellings.')
        meant[key] = _value(value, known[key]) if key in known else value
    return meant


def _value(value: Any, described: Description) -> Any:
    if described.table:
        return as_meant(value, described.table)
    if isinstance(value, str):
        for word in described.words_allowed:
            if word.isidentifier() and header_key(word) == header_key(value):
                return word
        return _number(value, described) if described.is_number else value
    if isinstance(value, _AsTyped) and described.large and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", value.text):
        raise InputError(
            f"{described.key} = {value} could mean {value.text.replace('.', '')} or {float(value):g}. "
            "Write it as a whole number."
        )
    return value


def _number(typed: str, described: Description) -> Any:
    """The number in the input's own unit. Text that is no number is left for validation to refuse."""
    if not (number := read_number(typed)):
        return typed
    key, unit = described.key, described.unit.partition(" ")[0]  # "kg a litre" is in kg
    sizes = {"": 1, "%": 1, unit.lower(): 1, **sizes_in(unit)}
    if not (size := sizes.get(number.unit if number.unit in sizes else header_key(number.unit) or "?")):
        raise InputError(f'{key} = {typed}: "{number.unit}" is not a unit for this. Write the number alone.')
    readings = {round(number.value(mark) * size, 9) for mark in ".,"}
    # "2.550" in quotes has always been read with a decimal point.
    if len(readings) > 1 and "," not in typed and not described.large:
        readings = {round(number.value(".") * size, 9)}
    possible = {one for one in readings if abs(one) <= described.most} or {min(readings)}
    if len(possible) > 1 and described.large and size == 1:
        possible = {max(possible)}
    if len(possible) > 1:
        raise InputError(
            f"{key} = {typed} could mean {' or '.join(map(plain_number, sorted(possible)))}. Write one of those."
        )
    return possible.pop()
