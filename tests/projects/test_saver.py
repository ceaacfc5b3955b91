"""A stored project survives damage, a later Kerbline's additions, and another tab's saves."""

import gzip
import json
from dataclasses import replace

import pytest

from solver.model.errors import InputError
from solver.model.merging import Conflict
from solver.projects import ProjectSaver, export_project
from solver.projects.index import DamagedProject, ProjectTooNew
from solver.projects.parts import digest_of, pack
from solver.projects.record import TownMap
from solver.projects.saver import VERSIONS_KEPT
from solver.projects.store import StoreError
from tests import towns

NO_SUCH_PART = "0" * 64


def another_tab(saver):
    other = ProjectSaver(saver.store, saver.id)
    return other, other.load()


def part_path(saver, digest):
    return saver.store.path(saver.id) / "parts" / f"{digest}.json.gz"


def add_part(saver, value):
    line = json.dumps(value).encode()
    part_path(saver, digest_of(line)).write_bytes(pack(line))
    return digest_of(line)


def read_part(saver, digest):
    return json.loads(gzip.decompress(part_path(saver, digest).read_bytes()))


def latest_index(saver):
    return json.loads(saver.store.index_path(saver.id, saver.store.versions(saver.id)[-1]).read_bytes())


def add_version(saver, **changes):
    """Write the next version by hand, as another program would."""
    path = saver.store.index_path(saver.id, saver.store.versions(saver.id)[-1] + 1)
    path.write_text(json.dumps(latest_index(saver) | changes))
    return path


def files(saver):
    return {path: path.read_bytes() for path in saver.store.path(saver.id).rglob("*") if path.is_file()}


def save_until_the_old_versions_are_gone(saver, record):
    for number in range(VERSIONS_KEPT + 1):
        assert saver.save(replace(record, given_title=f"Title {number}"))


def with_a_new_setting(saver):
    scenario = latest_index(saver)["scenario"]
    settings = add_part(saver, read_part(saver, scenario["settings"]) | {"drones": 2})
    return {"scenario": scenario | {"settings": settings}}


@pytest.mark.parametrize(
    ("changes", "why"),
    [
        (lambda _: {"format": 2}, "in format 2"),
        (lambda _: {"needs": ["outlook"], "outlook": 1}, 'depends on "outlook"'),
        (with_a_new_setting, 'the setting "drones"'),
    ],
    ids=["format", "needed key", "setting"],
)
def test_what_needs_a_later_kerbline_is_neither_opened_nor_saved_over(saver, record, changes, why):
    add_version(saver, **changes(saver))
    before, mine = files(saver), replace(record, given_title="Mine")
    with pytest.raises(ProjectTooNew, match=why):
        another_tab(saver)
    with pytest.raises(Conflict):
        saver.save(mine)
    with pytest.raises(Conflict, match="later Kerbline"):
        saver.catch_up(lambda: mine)
    assert files(saver) == before


def test_an_unknown_key_and_its_part_outlast_saves_a_branch_and_an_export(saver):
    outlook = {"table": add_part(saver, [2030, 2040]), "checksum": NO_SUCH_PART}
    add_version(saver, outlook=outlook)
    tab, opened = another_tab(saver)
    assert not opened.losses
    save_until_the_old_versions_are_gone(tab, opened.record)
    tab.branch("Other")
    tab.save(opened.record)
    assert tab.id != saver.id
    for one in (saver, tab):
        assert (latest_index(one)["outlook"], read_part(one, outlook["table"])) == (outlook, [2030, 2040])
    assert b"[2030, 2040]" in gzip.decompress(export_project(opened.record, "Town")).splitlines()


@pytest.mark.parametrize(
    "damage",
    [{"kerbline": "sweep"}, {"format": "1"}, {"format": 0}, {"needs": "all"}, {"town": None}],
    ids=str,
)
def test_a_damaged_latest_index_gives_way_to_the_one_before(saver, record, damage):
    add_version(saver, given_title="Lost", **damage)
    _, opened = another_tab(saver)
    assert (opened.record.scenario, opened.record.given_title) == (record.scenario, "")
    assert opened.losses == ("The latest version cannot be read, so this is the one before it.",)


