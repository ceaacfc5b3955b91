"""Undo and redo take back one's own step, and never another tab's work."""

import pytest

from pages.session.autosave import Autosave
from pages.session.history import History, UndoStep, replayed
from solver.model.merging import Conflict
from solver.projects import ProjectStore


@pytest.mark.parametrize(
    ("after", "before", "now", "undone"),
    [
        (("a", "mine"), ("a",), ("a", "mine", "theirs"), ("a", "theirs")),
        ((), ("a",), ("theirs",), ("theirs", "a")),
        ((), ("a",), ("a", "theirs"), ("a", "theirs")),
        ({"mine": 1}, {}, {"mine": 1, "theirs": 2}, {"theirs": 2}),
        ({"a": 2, "b": 1}, {"a": 1, "b": 1}, {"a": 2, "b": 5}, {"a": 1, "b": 5}),
        ({"b": 1}, {"a": 1, "b": 1}, {}, {"a": 1}),
    ],
    ids=["added row", "removed row", "row that is back", "added key", "changed key", "removed key"],
)
def test_undoing_keeps_what_another_tab_has_done_to_other_rows_and_keys(after, before, now, undone):
    assert replayed(after, before, now) == undone


@pytest.mark.parametrize(
    ("after", "before", "now"),
    [("mine", "old", "theirs"), (("mine",), (), ("renamed",)), ({"a": 2}, {"a": 1}, {"a": 3})],
    ids=["value", "row", "key"],
)
def test_a_step_whose_value_another_tab_has_changed_is_refused(after, before, now):
    with pytest.raises(Conflict):
        replayed(after, before, now)


def test_undo_reaches_back_100_steps():
    history = History()
    for number in range(101):
        history.record(UndoStep("days", {"days": number}, {"days": number + 1}))
    assert [step.before["days"] for step in history.done] == list(range(1, 101))


def test_redo_keeps_what_another_tab_has_saved_since_the_undo(project, tmp_path):
    here, there = Autosave(ProjectStore(tmp_path)), Autosave(ProjectStore(tmp_path))
    here.save(project)
    project.enter(("days",), 2, "Days")
    project.undo()
    key = here.saver(project).id
    there.open(key).enter(("shift",), "6:00", "Shift")
    here.save(project, look=True)
    project.redo()
    stored = there.open(key).scenario
    assert (stored.days, stored.shift, len(here.store.entries())) == (2, "6:00", 1)
