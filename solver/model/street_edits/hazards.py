"""Hazard notes: which streets of a map they are on, and setting them."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from solver.model.errors import InputError
from solver.model.geometry import rounded_points
from solver.model.street_edits.edits import Edits, HazardNote
from solver.model.street_edits.matching import is_unchanged
from solver.model.street_edits.matching.overlap import OverlapFinder
from solver.model.streets import Street, Streets


class Hazards(NamedTuple):
    by_street: Mapping[str, str]
    unmatched: tuple[HazardNote, ...]  # whose street is not on this map


@lru_cache(8)
def hazards(streets: Streets, edits: Edits) -> Hazards:
    """Each piece of a split street keeps the note, and a merged street has the notes of all its parts."""
    notes: dict[str, list[str]] = {}
    unmatched = []
    for row, found in located_notes(streets, edits):
        if not found:
            unmatched.append(row)
        for street in found:
            notes.setdefault(street.id, []).append(row.note)
    return Hazards({key: " / ".join(dict.fromkeys(own)) for key, own in notes.items()}, tuple(unmatched))


def set_hazards(edits: Edits, streets: Streets, notes: Mapping[str, str | None]) -> Edits:
    """`notes` is by street id. A blank one, or None, removes the street's note."""
    rows = []
    for row, found in located_notes(streets, edits):
        untouched = [street for street in found if street.id not in notes]
        rows += [row] if untouched == found else [_note_on(street, row.note) for street in untouched]
    for key, note in notes.items():
        if key not in streets.by_id:
            raise InputError(f'No street on this map has the id "{key:.60}".')
        if note and note.strip():
            rows.append(_note_on(streets.by_id[key], note))
    return edits.replace(hazards=rows)


def located_notes(streets: Streets, edits: Edits) -> Iterator[tuple[HazardNote, list[Street]]]:
    """Each note with the streets of this map that it is on."""
    overlaps = OverlapFinder(streets)
    for row in edits.hazards:
        street = streets.by_id.get(row.street)
        if street and is_unchanged(row, street):
            yield row, [street]
        else:
            yield row, [piece.street for piece in overlaps.of(row)]


def _note_on(street: Street, note: str) -> HazardNote:
    anchor = {
        "street": street.id,
        "name": street.name,
        "way": street.way,
        "line": rounded_points(street.points),
    }
    try:
        return HazardNote.from_dict({**anchor, "ends": (street.nodes[0], street.nodes[-1]), "note": note})
    except InputError as error:
        raise InputError(f"The hazard note {str(error).removeprefix('note: ')}") from None
