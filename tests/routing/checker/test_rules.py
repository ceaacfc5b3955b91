"""Routes whose figures are all correct, and which do or do not break a rule of the road."""

import pytest

from solver.model.plan import Junctions
from solver.model.streets import BLOCKED, Limits, TurnBan
from solver.routing.checker import check_plan
from solver.routing.checker.timing import turn_seconds
from solver.routing.checker.town import CheckedTown
from tests.routing.by_hand import plan_by_hand
from tests.routing.reference import fleet_rules
from tests.towns import arcs_through, grid, random_case, road, scenario, town

#   4 - 5 - 6 - 7      Two blocks and a cul-de-sac. The depot is at 1.
#   |   |   |
#   1 - 2 - 3
PLACES, ROADS = grid(3, 2, homes=1)
PLACES[7] = (300, 100)
ROADS.append(road(6, 7, homes=1))
ROUND = "2B 5 4 1 unload"


def faults(*routes, changed=None, bans=(), barriers=None, vehicle=None, **keys):
    """`changed` gives new fields for some streets, by their two junctions."""
    roads = [given | (changed or {}).get(given["nodes"], {}) for given in ROADS]
    streets = town(PLACES, roads, bans, barriers=barriers or {})
    keys = {"depot_start_min": 0, "depot_end_min": 0, "breaks": [], "vehicle_classes": [vehicle or {}]} | keys
    rules = scenario(**keys)
    return check_plan(rules, streets, plan_by_hand(rules, streets, *routes))


def only(found):
    assert len(found) == 1, found
    return found[0]


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"forward": False}, "one-way"),
        ({"closed": "private road"}, "closed (private road)"),
        ({"limits": Limits(weight_t=25.9)}, "weight limit"),
        ({"limits": Limits(width_m=2.5)}, "width limit"),
        ({"limits": Limits(height_m=3.5)}, "height limit"),
    ],
)
def test_a_street_that_the_truck_may_not_drive(fields, words):
    assert words in only(faults(ROUND, changed={(2, 5): fields}))


def test_a_truck_exactly_at_the_limits_passes():
    limits = Limits(26, 2.55, 3.6)
    assert faults(ROUND, changed={(2, 5): {"limits": limits, "backward": False}}, barriers={5: limits}) == []


@pytest.mark.parametrize("word", ["2-5", "6", "HAUPTSTRASSE", "Alley"])
def test_streets_are_picked_by_id_way_name_or_kind(word):
    changed = {(2, 5): {"name": "Hauptstraße", "kind": "alley"}}
    route = "2 5B 4 1 unload"
    assert "no_drive" in only(faults(ROUND, changed=changed, vehicle={"no_drive": [word]}))
    assert faults(ROUND, changed=changed, vehicle={"no_collect": [word]}) == []
    assert "may not collect" in only(faults(route, changed=changed, vehicle={"no_collect": [word]}))
    assert faults(route, changed=changed, vehicle={"collect_only": [word]}) == []
    assert "may not collect" in only(faults(ROUND, changed=changed, vehicle={"collect_only": [word]}))


@pytest.mark.parametrize(("over_t", "up_to_t", "binds"), [(0, 26, True), (26, 99, False), (0, 25, False)])
def test_a_turn_ban_binds_by_weight(over_t, up_to_t, binds):
    ban = TurnBan(arcs_through(town(PLACES, ROADS).streets, (1, 2, 5)), over_t, up_to_t)
    assert ["turn ban" in fault for fault in faults(ROUND, bans=[ban])] == [True] * binds


def test_a_ban_via_a_way_forbids_only_the_whole_sequence():
    assert "via a way" in only(faults(ROUND, bans=[(1, 2, 5, 4)]))
    assert "via a way" in only(faults(ROUND, bans=[(1, 2, 5, 4, 1)]))
    assert faults(ROUND, bans=[(3, 2, 5, 4), (1, 2, 5, 6)]) == []


def test_a_ban_that_starts_inside_another_is_not_forgotten():
    assert "via a way" in only(faults(ROUND, bans=[(1, 2, 5, 6), (2, 5, 4, 1)]))


def test_no_turn_is_banned_across_a_visit():
    assert faults(f"{ROUND} 2 5B 4 1 unload", bans=[(4, 1, 2)]) == []
    assert "turn ban" in only(faults("2B 5 4 1 2 5 4 1 unload", bans=[(4, 1, 2)]))


def test_a_barrier_stops_a_truck_which_may_turn_round_there():
    assert "barrier" in only(faults(ROUND, barriers={5: Limits(width_m=2)}))
    assert faults("2B 5 2 1 unload", barriers={5: BLOCKED}) == []


def test_u_turns_are_for_dead_ends():
    up_the_close = "2B 3 6 7 6 5 4 1 unload"
    assert faults(up_the_close) == []
    assert "U-turn" in only(faults("2B 1 unload"))
    assert "turn ban" in only(faults(up_the_close, bans=[(6, 7, 6)]))
    assert "motorway" in only(faults(up_the_close, changed={(6, 7): {"kind": "motorway"}}))


def test_a_dead_end_depends_on_the_class():
    narrow = {(3, 6): {"limits": Limits(width_m=2)}}
    assert faults("2B 3 2 1 unload", changed=narrow) == []
    assert "U-turn" in only(faults("2B 3 2 1 unload", changed=narrow, vehicle={"width_m": 2}))


def test_a_u_turn_is_allowed_where_the_only_way_on_leaves_the_map():
    changed = {(3, 6): {"backward": False}, (6, 7): {"backward": False}, (5, 6): {"closed": "works"}}
    assert faults("2B 3 2 1 unload", changed=changed) == []


