"""Name each container of an imported list, so that it can be found in the list and in the street."""

import re
from collections import Counter
from collections.abc import Sequence

from solver.model.streets import LatLon, Streets
from solver.readers.table import Table
from solver.streets.lookup.by_position import street_finder

_LONGEST = 80


def container_names(
    table: Table,
    labels: Sequence[str],
    addresses: Sequence[str],
    points: Sequence[LatLon | None],
    streets: Streets | None,
) -> list[str]:
    """For each row: its own name if no other row has it, else its address, else its row's number and its street."""
    named = streets and Streets(tuple(street for street in streets.streets if street.name))
    label_uses, address_uses = Counter(labels), Counter(addresses)
    names = []
    for row, label, address, point in zip(table.numbers, labels, addresses, points, strict=True):
        is_own = bool(label) and label_uses[label] == 1
        is_a_word = not re.fullmatch(r"[\d ./-]*", label)
        if is_own and is_a_word:
            names.append(label[:_LONGEST])
            continue
        kind = label[:_LONGEST] if is_a_word else "Container"
        if not is_own and address_uses[address] == 1 and address:
            names.append(f"{kind} at {address[:_LONGEST]}" if is_a_word else address[:_LONGEST])
            continue
        where = address[:_LONGEST]
        if not where and point and named and named.streets:
            where = named.by_id[str(street_finder(named).street_at(point))].name[:_LONGEST]
        name = f"{kind} {label[:20] if is_own else row}"
        names.append(f"{name} by {where}" if where else name)
    return names
