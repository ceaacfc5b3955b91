"""Set the hazard notes for crews, and find the streets of a map that they are on."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from solver.model.errors import InputError
from solver.model.street_edits.edits import Edits, HazardNote
from solver.model.street_edits.matching import unchanged_street
from solver.model.street_edits.matching.overlap import OverlapFinder
from solver.model.street_edits.single_edit import anchor_of, street_with_id
from solver.model.streets import Street, Streets


class Hazards(NamedTuple):
    """The hazard notes as they apply to one map."""

    by_street: Mapping[str, str]
    unmatched: tuple[HazardNote, ...]  # whose street is not on this map


@lru_cache(8)
def hazards(streets: Streets, edits: Edits) -> Hazards:
    """The notes by street. Each piece of a split street keeps its note, and a merged street has all its parts'."""
    notes: dict[str, list[str]] = {}
    unmatched = []
    for row, found in located_notes(streets, edits):
        if not found:
            unmatched.append(row)
        for street in found:
            notes.setdefault(street.id, []).append(row.note)
    return Hazards({key: " / ".join(dict.fromkeys(own)) for key, own in notes.items()}, tuple(unmatched))


def set_hazards(edits: Edits, streets: Streets, notes: Mapping[str, str | None]) -> Edits:
    """Set notes by street id. A blank one, or None, removes the street's note."""
    rows = []
    for row, found in located_notes(streets, edits):
        untouched = [street for street in found if street.id not in notes]
        rows += [row] if untouched == found else [_note_on(street, row.note) for street in untouched]
    for key, note in notes.items():
        street = street_with_id(streets, key)
        if note and note.strip():
            rows.append(_note_on(street, note))
    return edits.replace(hazards=rows)


def located_notes(streets: Streets, edits: Edits) -> Iterator[tuple[HazardNote, list[Street]]]:
    """Each note with the streets of this map that it is on."""
    overlaps = OverlapFinder(streets)
    for row in edits.hazards:
        street = unchanged_street(streets, row)
        yield row, [street] if street else [piece.street for piece in overlaps.find(row)]


def _note_on(street: Street, note: str) -> HazardNote:
    try:
        return HazardNote.from_dict({**anchor_of(street), "note": note})
    except InputError as error:
        raise InputError(f"The hazard note {str(error).removeprefix('note: ')}") from None
