"""Read a table's column as numbers, times or choices. An error names the cell's row and column."""

import re
from collections.abc import Callable, Mapping
from typing import TypeVar

from solver.model.errors import InputError
from solver.model.text.clock import format_minutes, parse_minutes
from solver.readers import units
from solver.readers.columns import Field, header_key, header_words
from solver.readers.numbers import WrittenNumber, plain_number, read_number
from solver.readers.questions import NO_ANSWERS, Answers, ask
from solver.readers.table import Cell, Table, as_text

T = TypeVar("T")
#: Why a row cannot be used, by its index. A reader that is given one fills it in, and raises nothing.
Faults = dict[int, str]

#: Cells that mean "no value".
NOTHING = frozenset({"-", "\u2013", "\u2014", "n/a", "na", "null", "<null>", "none", "nan"})
YES_NO = units.by_word(
    (True, "yes y true t 1 x ja si sim oui tak wahr vrai verdadero"),
    (False, "no n false f 0 nein nee non nao nie falsch faux falso"),
)


def read_cells(
    table: Table, column: str | None, read: Callable[[Cell], T], faults: Faults | None = None
) -> list[T | None]:
    """Apply `read`, which raises InputError with the cause, to every filled cell. With no column, all are None."""
    values: list[T | None] = [None] * len(table)
    for index, cell in enumerate(table.cells(column) if column else ()):
        try:
            values[index] = None if cell is None else read(cell)
        except InputError as error:
            if faults is None:
                raise InputError(f"{table.where(index, column)}: {error}") from None
            faults.setdefault(index, f'Column "{column}": {error}')
    return values


def numbers(
    table: Table,
    column: str | None,
    wanted: Field,
    answers: Answers = NO_ANSWERS,
    faults: Faults | None = None,
) -> list[float | None]:
    """The column in the field's own unit. Asks about a decimal mark or a unit that the file leaves open."""
    if not column:
        return [None] * len(table)
    parsed = [read_number(cell) for cell in table.cells(column)]
    lacks_unit = any(number and not number.unit and number.value() for number in parsed)
    size = _size_of_column_unit(table, column, wanted, answers) if lacks_unit else 1
    named = {number.unit for number in parsed if number and number.unit}
    sizes = {"": size} | {unit: _size_of_unit(table, column, unit, wanted, answers) for unit in sorted(named)}
    mark = _decimal_mark(table, column, parsed, sizes, wanted, answers)

    def read(cell: Cell) -> float | None:
        number = read_number(cell)
        if number is None and as_text(cell).casefold() in NOTHING:
            return None
        if number is None or not sizes[number.unit]:
            raise InputError(f'"{as_text(cell):.40}" is not a number{_likely_cause(cell)}.')
        value = number.value(mark) * sizes[number.unit]
        if not wanted.least <= value <= wanted.most:
            side, bound = ("less", wanted.least) if value < wanted.least else ("more", wanted.most)
            unit = next((f" {word}" for word, size in wanted.units.items() if size == 1), "")
            raise InputError(f"{as_text(cell)} is {side} than {plain_number(bound)}{unit}.")
        return value if sizes[number.unit] == 1 else round(value, 6)

    return read_cells(table, column, read, faults)


def _likely_cause(cell: Cell) -> str:
    if isinstance(cell, str) and cell.startswith("="):
        return ". It is a formula with no result: open the file and save it again"
    return "" if isinstance(cell, str | int | float) else ". The spreadsheet has made it a date or a time"


def _unit_options(wanted: Field) -> dict[str, str]:
    return {unit: label for unit, label in units.LABELS.items() if unit in wanted.units}


def _size_of_unit(table: Table, column: str, unit: str, wanted: Field, answers: Answers) -> float:
    """The size of a unit in the field's own, or 0 if it does not measure this field."""
    key = header_key(unit)
    if key in units.TONS and "kg" in wanted.units:
        text = f'{table.name}, column "{column}": are these metric tonnes or US tons?'
        key = ask(answers, f"{wanted.key}_unit", text, {ton: units.LABELS[ton] for ton in ("t", "uston")})
    return wanted.units.get(key, 1 if unit in ("°", "%") and not wanted.units else 0)


