"""Which kerbs a sweeper's table means on a map."""

from collections import defaultdict

from solver.model.errors import InputError
from solver.model.plan import Kerb
from solver.model.services import KerbSide, Sweepers
from solver.model.shapes import along, bearing, clockwise
from solver.model.streets import Street, Streets
from solver.model.validation import suggest

_BEARINGS = {"north": 0, "east": 90, "south": 180, "west": 270}


def kerbs_by_period(sweepers: Sweepers, streets: Streets) -> dict[str, set[tuple[str, Kerb]]]:
    called: dict[str, list[Street]] = defaultdict(list)
    for street in streets.streets:
        called[street.id.casefold()].append(street)
        for word in (street.name, street.kind) if street.inside else ():
            called[word.casefold()].append(street)
    found: dict[str, set[tuple[str, Kerb]]] = {period.name: set() for period in sweepers.periods}
    for row in sweepers.kerbs:
        if row.street.casefold() not in called:
            advice = suggest(row.street, sorted({street.name for street in streets.streets} - {""}))
            raise InputError(f'"{row.street}", in the period "{row.period}", is not on the map. {advice}')
        found[row.period] |= {
            (one.id, side) for one in called[row.street.casefold()] for side in sides(one, row.side)
        }
    return found


def sides(street: Street, side: KerbSide) -> tuple[Kerb, ...]:
    """A point of the compass means the kerb that faces that way more than the other does."""
    if side == "both":
        return "left", "right"
    if side == "left" or side == "right":
        return (side,)
    start, end = street.points[0], street.points[-1]
    heading = bearing(start, along(street.points) if start == end else end)
    return ("right",) if 0 <= clockwise(heading, _BEARINGS[side]) < 180 else ("left",)
