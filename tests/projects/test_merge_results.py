"""Two tabs' plans and saved scenarios merge where both can be kept, and clash where one would be lost."""

from dataclasses import replace

import pytest

from solver.model.merging import Conflict
from solver.projects import import_project
from solver.projects.index import write_index
from solver.projects.merge import ProjectVersion, merged_fields
from solver.projects.parts import PartCache
from solver.projects.record import SavedRecord
from tests.conftest import ROOT


@pytest.fixture(scope="module")
def base():
    """A project with a plan, and that plan saved as "First"."""
    data = (ROOT / "tests" / "released" / "files" / "edits-and-locks.kerbline-project").read_bytes()
    record = import_project(data, "town")[1].record
    result = replace(record.result, revised=False, earlier=None)
    return replace(record, result=result, saved=(SavedRecord("First", result, record.scenario),))


def merged(base, mine, theirs):
    parts, records = PartCache(), (base, replace(base, **mine), replace(base, **theirs))
    return merged_fields(*(ProjectVersion(one, write_index(one, parts)) for one in records))


def replanned(result):
    return replace(result, plan=replace(result.plan, shifts=result.plan.shifts[1:]))


def test_what_each_tab_adds_to_one_plan_is_kept(base):
    mine, theirs = replace(base.result, revised=True), replace(base.result, earlier=base.result.plan)
    assert merged(base, {"result": mine}, {"result": theirs}) == {"result": replace(theirs, revised=True)}


def test_what_is_true_of_one_plan_is_not_put_on_another(base):
    with pytest.raises(Conflict, match="changed result"):
        merged(base, {"result": replace(base.result, revised=True)}, {"result": replanned(base.result)})


def test_a_saved_scenario_that_one_tab_deletes_and_the_other_renames_is_a_clash(base):
    with pytest.raises(Conflict):
        merged(base, {"saved": ()}, {"saved": (replace(base.saved[0], name="Kept"),)})


def test_a_pin_does_not_pass_to_another_plan_that_was_saved_under_the_same_name(base):
    (first,) = base.saved
    pinned, overwritten = replace(first, is_baseline=True), replace(first, result=replanned(first.result))
    with pytest.raises(Conflict, match="saved another over it"):
        merged(base, {"saved": (pinned,)}, {"saved": (overwritten,)})


@pytest.mark.parametrize(
    ("name", "is_baseline", "why"), [("Mine", False, "under one name"), ("Theirs", True, "another baseline")]
)
def test_a_merge_never_gives_two_scenarios_one_name_or_two_baselines(base, name, is_baseline, why):
    (first,) = base.saved
    mine = replace(first, name="Mine", is_baseline=is_baseline)
    theirs = replace(mine, name=name, result=replanned(first.result))
    with pytest.raises(Conflict, match=why):
        merged(base, {"saved": (first, mine)}, {"saved": (first, theirs)})
