"""Turn restrictions, on a crossroads at the origin with arms to the four points of the compass."""

import pytest

N, E, S, W, MID = (0, 100), (100, 0), (0, -100), (-100, 0), (0, 0)


@pytest.fixture
def arms(town):
    # Two arms are drawn towards the middle and two away from it.
    return {N: town.road(N, MID), E: town.road(MID, E), S: town.road(MID, S), W: town.road(W, MID)}


def test_no_bans_one_turn(town, arms):
    town.restrict(arms[S], MID, arms[W], "no_left_turn")
    assert town.bans() == {(S, MID, W)}


def test_only_bans_every_other_turn(town, arms):
    town.restrict(arms[S], MID, arms[N], "only_straight_on")
    assert town.bans() == {(S, MID, W), (S, MID, E), (S, MID, S)}


def test_only_into_a_way_that_is_no_street_bans_them_all(town, arms):
    town.restrict(arms[S], MID, 999, "only_right_turn")
    assert town.bans() == {(S, MID, end) for end in (N, E, S, W)}


def test_no_entry_has_several_approaches(town, arms):
    members = [("way", arms[S], "from"), ("way", arms[W], "from"), ("node", town.node(MID), "via")]
    town.relation([*members, ("way", arms[E], "to")], type="restriction", restriction="no_entry")
    assert town.bans() == {(S, MID, E), (W, MID, E)}


def test_a_missing_via_is_found_where_the_ways_meet(town, arms):
    town.restrict(arms[S], None, arms[E], "no_right_turn")
    assert town.bans() == {(S, MID, E)}


def test_ways_that_run_through_the_via_are_settled_by_angle(town):
    town.restrict(town.road(S, MID, N), MID, town.road(W, MID, E), "no_left_turn")
    assert town.bans() == {(S, MID, W), (N, MID, E)}


def test_a_ban_that_repeats_a_one_way_does_not_move_to_the_legal_turn(town):
    town.restrict(town.road(S, MID), MID, town.road(W, MID, E, oneway="yes"), "no_left_turn")
    assert town.bans() == set()


def test_no_u_turn_on_one_way_leaves_straight_on_alone(town):
    through = town.road(S, MID, N)
    town.road(MID, E)
    town.restrict(through, MID, through, "no_u_turn")
    assert town.bans() == {(S, MID, S), (N, MID, N)}


def test_via_ways_ban_the_whole_chain_only(town):
    start, end = town.road(S, MID), town.road((200, 0), (200, -100))
    via = [town.road(E, (50, 0), MID), town.road(E, (200, 0))]
    town.road((50, 0), (50, 50))
    town.restrict(start, via[::-1], end, "no_u_turn")
    assert town.bans() == {(S, MID, (50, 0), E, (200, 0), (200, -100))}


def test_only_via_a_way_bans_straying_at_both_ends(town, arms):
    end = town.road(E, (100, 100))
    town.road(E, (200, 0))
    town.restrict(arms[S], [arms[E]], end, "only_left_turn")
    at_first = {(S, MID, other) for other in (N, W, S)}
    assert town.bans() == at_first | {(S, MID, E, (200, 0)), (S, MID, E, MID)}


def test_a_ban_follows_an_overlapping_way_to_the_street_that_was_kept(town, arms):
    town.restrict(town.road(S, MID), MID, arms[W], "no_left_turn")
    assert town.bans() == {(S, MID, W)}


def test_timed_and_broken_restrictions_are_noted(town, arms):
    town.restrict(arms[S], MID, arms[W], restriction__conditional="no_left_turn @ (Mo-Fr 07:00-19:00")
    town.restrict(arms[N], MID, town.road((500, 0), (600, 0)), "only_straight_on")
    assert town.bans() == {(S, MID, W)}
    notes = " ".join(town.read().notes)
    assert "always in force: 1 turn." in notes
    assert "Not applied: 1 turn restriction " in notes
