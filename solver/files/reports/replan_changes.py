"""List what a re-plan changes as rows of text: the streets, and the shifts' hours."""

from solver.model.text.words import duration
from solver.revising.changes import CHANGE_LABELS, PlanChanges

CHANGE_HEADS = ("Name", "Street id or junction", "Change", "Before", "After")
HOURS_HEADS = ("Shift", "Before", "After", "Change")


def change_rows(changes: PlanChanges) -> list[tuple[str, ...]]:
    return [
        (one.name, str(one.place), CHANGE_LABELS[one.kind], "; ".join(one.before), "; ".join(one.after))
        for one in changes.places
    ]


def hours_rows(changes: PlanChanges) -> list[tuple[str, ...]]:
    """A row for each shift whose route is new, differs or is gone."""
    rows = []
    for title, before_s, after_s in changes.hours:
        before, after = round(before_s / 60), round(after_s / 60)
        lengths = (duration(minutes) if minutes else "No shift" for minutes in (before, after))
        rows.append((title, *lengths, f"{after - before:+,} min" if after != before else "None"))
    return rows
