"""What the moves of stretches expect to cost, against a recount.

A move is made if its prediction is within what is allowed. So a prediction equals the recounted change if the move
is made when a little more than that is allowed, and is not when a little less is.
"""

from collections import Counter
from functools import partial
from itertools import pairwise

import pytest

from solver.search.kernels.routes.relink import exchange, move_loop, reverse
from tests.search.kernels.probes import try_relink
from tests.search.kernels.random_routes import KINDS, Case, Kind
from tests.search.kernels.recount import trips_by_slot, with_trips
from tests.seeds import seeds

ANY_COST = 1e15


def cases(kind, most=9):
    for seed in seeds(most):
        case = Case(KINDS[kind], seed)
        case.params["temperature"] = (
            ANY_COST  # so that no stretch is given up halfway for its territory costs
        )
        yield case, case.recounter.check()


def random_stretch(case, trip, least):
    """Of at least so many tasks: the nodes either side of it, and the trip's modes before, in and after it."""
    start = case.rng.integers(len(trip.modes) - least + 1)
    end = case.rng.integers(start + least, len(trip.modes) + 1)
    anchor = case.problem.tasks + trip.slot
    nodes = [anchor, *case.problem.task_of[list(trip.modes)].tolist(), anchor]
    return (nodes[start], nodes[end + 1]), trip.modes[:start], trip.modes[start:end], trip.modes[end:]


def flipped(case, modes):
    return tuple(case.problem.reverse[list(modes[::-1])].tolist())


def owner_of(routes, slot):
    return next(number for number, shift in routes.items() if slot in [trip.slot for trip in shift.trips])


def drops_are_exact(case, before, after):
    """A dropped trip is taken to save its own time. That is all only if the trip before it ends at its landfill."""
    left, plain = trips_by_slot(after), case.kind == Kind()
    return all(
        trip.slot in left or (plain and earlier and earlier.landfill == trip.landfill)
        for shift in before.values()
        for earlier, trip in pairwise([None, *shift.trips])
    )


def assert_prediction(case, saved, move, after, slots):
    """`move(allowed)` leads to the routes `after` just when it is allowed what a recount says that they add.

    A saving on territories does not count, and a reserve is not taken to grow with its shift. With closing times,
    lateness is only exact for first trips.
    """
    case.restore(saved)
    before = case.recounter.routes()
    firsts = {shift.trips[0].slot for shift in before.values()}
    late_weight = 0 if case.kind.closing_times and not firsts >= slots else case.params["late_weight"]
    case.params["late_weight"] = late_weight
    old = case.recounter.recount(before)
    new = case.recounter.recount(after, held=old)
    added = new.cost - old.cost + max(old.totals["territory_cost"] - new.totals["territory_cost"], 0)
    for sign in (1, -1):
        case.params["late_weight"] = late_weight
        move(added + sign * (0.01 + 1e-9 * abs(added)))
        assert (case.recounter.routes() == after) == (sign > 0)
        if sign < 0:
            case.recounter.check()  # a refusal leaves nothing behind
        case.restore(saved)


@pytest.mark.parametrize("kind", KINDS)
def test_an_exchange_of_stretches_costs_what_was_predicted(kind):
    seen = Counter()
    for case, before in cases(kind):
        saved, trips = case.save(), trips_by_slot(before.routes)
        owner = {slot: owner_of(before.routes, slot) for slot in trips}
        vehicle = {slot: before.routes[owner[slot]].vehicle for slot in trips}
        pairs = [
            (one, other)
            for one in trips
            for other in trips
            if one != other and vehicle[one] == vehicle[other]
        ]
        for one, other in case.rng.permutation(pairs)[:12].tolist():
            ends, head, middle, tail = random_stretch(case, trips[one], 0)
            other_ends, other_head, other_middle, other_tail = random_stretch(case, trips[other], not middle)
            if flip := bool(case.rng.integers(2)):
                middle, other_middle = flipped(case, middle), flipped(case, other_middle)
            changed = {one: head + other_middle + tail, other: other_head + middle + other_tail}
            move = partial(exchange, case.state, ends, other_ends, flip)
            assert move(ANY_COST)
            after = case.recounter.check().routes
            assert after == with_trips(before.routes, changed)
            if after != before.routes and drops_are_exact(case, before.routes, after):
                assert_prediction(case, saved, move, after, {one, other})
                seen["reversed"] += flip
                seen["tails"] += not tail and not other_tail
                seen["one way only"] += not middle or not other_middle
                seen["within a shift"] += owner[one] == owner[other]
                seen["between shifts"] += owner[one] != owner[other]
            case.restore(saved)
    assert all(seen.values()), seen


@pytest.mark.parametrize("giver_first", [True, False])
def test_a_trip_that_is_emptied_is_predicted_to_save_its_unloading(giver_first):
    seen = 0
    for case, before in cases("plain", 18):
        saved, task_of = case.save(), case.problem.task_of.tolist()
        for earlier, trip in (pair for shift in before.routes.values() for pair in pairwise(shift.trips)):
            if earlier.landfill == trip.landfill:
                whole = (case.problem.tasks + trip.slot,) * 2
                end = task_of[earlier.modes[-1]], case.problem.tasks + earlier.slot
                move = partial(exchange, case.state, *((whole, end) if giver_first else (end, whole)), False)
                after = with_trips(before.routes, {earlier.slot: earlier.modes + trip.modes, trip.slot: ()})
                assert_prediction(case, saved, move, after, {earlier.slot, trip.slot})
                seen += 1
    assert seen