def test_u_turns_at_junctions_need_three_street_ends():
    turns = {"u_turns": "junctions"}
    assert faults("2B 1 unload", turns=turns) == []
    assert "U-turn" in only(faults("4B 1 unload", turns=turns))


@pytest.mark.parametrize(("side", "near", "far"), [("right", "R", "L"), ("left", "L", "R")])
def test_a_kerb_is_collected_from_its_own_side(side, near, far):
    keys = {"sides": "one_side", "driving_side": side}
    assert faults(f"2{near} 5 4{far} 1 unload", **keys) == []  # 4-5 is driven backward
    assert "far kerb" in only(faults(f"2{far} 5 4 1 unload", **keys))


def test_the_far_kerb_is_collected_only_where_the_truck_cannot_come_the_other_way():
    route = "2L 5 4 1 unload"
    assert faults(route, sides="one_side", changed={(1, 2): {"backward": False}}) == []
    assert faults(route, sides="one_side", bans=[(5, 2, 1), (3, 2, 1), (1, 2, 1)]) == []
    via_ways = [(4, 5, 2, 1), (6, 5, 2, 1), (6, 3, 2, 1)]
    assert faults(route, sides="one_side", bans=via_ways) == []
    assert "far kerb" in only(faults(route, sides="one_side", bans=via_ways[1:]))


def test_zigzags_follow_the_road_and_the_fleet():
    main_road = {(1, 2): {"kind": "tertiary"}}
    with_side_loader = [{"name": "Rear"}, {"name": "Side", "loader": "side"}]
    assert "one zigzag pass" in faults("2R 5 4 1 unload")[0]
    assert "one side at a time" in only(faults(ROUND, changed=main_road))
    assert faults(ROUND, changed=main_road, sides="zigzag") == []
    assert "one side at a time" in only(faults(ROUND, sides="zigzag", vehicle_classes=with_side_loader))
    for excuse in ({"count": 0}, {"no_collect": ["1-2"]}):
        assert faults(ROUND, vehicle_classes=[with_side_loader[0], with_side_loader[1] | excuse]) == []


def test_a_kerb_is_not_collected_twice_in_place_of_the_other():
    found = faults("2R 5 4 1 2R 5 4 1 unload", sides="one_side")
    assert "30.000 kg of 20.000" in only(found)


def test_a_kerb_without_homes_is_no_task():
    assert "no homes" in only(
        faults("2R 5 4 1 unload", sides="one_side", changed={(1, 2): {"homes_right": 0}})
    )


def test_a_street_is_collected_on_the_first_pass_that_may():
    assert "earlier on the same trip" in only(faults("2 5 4 1 2B 5 4 1 unload"))
    assert "earlier on the same trip" in only(faults("2 3 6 7 6B 5 4 1 unload"))
    assert faults("2 3 6 7 6L 5 4 1 unload", sides="one_side") == []
    assert faults("2 5B 4 1 unload 2B 5 4 1 unload") == []


def test_only_a_task_too_heavy_for_every_truck_is_split():
    halves = "2B/2 5 4 1 unload"
    small, large = {"name": "Small", "payload_kg": 15}, {"name": "Large", "payload_kg": 25}
    assert faults(halves, halves, vehicle=small) == []
    assert "take it whole" in faults(halves, halves, vehicle_classes=[small, large])[0]
    assert faults(halves, halves, vehicle_classes=[small, large | {"no_drive": ["1-2"]}]) == []
    quarter = "2B/4 5 4 1 unload"
    assert "not equal" in faults(halves, quarter, quarter, vehicle=small)[0]


def test_a_shift_ends_empty_and_every_trip_collects():
    assert "not empty" in only(faults(f"{ROUND} 2 5B 4 1"))
    assert "without having collected" in only(faults(f"{ROUND} 2 5 4 1 unload"))


def test_a_long_street_chain_needs_no_deep_recursion():
    places = {node: (10 * (node - 1), 0) for node in range(1, 3002)}
    streets = town(places, [road(node, node + 1, homes=node == 1) for node in range(1, 3001)])
    rules = scenario(depot_start_min=0, depot_end_min=0, breaks=[])
    assert "U-turn" in only(check_plan(rules, streets, plan_by_hand(rules, streets, "2B 1 unload")))


@pytest.mark.parametrize("seed", range(40))
def test_the_checker_and_the_reference_allow_and_time_the_same_turns(seed):
    """The planner shows only that the checker is not too strict; this shows that it is not too lax."""
    rules, streets = random_case(seed)
    sites = Junctions(1, (1,) * (len(rules.landfills) or 1))
    checked = CheckedTown(rules, streets, sites)
    for reference in fleet_rules(rules, streets, sites):
        truck = checked.trucks[reference.vehicle.name]
        waiting = [(arc,) for arc in reference.arcs]
        seen = set(waiting)
        while waiting:
            trail = waiting.pop()
            junction = reference.nodes(trail[-1])[-1]
            moves = reference.moves(junction, trail)
            numbers = tuple(checked.arcs.find(*arc) for arc in trail)
            assert {checked.arcs.find(*arc): {seconds} for arc, seconds, _, _ in moves} == {
                arc: turn_seconds(checked, numbers[-1], arc)
                for arc in checked.arcs.leaving[junction]
                if not truck.why_not_drive(arc) and not truck.why_not_turn(numbers, arc)
            }
            waiting += [kept for *_, kept in moves if kept not in seen]
            seen.update(waiting)
        assert truck.usable == {checked.arcs.find(*arc) for arc in reference.usable}