def test_a_damaged_index_and_its_parts_are_never_cleared_away(saver):
    only_there, unused = add_part(saver, "a day's work"), add_part(saver, "named nowhere")
    path = add_version(saver, today=only_there)
    cut_short = path.read_bytes()[:-1]
    path.write_bytes(cut_short)
    tab, opened = another_tab(saver)
    save_until_the_old_versions_are_gone(tab, opened.record)
    assert not path.exists() and not part_path(saver, unused).exists()
    assert path.with_name("damaged-2.json").read_bytes() == cut_short
    assert read_part(saver, only_there) == "a day's work"
    assert not another_tab(saver)[1].losses


def test_a_project_that_has_lost_its_set_up_is_refused_with_the_reason(saver):
    part_path(saver, latest_index(saver)["scenario"]["settings"]).unlink()
    with pytest.raises(DamagedProject, match="because of its set-up: it is missing") as refusal:
        another_tab(saver)
    assert not refusal.value.has_sound_set_up


@pytest.mark.parametrize("damage", [{"speed_kmh": 0}, {"metres": -1}, {"homes_left": -1}], ids=str)
def test_a_project_with_an_impossible_street_is_refused_and_its_set_up_called_sound(store, record, damage):
    streets = record.town.streets
    streets = replace(streets, streets=(replace(streets.streets[0], **damage), *streets.streets[1:]))
    saver = ProjectSaver(store)
    saver.save(replace(record, town=TownMap("Town", streets)))
    add_version(saver).write_text("{")
    with pytest.raises(DamagedProject, match="its streets cannot be read") as refusal:
        another_tab(saver)
    assert refusal.value.has_sound_set_up


def test_an_index_that_the_disk_will_not_give_is_not_taken_for_damage(saver):
    saver.store.index_path(saver.id, 2).mkdir()
    with pytest.raises(StoreError, match='"Town" cannot be read'):
        another_tab(saver)


def test_a_project_that_was_erased_says_so(store):
    with pytest.raises(InputError, match="no longer there"):
        ProjectSaver(store, "0" * 16).load()


def test_opening_starts_again_when_another_tab_clears_away_what_was_being_read(saver, record, monkeypatch):
    entry, interruptions = saver.store.entry, [save_until_the_old_versions_are_gone]

    def interrupted(project):
        if interruptions:
            interruptions.pop()(saver, record)
        return entry(project)

    monkeypatch.setattr(saver.store, "entry", interrupted)
    tab, opened = another_tab(saver)
    assert (opened.record.given_title, opened.losses, tab.is_behind) == (f"Title {VERSIONS_KEPT}", (), False)


def test_a_tab_that_only_changes_its_view_does_not_overwrite_another_tabs_work(saver, record):
    tab, opened = another_tab(saver)
    tab.save(replace(opened.record, given_title="Theirs"))
    assert not saver.save(replace(record, choices={"units": "US"}))
    assert another_tab(saver)[1].record.given_title == "Theirs"


def test_a_version_with_losses_is_not_merged_in(saver, record):
    add_version(saver, result={"plan": NO_SUCH_PART})
    with pytest.raises(Conflict, match="cannot all be read"):
        saver.catch_up(lambda: record)


def test_a_deleted_project_is_neither_saved_to_nor_merged_with(saver, record):
    saver.store.delete(saver.id)
    before, mine = files(saver), replace(record, given_title="Mine")
    for attempt in (lambda: saver.save(mine), lambda: saver.catch_up(lambda: mine)):
        with pytest.raises(Conflict, match="deleted"):
            attempt()
    assert files(saver) == before


def test_new_streets_from_another_tab_are_taken_in_only_if_nothing_has_changed_here(saver, record):
    tab, opened = another_tab(saver)
    tab.save(replace(opened.record, town=TownMap("Other", towns.town(*towns.grid(3, 2, homes=5)))))
    with pytest.raises(Conflict, match="streets have been changed"):
        saver.catch_up(lambda: replace(record, scenario=towns.scenario(days=3)))
    assert saver.catch_up(lambda: record)["town"].name == "Other"
