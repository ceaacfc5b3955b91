"""Adding to today's routes, and replacing part of them."""

from solver.model.today import CrewArea, CrewRow, Today
from solver.revising.todays_areas import CrewDay, replaced_by, with_drawn_area, with_file_instead

RING = ((0, 0), (0, 1), (1, 1))
TODAY = Today((CrewRow(2, "Ana", "Elm"),), (CrewArea("Ben", (RING,), "1"),), "old.csv")


def test_a_file_replaces_only_its_own_kind():
    table, areas = (
        Today((CrewRow(2, "Cem", "Oak"),), table_name="new.csv"),
        Today(areas=(CrewArea("Cem", ()),)),
    )
    assert with_file_instead(TODAY, table) == Today(table.rows, TODAY.areas, "new.csv")
    assert with_file_instead(TODAY, areas) == Today(TODAY.rows, areas.areas, "old.csv")
    assert replaced_by(TODAY, table) == Today(TODAY.rows, (), "old.csv")
    assert replaced_by(TODAY, areas) == Today(areas=TODAY.areas)


def test_a_second_area_joins_a_crews_round_only_if_that_is_asked_for():
    assert with_drawn_area(TODAY, RING, CrewDay("Ben", "1")).renamed == {"Ben": "Ben (2)"}
    assert with_drawn_area(TODAY, RING, CrewDay("Ben", "2")).renamed == {}
    assert with_drawn_area(TODAY, RING, CrewDay("Ben", "1"), same_round=True).today.areas == TODAY.areas * 2
