"""The brief's table of the inputs in which its options differ."""

from collections.abc import Iterator
from typing import NamedTuple

from solver.files.brief.content import Brief, BriefOption
from solver.files.pdf.document import PrintedTable
from solver.model.descriptions import describe
from solver.model.scenario import Scenario
from solver.model.text import words
from solver.studies.differences import NOT_USED, compared_inputs, set_up_differences

HEADING = "What differs between the options"
SHIFT_LIMIT = describe(Scenario)["shift"].label
_ASSUMED = " *"
_MOST_NAMES = 3


class Contrast(NamedTuple):
    """A table with a row for each input and a column for each group of like options, and the note beneath it."""

    table: PrintedTable
    note: str


def contrast(brief: Brief) -> Contrast | None:
    """What differs between the options. None if they differ in nothing but the shift limit that their names give."""
    columns = [set_up | priced for set_up, priced in zip(_set_ups(brief), _priced_inputs(brief), strict=True)]
    cells = {label: [column.get(label, NOT_USED) for column in columns] for label in _labels(columns)}
    labels = [label for label, row in cells.items() if len({cell.removesuffix(_ASSUMED) for cell in row}) > 1]
    if brief.is_named_by_shift:
        labels = [label for label in labels if label != SHIFT_LIMIT]
    if not labels:
        return None
    alike: dict[tuple[str, ...], list[BriefOption]] = {}
    for entry, column in zip(brief.entries, columns, strict=True):
        alike.setdefault(tuple(column.get(label, NOT_USED) for label in labels), []).append(entry)

    heads, notes = [], ["In every other input the options are alike."]
    for group in alike.values():
        names = [entry.name for entry in group]
        if len(names) <= _MOST_NAMES:
            heads.append(words.capitalised(words.listed(names)))
        elif shared := _shared_words([entry for entry in group if entry is not brief.baseline]):
            also = f", and {brief.baseline.name}" if brief.baseline and brief.baseline in group else ""
            heads.append(f"All {shared}{also}")
        else:
            heads.append(f"{group[0].label} and {words.count(len(names) - 1, 'other')}")
            notes.append(f"{group[0].label} stands for {words.listed(names[1:])} too.")
    if any(value.endswith(_ASSUMED) for values in alike for value in values):
        notes.insert(0, "* Assumed: an estimate, to be checked.")
    return Contrast(PrintedTable(("Input", *heads), tuple(zip(labels, *alike, strict=True))), " ".join(notes))


def _shared_words(entries: list[BriefOption]) -> str:
    """What all their names add to the shift limit, such as "with a payload of 9,000 kg", if it is the same."""
    endings = {entry.name.partition(words.duration(entry.option.shift_min))[2].strip() for entry in entries}
    return endings.pop() if len(endings) == 1 else ""


def _labels(columns: list[dict[str, str]]) -> list[str]:
    """Every label, once. One that only some options have follows the one before it in their own list."""
    labels: list[str] = []
    for column in columns:
        place = 0
        for label in column:
            if label not in labels:
                labels.insert(place, label)
            place = labels.index(label) + 1
    return labels


def _set_ups(brief: Brief) -> list[dict[str, str]]:
    """For each option, its value of every setting in which any of them differs from the featured one."""
    featured: dict[str, str] = {}
    own: list[dict[str, str]] = []
    for entry in brief.entries:
        own.append({})
        for label, before, after in set_up_differences(brief.featured.option.scenario, entry.option.scenario):
            if label in own[-1]:  # several landfills or truck types were added or removed
                label = words.free_name(label, list(own[-1]))
            featured.setdefault(label, before)
            own[-1][label] = after
    return [featured | values for values in own]


def _priced_inputs(brief: Brief) -> list[dict[str, str]]:
    """Each option's prices by label. Where each drives one truck type, the types share rows, whatever their names."""
    used = [{part.name for part in entry.option.cost.classes} for entry in brief.entries]
    share_rows = all(len(names) == 1 for names in used) and len(set().union(*used)) > 1
    return [dict(_priced(entry, names, share_rows)) for entry, names in zip(brief.entries, used, strict=True)]


def _priced(entry: BriefOption, used: set[str], share_rows: bool) -> Iterator[tuple[str, str]]:
    for item in compared_inputs(entry.option.scenario):
        is_of_a_truck = item.path[0] == "vehicle_classes"
        if item.value is None or (is_of_a_truck and item.group not in used):
            continue
        owner = "Truck" if is_of_a_truck and share_rows else item.group
        label = f"{owner}: {item.label.lower()}" if len(item.path) > 2 else item.label
        is_estimate = item.basis == "assumed" and item.path[0] != "reserve" and item.kind != "choice"
        yield label, item.shown + (_ASSUMED if is_estimate else "")