def _size_of_column_unit(table: Table, column: str, wanted: Field, answers: Answers) -> float:
    """The size of the unit for numbers that have none: from the answers, else from the header."""
    if not wanted.units:
        return 1
    key = f"{wanted.key}_unit"
    if answers.get(key, "").casefold() in wanted.units:
        return wanted.units[answers[key].casefold()]
    bracketed = header_words(" ".join(re.findall(r"[(\[]([^()\[\]]*)", column)))
    for word in (*bracketed, *reversed(header_words(column))):
        if size := _size_of_unit(table, column, word, wanted, answers):
            return size
    if foreign := next((word for word in bracketed if word in units.ALL), None):
        raise InputError(
            f'{table.name}, column "{column}": {foreign} does not measure "{wanted.label}". '
            f"Use {', '.join(_unit_options(wanted))}."
        )
    if not wanted.ask_unit and key not in answers:
        return 1
    text = f'{table.name}, column "{column}": which unit is this in?'
    return wanted.units[ask(answers, key, text, _unit_options(wanted))]


def _decimal_mark(
    table: Table,
    column: str,
    parsed: list[WrittenNumber | None],
    sizes: Mapping[str, float],
    wanted: Field,
    answers: Answers,
) -> str:
    """Decide if 1.234 is one or a thousand: by the rest of its column, the field's range, or the other columns."""
    ambiguous = [(index, number) for index, number in enumerate(parsed) if number and number.ambiguous]
    if not ambiguous:
        return "."
    if "decimal" not in answers:
        proven = {number.mark for number in parsed if number and number.mark}
        amounts = {mark: [n.value(mark) * sizes[n.unit] for _, n in ambiguous] for mark in ".,"}
        possible = {mark for mark in ".," if all(wanted.least <= one <= wanted.most for one in amounts[mark])}
        for marks in (proven, possible, set() if proven else set(table.decimal_mark)):
            if len(marks) == 1:
                return marks.pop()
    index, number = ambiguous[0]
    typed = table.cells(column)[index]
    point, comma = (plain_number(number.value(mark)) for mark in ".,")
    return ask(
        answers,
        "decimal",
        f'{table.where(index, column)}: "{typed}" could mean {point} or {comma}. Which is it?',
        {".": f"{point} (decimal point)", ",": f"{comma} (decimal comma)"},
    )


def minutes(table: Table, column: str | None, faults: Faults | None = None) -> list[int | None]:
    """Times of day or lengths of a shift, in minutes."""
    return read_cells(table, column, _minutes, faults)


def _minutes(cell: Cell) -> int:
    # A spreadsheet keeps 7.30 as 7.3, and a time that lost its format as a share of the day.
    text = as_text(cell).replace(",", ".")
    if text in ("0.25", "0.5", "0.75"):
        readings = " or ".join(format_minutes(round(float(text) * whole)) for whole in (1440, 60))
        raise InputError(f"{text} could mean {readings}. Write one of those.")
    return parse_minutes(text + "0" if re.fullmatch(r"\d+\.[1-4]", text) else cell)


def choices(
    table: Table, column: str | None, meanings: Mapping[str, T], faults: Faults | None = None
) -> list[T | None]:
    """What each cell means, in any letter case. A message offers the first word for each meaning."""
    by_key = {choice_key(word): meaning for word, meaning in meanings.items()}
    offered = {meaning: word for word, meaning in reversed(list(meanings.items()))}

    def read(cell: Cell) -> T:
        if (key := choice_key(as_text(cell))) not in by_key:
            words = ", ".join(word for word in meanings if word in offered.values())
            raise InputError(f'"{as_text(cell):.40}" is none of: {words}.')
        return by_key[key]

    return read_cells(table, column, read, faults)


def choice_key(word: str) -> str:
    """A word without case, accents or punctuation, except that -1 stays apart from 1."""
    return f"-{header_key(word)}" if word.startswith("-") else header_key(word)
