"""Read numbers that are typed into fields and tables, by the same rules as numbers in files."""

from collections.abc import Callable

from solver.model.errors import InputError
from solver.model.units import Unit
from solver.readers import units
from solver.readers.columns import header_key
from solver.readers.numbers import WrittenNumber, plain_number, read_number

#: The two readings of "1.200" differ a thousandfold, so at most one is within this factor of a usual figure.
_NEAR = 20
_CURRENCY_SIGNS = "€£$¥"


def as_text(value: float | None, unit: Unit | None = None, decimals: int = 6) -> str:
    """A scenario's value as its field shows it."""
    if value is None:
        return ""
    rounded = round(unit.of(value) if unit else value, decimals)
    return plain_number(rounded + 0.0)  # adding 0.0 turns -0.0 into 0.0


def read(
    typed: str,
    unit: Unit | None = None,
    *,
    usual: float | None = None,
    is_possible: Callable[[float], bool] = lambda _: True,
) -> float | None:
    """What was typed into a field that shows `unit`, in the scenario's unit; None for a blank.

    "1.200" and "1,200" can be read in two ways. The one that is possible is taken, or else the one near
    `usual`. An InputError says that neither settles it, or that this is no number.
    """
    if not typed.strip():
        return None
    values = list(readings(typed, unit).values())
    if len(values) > 1:
        values = [value for value in values if is_possible(value)] or values[-1:]
    if len(values) > 1 and usual:
        values = [value for value in values if 1 / _NEAR < abs(value / usual) < _NEAR] or values
    if len(values) > 1:
        smaller, larger = readings(typed, unit)
        raise InputError(f'"{typed.strip()}" could mean {smaller} or {larger}. Write one of those.')
    return values[0]


def readings(typed: str, unit: Unit | None = None) -> dict[str, float]:
    """Each value that the text can mean, smallest first, under a spelling that can mean nothing else."""
    number = read_number(typed.strip().strip(_CURRENCY_SIGNS))
    if number is None:
        raise InputError(f'"{typed.strip():.40}" is not a number.')
    size = _size(number, unit)
    found = sorted({value for value in (number.point, number.comma) if value is not None}, key=abs)
    return {f"{_unmistakable(value)} {number.unit}".strip(): value * size for value in found}


def _unmistakable(value: float) -> str:
    number = read_number(plain_number(value))
    return f"{plain_number(value)}0" if number and number.ambiguous else plain_number(value)


def _size(number: WrittenNumber, unit: Unit | None) -> float:
    """The size, in the scenario's unit, of the unit typed after the number, or else of the field's own."""
    size, symbol = (unit.size, unit.symbol) if unit else (1.0, "")
    given, own = header_key(number.unit), header_key(symbol)
    if not number.unit or (number.unit == "°" and (not symbol or symbol.startswith("degrees"))):
        return size
    if number.unit in (symbol.lower(), *symbol.lower().split()[:1]):
        return size
    if given in units.TONS and own in ("t", "ustons"):
        return size
    if given in (sizes := units.sizes_in(own)):
        return size * sizes[given]
    wanted = f"This field is in {symbol}" if symbol else "This field takes no unit"
    raise InputError(f'{wanted}, so leave out "{number.unit}".')
