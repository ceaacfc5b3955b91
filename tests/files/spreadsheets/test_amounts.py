"""How a row's figures become each street's waste, homes and times, and which turn a row means."""

import pytest

from solver.files.spreadsheets.read import read_workbook
from solver.files.spreadsheets.shares import shared, spread
from solver.model.errors import InputError
from solver.model.street_edits.edited_map import edited
from solver.routing.survey import survey
from tests.files.spreadsheets.test_read import RULES, STREETS, changed, listed
from tests.towns import lat_lon, road, town


def stretches(first, second):
    """Of 100 m and 300 m."""
    places = {1: (0, 0), 2: (100, 0), 3: (400, 0)}
    return town(places, [road(1, 2, **first), road(2, 3, **second)]).streets


def test_shares_add_up_to_the_amount():
    assert shared(100, [1, 1, 1]) == [33.333, 33.334, 33.333]
    assert shared(0.12345, [7]) == [0.12345]


def test_waste_is_shared_by_homes_time_by_length_and_a_limit_holds_for_each_stretch():
    values = {"kg": 100, "collect_min": 8, "drive_min": 2, "weight_t": 7.5}
    assert spread(values, stretches({"homes": 4}, {"homes": 1})) == [
        {"kg": 80, "collect_min": 2, "drive_min": 0.5, "weight_t": 7.5},
        {"kg": 20, "collect_min": 6, "drive_min": 1.5, "weight_t": 7.5},
    ]


@pytest.mark.parametrize(
    ("first", "second", "kg"),
    [({}, {}, [25, 75]), ({}, {"closed": "private"}, [100, 0]), ({"inside": False},) * 2 + ([50, 50],)],
)
def test_without_homes_waste_is_shared_by_the_length_that_can_be_collected(first, second, kg):
    assert [row["kg"] for row in spread({"kg": 100}, stretches(first, second))] == kg


def test_no_stretch_s_time_is_rounded_to_nothing_and_blanks_and_zeros_stay():
    rows = spread({"drive_min": 0.001, "kg": 0, "collect_min": None}, stretches({}, {}))
    assert rows == [{"drive_min": 0.001, "kg": 0, "collect_min": None}] * 2


def test_bins_weigh_their_number_times_their_size_and_one_without_a_size_the_usual():
    text = "Street,Bins,Size (litres)\nHigh Street,5,240\n=Église,2,\n"
    found = listed(text, use="alone", kg_per_m3=150, kg_each=11)
    # 1.2 cubic metres are 180 kg, shared one to three.
    assert survey(found.scenario, STREETS).kg == pytest.approx({"1-2": 45, "2-3": 135, "2-4": 22})


LOADS = "District,Kind,Waste (kg)\nNorth,Rest,700\nNorth,Glass,50\nSouth,Rest,300\n"


def test_only_the_rows_with_all_the_chosen_values_make_the_total():
    found = listed(LOADS, per="round", only={"District": ["north", "south"], "Kind": "REST"})
    assert found.scenario.waste.total_kg == 1000


@pytest.mark.parametrize(
    ("text", "keys", "words"),
    [
        (LOADS, {"only": {"Kind": "Paper"}}, r'has no value "paper"\. It has: Glass, Rest\.'),
        (LOADS, {"only": {"Kind": "Glass", "District": "South"}}, "no row with all the chosen values"),
        ("Street,Homes\nHigh Street,4", {"holds": "tonnages", "kg_each": 9}, "no column of weights"),
        ("lat,lon\n{},{}".format(*lat_lon(50, 5)), {"holds": "containers"}, "gives no weight or size"),
    ],
    ids=["unknown value", "no such row", "tonnages", "containers"],
)
def test_a_list_that_gives_no_weight_is_refused_and_not_estimated(text, keys, words):
    with pytest.raises(InputError, match=words):
        listed(text, use="alone", per="round", **keys)


def street_sheet(text):
    return read_workbook(text.encode(), "streets.csv", RULES, STREETS)


def test_two_rows_may_not_set_the_same_figure_of_a_street():
    with pytest.raises(InputError, match=r"row 3: .*row 2 sets this street too"):
        street_sheet("Street id,Street name,Waste (kg)\n,High Street,80\n2-3,,5\n")


def test_a_row_whose_id_belongs_to_another_street_changes_nothing():
    found = street_sheet("Street id,Street name,Waste (kg)\n2-4,High Street,80\n1-2,High St,5\n")
    now = edited(STREETS, found.scenario.edits).by_street
    assert {key: row.changes for key, row in now.items()} == {"1-2": {"kg": 5}}
    assert [miss.why for miss in found.misses] == [
        'On this map the id "2-4" belongs to "=Église", not to "High Street".'
    ]


def turn_row(row, cells):
    return {("Turns", row, head): value for head, value in ({"Rule": "Banned"} | cells).items()}


def test_a_turn_that_is_ambiguous_or_not_on_the_map_bans_nothing():
    found = changed(
        turn_row(2, {"From street id": "High Street", "Into street id": "2-4"})
        | turn_row(3, {"From street id": "1-2", "Into street id": "2-4", "Junction": 1})
    )
    assert not edited(STREETS, found.scenario.edits).by_turn
    assert [miss.why for miss in found.misses] == [
        "2 turns fit. Give the ids of the two streets, and the junction.",
        "The two streets do not meet at this junction.",
    ]


def test_a_turn_may_not_be_both_banned_and_allowed():
    turn = {"From street id": "1-2", "Into street id": "2-4"}
    with pytest.raises(InputError, match="row 3: An earlier row gives this turn the opposite rule"):
        changed(turn_row(2, turn) | turn_row(3, turn | {"Rule": "Allowed"}))
