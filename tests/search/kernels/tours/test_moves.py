"""Removal and insertion in the annealing of tours, against a recount."""

from collections import Counter

import numpy as np
import pytest

from solver.search.kernels.tours.anneal import anneal
from solver.search.kernels.tours.recreate import insert_site, list_options, recreate
from solver.search.kernels.tours.ruin import ruin, take_out
from solver.search.kernels.tours.state import BEST, NOW, finish_change
from tests.search.kernels.random_tours import SITES, SLOTS, TOUR_KINDS, TourCase
from tests.seeds import seeds


def amounts_by_site(tours):
    return np.bincount(*zip(*(visit for tour in tours for visit in tour), (SITES, 0), strict=True))[:SITES]


def quickest_with_own_trip(case, before, slot, site):
    tour, trip = before.tours[slot], [(site, case.problem.loads[site]), (SITES, 0)]
    places = [0, *(place for place, (stop, _) in enumerate(tour, 1) if stop >= SITES)]
    return min(case.recount_tour(slot, tour[:place] + trip + tour[place:])[0] for place in places)


@pytest.mark.parametrize("kind", [kind for kind in TOUR_KINDS if kind not in ("tide", "closing times")])
def test_an_insertion_costs_what_was_predicted_or_less_if_another_landfill_then_suits(kind):
    """The time that loading takes is left out, since it is the same anywhere. Tides and closings are estimated."""
    seen = Counter()
    for seed in seeds(6):
        case = TourCase(kind, seed)
        state, problem, params = case.state, case.problem, case.params
        params["overload_weight"], params["late_weight"], params["skip_weight"] = 2, 3, 0
        params["vehicles"] = SLOTS
        for site in case.rng.permutation(SITES)[:3].tolist():
            for tour in np.flatnonzero(state.visits[site]).tolist():
                take_out(state, tour, 0, int(state.tours["length"][NOW, tour]), site)
            finish_change(state, True)
            before, load = case.check(), float(problem.loads[site])
            list_options(state, site, seed % problem.days, load)
            for option in state.options[: params["options"]].copy().view(np.recarray):
                insert_site(state, site, load, option)
                after = case.check()
                overload = max(load - max(option.space, 0), 0)
                predicted = option.cost + params["overload_weight"] * overload + problem.per_load * load
                assert after.cost - before.cost <= predicted + 1e-6
                if (
                    len(problem.closes) == 1 and option.cost < 1e12
                ):  # else it blinked at the trip's only places
                    assert after.cost - before.cost == pytest.approx(predicted)
                assert after.overload - before.overload == pytest.approx(overload)
                if option.new_trip and len(problem.closes) == 1:
                    assert after.figures[option.tour, 0] == quickest_with_own_trip(
                        case, before, option.tour, site
                    )
                seen["new tour"] += not before.tours[option.tour]
                seen["new trip"] += problem.one_trip or bool(option.new_trip and before.tours[option.tour])
                seen["in a trip"] += not option.new_trip
                seen["overload"] += overload > 0
                seen["late"] += problem.one_trip or after.late > before.late
                finish_change(state, False)
                assert case.check().tours == before.tours
    assert all(seen.values()), seen


@pytest.mark.parametrize("kind", TOUR_KINDS)
def test_recreate_puts_back_what_a_ruin_takes_out_and_either_can_be_undone(kind):
    seen = Counter()
    for seed in seeds(6):
        case = TourCase(kind, seed)
        state, before = case.state, case.check()
        case.params["temperature"] = 20
        case.params["late_weight"] *= 10**-3 if seed % 2 else 1
        for turn in range(12):
            days = state.days[NOW].tolist()
            ruin(state)
            lost = amounts_by_site(before.tours) - amounts_by_site(case.check().tours)
            assert lost == pytest.approx(np.maximum(state.owed, 0))
            assert sorted(state.waiting[: case.params["waiting"]]) == np.flatnonzero(state.owed >= 0).tolist()
            recreate(state)
            after = case.check()
            case.assert_complete(after.tours)
            seen["misses a closing"] += kind != "closing times" or after.late > 0
            seen["changed"] += after.tours != before.tours
            seen["other days"] += case.problem.split or state.days[NOW].tolist() != days
            seen["shared load"] += "split" not in kind or (state.visits[1:].sum(axis=1) > 1).any()
            finish_change(state, turn % 2 == 0)
            if turn % 2:
                assert (case.check().tours, state.days[NOW].tolist()) == (before.tours, days)
            before = case.check()
    assert all(seen.values()), seen


@pytest.mark.parametrize("kind", TOUR_KINDS)
def test_cold_annealing_only_improves_and_keeps_the_best_tours_within_the_limits(kind):
    for seed in seeds(3):
        case = TourCase(kind, seed)
        case.params["temperature"] = 1e3
        anneal(case.state, 10, False)
        case.params["overload_weight"] = case.params["late_weight"] = 1e4
        case.params["temperature"], costs = 0, [case.check().cost]
        for _ in range(25):
            anneal(case.state, 1, False)
            costs.append(case.check().cost)
        assert max(np.diff(costs)) < 1e-6
        assert costs[-1] < costs[0] or case.problem.may_skip  # whose weights kept it cold all along
        best = case.recount(case.tours(BEST))
        case.assert_complete(best.tours)
        assert (best.overload, best.late, best.plain) == (0, 0, pytest.approx(case.params["best_cost"]))


def test_tours_beyond_a_smaller_fleet_are_emptied_into_the_others():
    case = TourCase("several days", 0)
    assert any(case.tours()[1::SLOTS])
    case.params["vehicles"] = 1
    anneal(case.state, 1, True)
    tours = case.check().tours
    case.assert_complete(tours)
    assert not any(tour for slot, tour in enumerate(tours) if slot % SLOTS)
