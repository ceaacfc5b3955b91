"""Name shifts, streets and times of day for the driver sheets and the exports."""

from collections.abc import Callable

from solver.model.plan import Plan, Shift
from solver.model.streets import Street
from solver.model.text import naming
from solver.model.text.clock import DAY_MIN
from solver.model.text.vocabulary import HOUSEHOLDS, Vocabulary

_UNNAMED = {"service": "service road", "alley": "alley", "motorway": "motorway", "residential": "street"}
#: Control characters and non-characters, which XML or a terminal would choke on or obey.
_UNSAFE = dict.fromkeys([*range(32), *range(127, 160), 0x2028, 0x2029, 0xFFFE, 0xFFFF], " ")


def safe_text(name: str) -> str:
    """The name without the characters that some file formats cannot hold."""
    return name if name.isprintable() else name.translate(_UNSAFE).encode(errors="replace").decode().strip()


def shift_title(shift: Shift, days: int, words: Vocabulary = HOUSEHOLDS) -> str:
    """A shift's weekday, crew and round, as safe text."""
    return safe_text(naming.shift_title(shift, days, words))


def name_cells_for(plan: Plan) -> Callable[[Shift], tuple[str, ...]]:
    """A function that gives a shift's cells in the columns that `naming.name_columns` adds to the plan's tables."""
    columns = naming.name_columns(plan).values()
    return lambda shift: tuple(safe_text(name(shift)) for name in columns)


def street_name(street: Street) -> str:
    """The street's name as safe text, or else what kind of road it is."""
    if name := safe_text(street.name):
        return name
    if street.roundabout:
        return "Roundabout"
    return "Slip road" if street.kind.endswith("_link") else f"Unnamed {_UNNAMED.get(street.kind, 'road')}"


def time_of_day(seconds: int) -> str:
    """Seconds since midnight on the 24-hour clock, to the nearest minute."""
    hours, minutes = divmod((seconds + 30) // 60 % DAY_MIN, 60)
    return f"{hours:02d}:{minutes:02d}"