@pytest.mark.parametrize("kind", KINDS)
def test_a_reversal_costs_what_was_predicted(kind):
    seen = Counter()
    for case, before in cases(kind, 6):
        saved = case.save()
        for trip in trips_by_slot(before.routes).values():
            ends, head, middle, tail = random_stretch(case, trip, min(len(trip.modes), 2))
            move = partial(reverse, case.state, *ends)
            move(ANY_COST)
            after = case.recounter.check().routes
            assert after == with_trips(before.routes, {trip.slot: head + flipped(case, middle) + tail})
            if after != before.routes:
                assert_prediction(case, saved, move, after, {trip.slot})
                seen["with a one-way task"] += any(flipped(case, [mode]) == (mode,) for mode in middle)
                seen["from the first task"] += not head
                seen["from a later task"] += bool(head)
            case.restore(saved)
    assert all(seen.values()), seen


@pytest.mark.parametrize("kind", KINDS)
def test_moving_a_loop_costs_what_was_predicted(kind):
    seen = Counter()
    for case, before in cases(kind, 12):
        saved, trips = case.save(), trips_by_slot(before.routes)
        for trip in [trip for trip in trips.values() if len(trip.modes) > 1] * 2:
            ends, head, loop, tail = random_stretch(case, trip, 1)
            move = partial(move_loop, case.state, *ends)
            move(case.rng.choice([ANY_COST, 100, 0]))  # it takes the first place that is cheap enough
            after = case.recounter.check().routes
            if after != before.routes:
                host = next(one for one in trips_by_slot(after).values() if loop[0] in one.modes)
                start = min(map(host.modes.index, loop))
                turned = host.modes[start : start + len(loop)]
                rest = host.modes[:start] + host.modes[start + len(loop) :]
                assert turned in [loop[place:] + loop[:place] for place in range(len(loop))]
                assert rest == (head + tail if host.slot == trip.slot else trips[host.slot].modes)
                assert after == with_trips(before.routes, {trip.slot: head + tail} | {host.slot: host.modes})
                # Without the price of lateness, an earlier place might be taken.
                if (head or tail) and not case.kind.closing_times:
                    assert_prediction(case, saved, move, after, {trip.slot, host.slot})
                seen["within a trip"] += host.slot == trip.slot
                seen["to another trip"] += host.slot != trip.slot
                seen["opened elsewhere"] += turned != loop
            case.restore(saved)
    assert all(seen.values()), seen


def test_a_stretch_is_given_up_halfway_if_its_territory_costs_run_far_too_high():
    case = Case(KINDS["territories and pay"], 0)
    one, other = (case.problem.tasks + case.recounter.routes()[shift].trips[0].slot for shift in (0, 1))
    case.state.assignment_costs[case.state.nodes["next"][one], 1] += 1e6
    arrays = case.solution_arrays()
    assert not exchange(case.state, (one, one), (other, other), False, 1e5)
    assert case.solution_arrays() == arrays


def test_a_loop_that_is_too_long_to_try_everywhere_is_still_moved_exactly():
    case = Case(Kind(one_trip=True, tasks=200), 0)
    trip = max(trips_by_slot(case.recounter.routes()).values(), key=lambda trip: len(trip.modes))
    before, ends = case.recounter.check(), case.problem.task_of[[trip.modes[0], trip.modes[-1]]].tolist()
    assert len(trip.modes) > 50
    move_loop(case.state, *ends, -1e15)
    assert case.recounter.routes() == before.routes
    move_loop(case.state, *ends, ANY_COST)
    assert case.recounter.check().routes != before.routes


def pair_to_be_drawn(case):
    """The two tasks that the next relink tries to put together."""
    random, near = int(case.params["random"]), case.state.near

    def below(count):
        nonlocal random
        random = (random * 6364136223846793005 + 1442695040888963407) % 2**64
        return (random >> 32) * count >> 32

    task = near[case.params["focus"], below(near.shape[1])]
    task = task if task >= 0 else case.params["focus"]
    return task, near[task, below(1 + below(16))]


@pytest.mark.parametrize("kind", ["plain", "territories and pay"])
def test_a_cold_relink_puts_its_two_tasks_together_at_no_cost(kind):
    seen = Counter()
    for case, now in cases(kind, 12):
        case.params["temperature"] = 0
        for _ in range(250):
            case.params["focus"], stamp = case.rng.integers(case.kind.tasks), case.state.journal["stamp"][0]
            task, other = pair_to_be_drawn(case)
            (trip, position), (other_trip, other_position) = (
                (case.state.nodes["trip"][one], case.state.running["position"][one]) for one in (task, other)
            )
            try_relink(case.state)
            if case.state.journal["stamp"][0] > stamp:
                before, now = now, case.recounter.check()
                old, new = trips_by_slot(before.routes), trips_by_slot(now.routes)
                assert now.cost <= before.cost + 0.01 or len(new) < len(old)
                if case.state.nodes["next"][task] != other and trip == other_trip:
                    assert other_position < position  # they closed a loop, which was opened anywhere
                elif case.state.nodes["next"][task] != other:  # the tasks after it moved next to `other`
                    assert set(new[other_trip].modes) > set(old[other_trip].modes)
                changed = [slot for slot in new if new[slot] != old[slot]]
                modes = [{mode for trip in trips.values() for mode in trip.modes} for trips in (old, new)]
                seen[len(changed), "reversed" if modes[0] != modes[1] else "forwards"] += 1
                case.renew_running_totals()
    assert set(seen) >= {(trips, way) for trips in (1, 2) for way in ("reversed", "forwards")}
