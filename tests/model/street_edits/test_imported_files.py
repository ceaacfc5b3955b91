"""Listing the files that a scenario's rows came from, and removing one."""

from solver.model.street_edits.imported_files import imports_of, without_import
from tests.towns import scenario, site

RULES = scenario(
    junctions=[site((0, 0), kg=5, imported_from="bins.csv"), site((9, 0), kg=6)],
    edits={
        "streets": [
            {"street": key, "kg": 1, "imported_from": source}
            for key, source in (("a", "map.xlsx"), ("b", "map.xlsx"), ("a", ""))
        ],
        "turns": [
            {
                "junction": 1,
                "from_street": "a",
                "to_street": "b",
                "allowed": True,
                "imported_from": "map.xlsx",
            }
        ],
    },
)


def test_each_file_is_listed_with_what_it_still_sets():
    assert [(one.name, one.extent) for one in imports_of(RULES)] == [
        ("map.xlsx", "2 streets and 1 turn"),
        ("bins.csv", "1 container"),
    ]


def test_removing_a_file_leaves_edits_by_hand_and_other_files():
    rest = without_import(RULES, "map.xlsx")
    assert (rest.edits.streets, rest.edits.turns) == (RULES.edits.streets[2:], ())
    assert (rest.junctions, without_import(RULES, "bins.csv").junctions) == (
        RULES.junctions,
        RULES.junctions[1:],
    )
