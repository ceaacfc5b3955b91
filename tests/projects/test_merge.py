"""What two tabs make of one project is merged by row and field, and a true clash is refused."""

import random
from dataclasses import replace

import pytest

from solver.model.merging import Conflict, merge_settings
from solver.model.services import Services
from solver.model.street_edits.editing import AS_ON_THE_MAP, edit_streets
from solver.planning import Budget, plan
from solver.projects import ProjectRecord, ProjectSaver, ProjectStore
from solver.projects.record import ResultRecord, SavedRecord, TownMap
from tests import towns

STREETS = towns.town(*towns.grid(3, 2, homes=5))
BASE = towns.scenario(
    vehicle_classes=[{"name": "Big"}, {"name": "Small", "payload_kg": 2000}],
    landfills=[towns.site((200, 0), name="North"), towns.site((200, 100), name="South")],
    junctions=[towns.site((100, 0), kg=50), towns.site((100, 100), kg=50)],
)


def with_row(table, key, number, **values):
    rows = list(getattr(table, key))
    rows[number] = rows[number].replace(**values)
    return table.replace(**{key: rows})


def with_edits(scenario, changes):
    return scenario.replace(edits=edit_streets(scenario.edits, STREETS, changes))


def both_ways(base, one, other):
    merged = merge_settings(base, one, other)
    assert merge_settings(base, other, one) == merged
    return merged


def test_different_fields_of_one_truck_merge():
    merged = both_ways(
        BASE,
        with_row(BASE, "vehicle_classes", 0, payload_kg=9000, costs={"crew": 2}),
        with_row(BASE, "vehicle_classes", 0, count=4, costs={"price": 1}),
    )
    truck = merged.vehicle_classes[0]
    assert (truck.payload_kg, truck.count, truck.costs.crew, truck.costs.price) == (9000, 4, 2, 1)


@pytest.mark.parametrize(
    ("key", "values"),
    [("vehicle_classes", {"count": 3}), ("landfills", {"unload_min": 5}), ("junctions", {"kg": 70})],
)
def test_a_change_finds_its_row_when_the_other_side_removes_renames_or_moves_rows(key, values):
    first, second = getattr(BASE, key)
    changed = with_row(BASE, key, 1, **values)
    renamed = second.replace(name="Other")
    for rows in ([second], [first, renamed], [renamed], [second, first]):
        expected = [row if row is first else row.replace(**values) for row in rows]
        assert both_ways(BASE, changed, BASE.replace(**{key: rows})) == BASE.replace(**{key: expected})


def test_rows_added_on_both_sides_are_all_kept_and_one_added_on_both_is_kept_once():
    here, there, shared = (towns.site((east, 0), name="Container 3", kg=10) for east in (10, 20, 30))
    merged = merge_settings(
        BASE,
        BASE.replace(junctions=[*BASE.junctions, shared, here]),
        BASE.replace(junctions=[*BASE.junctions, shared, there]),
    )
    assert merged == BASE.replace(junctions=[*BASE.junctions, shared, here, there])


def test_what_one_side_says_of_a_truck_follows_the_name_that_the_other_gives_it():
    naming = with_edits(with_row(BASE, "landfills", 0, accepts=["Small"]), {"1-2": {"driven_by": ["Small"]}})
    merged = both_ways(BASE, naming, with_row(BASE, "vehicle_classes", 1, name="Mini"))
    assert merged.landfills[0].accepts == merged.edits.streets[0].driven_by == ("Mini",)


def test_street_edits_merge_by_street_and_field():
    base = with_edits(BASE, {"1-2": {"kg": 10}})
    merged = merge_settings(
        base,
        with_edits(base, {"1-2": AS_ON_THE_MAP, "2-3": {"closed": True}}),
        with_edits(base, {"1-2": {"width_m": 2}, "2-3": {"kg": 5}, "4-5": {"by_hand": True}}),
    )
    assert {row.street: row.changes for row in merged.edits.streets} == {
        "1-2": {"width_m": 2},
        "2-3": {"closed": True, "kg": 5},
        "4-5": {"by_hand": True},
    }


@pytest.mark.parametrize(
    "other",
    [
        with_row(BASE, "vehicle_classes", 1, count=2),
        BASE.replace(vehicle_classes=BASE.vehicle_classes[:1]),
        BASE.replace(vehicle_classes=[BASE.vehicle_classes[0], {"name": "Side", "payload_kg": 12_000}]),
        with_row(BASE, "vehicle_classes", 1, payload_kg=500),
    ],
    ids=["same field", "removed", "replaced", "invalid together"],
)
def test_a_true_clash_is_refused(other):
    with pytest.raises(Conflict):
        merge_settings(BASE, with_row(BASE, "vehicle_classes", 1, count=1, start_load_kg=1000), other)


def test_a_removal_is_taken_back_in_its_place_and_later_changes_stay():
    after = BASE.replace(landfills=BASE.landfills[1:])
    now = with_row(after, "landfills", 0, unload_min=5)
    assert merge_settings(after, now, BASE) == with_row(BASE, "landfills", 1, unload_min=5)


def test_random_changes_to_different_fields_of_containers_are_all_kept():
    chance = random.Random(1)
    sites = {east: towns.site((east, 0), kg=1, per_week=1) for east in range(8)}

    def services(rows):
        return Services.from_dict({"containers": {"sites": [rows[key] for key in sorted(rows)]}})

    for _ in range(50):
        gone = chance.sample(sorted(sites), 2)
        kept = [key for key in sites if key not in gone]
        sides, expected = [dict(sites), dict(sites)], {key: sites[key] for key in kept}
        for number, (side, field) in enumerate(zip(sides, ("kg", "per_week"), strict=True)):
            del side[gone[number]]
            side[10 + number] = expected[10 + number] = towns.site((10 + number, 0))
            for key in chance.sample(kept, 3):
                side[key], expected[key] = side[key] | {field: 2}, expected[key] | {field: 2}
        assert merge_settings(services(sites), *map(services, sides)) == services(expected)


def test_saved_scenarios_merge_through_the_store(tmp_path):
    result = ResultRecord(BASE, STREETS, plan(BASE, STREETS, Budget(iterations=100, threads=1)))
    first, second, third = (
        SavedRecord(name, result, BASE.replace(costs={"diesel_per_l": price}))
        for price, name in enumerate(("First", "Second", "Third"), 1)
    )
    record = ProjectRecord(TownMap("Town", STREETS), BASE, saved=(first, second))
    here = ProjectSaver(ProjectStore(tmp_path))
    here.save(record)
    there = ProjectSaver(here.store, here.id)
    theirs = there.load().record
    there.save(replace(theirs, saved=(replace(theirs.saved[1], name="Renamed"),)))
    mine = replace(record, saved=(first, replace(second, is_baseline=True), third))
    merged = here.catch_up(lambda: mine)["saved"]
    assert [(one.name, one.is_baseline) for one in merged] == [("Renamed", True), ("Third", False)]
