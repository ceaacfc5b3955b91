"""Seeded random problems of tours in the kernels' arrays, and a slow recount of their solutions."""

from collections import Counter
from types import SimpleNamespace

import numpy as np
import pytest

from solver.model.work import Watch
from solver.search.kernels.tours.state import NOW
from solver.search.tours.annealer import TourAnnealer
from solver.search.tours.problem import TourProblem
from tests.search.kernels.random_routes import random_network

SITES, SLOTS = 9, 6
TOUR_KINDS = {
    "several days": {"days": 3},
    "two landfills": {"days": 2, "landfills": 2},
    "closing times": {"days": 2, "landfills": 2, "closes": [200, 330]},
    "one trip": {"days": 2, "one_trip": True},
    "split loads": {"split": True, "per_load": 0.25},
    "split loads in one trip": {"split": True, "one_trip": True},
    "tide": {"split": True, "tide": np.array([[60, 0.4], [150, -0.4], [200, 0.2]])},
    "too few vehicles": {"days": 2, "may_skip": True, "limit": 300},
}


class TourCase:
    """It starts with every site put in, at the usual price for breaking limits."""

    def __init__(self, kind, seed):
        self.rng = rng = np.random.default_rng(seed)
        fields = {"days": 1, "landfills": 1, "limit": 600} | TOUR_KINDS[kind]
        days, landfills, limit = (fields.pop(name) for name in ("days", "landfills", "limit"))
        places = SITES + landfills + 1
        by_visits = [
            [p for p in range(1, 2**days) if p.bit_count() == 1 + site % days] for site in range(SITES)
        ]
        loads = rng.integers(10, 60, SITES).astype(float)
        if fields.get("split"):  # most fill over half a vehicle, and the first more than one
            loads += [150, *[35] * (SITES - 1)]
        self.problem = TourProblem(
            random_network(rng, places)[1].astype(float),
            np.append(rng.integers(5, 30, places - 1), 0),
            loads,
            tuple(map(tuple, by_visits)),
            capacity=rng.integers(90, 120, days) * (1.5 if fields.get("one_trip") else 1),
            limit=np.full(days, limit),
            closes=np.array(fields.pop("closes", [np.inf] * landfills)),
            tour_cost=30,
            along=rng.uniform(-1, 1, (places, places)),
            **fields,
        )
        annealer = TourAnnealer(self.problem, SLOTS, seed, Watch())
        annealer.load((), 2 if self.problem.may_skip else SLOTS)
        self.state, self.params = annealer._state, annealer._params

    def tours(self, layer=NOW):
        """Each slot's stops with their amounts, which are 0 at a landfill."""
        state = self.state
        rows = zip(
            state.stops[layer].tolist(), state.amounts[layer].tolist(), state.tours[layer], strict=True
        )
        return [
            [(stop, amount if stop < SITES else 0) for stop, amount in zip(stops, amounts, strict=True)][
                : own["length"]
            ]
            for stops, amounts, own in rows
        ]

    def recount_tour(self, slot, visits):
        problem, day = self.problem, slot // SLOTS
        clock, load, overload, late, here = 0, 0, 0, 0, problem.depot
        for stop, amount in visits:
            clock += problem.leg(here, stop, clock) + problem.service[stop] + problem.per_load * amount
            here, load = stop, load + amount
            if stop >= SITES:
                assert load > 0, "a trip is empty"
                overload, load = overload + max(load - problem.capacity[day], 0), 0
                late = max(late, clock - problem.closes[stop - SITES])
        assert load == 0, "a tour ends with a load"
        clock += problem.leg(here, problem.depot, clock)
        return clock, overload, max(late, clock - problem.limit[day])

    def recount(self, tours):
        figures = np.array([self.recount_tour(*pair) for pair in enumerate(tours)])
        (time, overload, late), params = figures.sum(axis=0), self.params
        skipped = SITES - len({stop for tour in tours for stop, _ in tour if stop < SITES})
        plain = time + self.problem.tour_cost * sum(map(bool, tours)) + params["skip_weight"] * skipped
        cost = plain + params["overload_weight"] * overload + params["late_weight"] * late
        return SimpleNamespace(
            tours=tours, figures=figures, overload=overload, late=late, plain=plain, cost=cost
        )

    def check(self):
        """Recount the kernels' tours, and assert that every figure that they keep agrees."""
        found, state = self.recount(self.tours()), self.state
        assert np.allclose(state.tours[NOW][["time", "overload", "late"]].tolist(), found.figures)
        visits = Counter(
            (stop, slot) for slot, tour in enumerate(found.tours) for stop, _ in tour if stop < SITES
        )
        assert {pair: count for pair, count in np.ndenumerate(state.visits) if count} == visits
        return found

    def assert_complete(self, tours):
        """Every site is visited on one of its patterns of days, and gives its whole load each time."""
        for site, patterns in enumerate(self.problem.patterns):
            taken = Counter()
            for slot, tour in enumerate(tours):
                taken += {slot // SLOTS: sum(amount for stop, amount in tour if stop == site)}
            assert sum(1 << day for day in taken) in patterns or (self.problem.may_skip and not taken)
            assert list(taken.values()) == pytest.approx([self.problem.loads[site]] * len(taken))
        assert not self.problem.one_trip or all(stop < SITES for tour in tours for stop, _ in tour[:-1])
