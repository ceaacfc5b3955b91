"""The Split algorithm, against trying every way to cut a short order of tasks."""

import math
from collections import Counter

import numpy as np
import pytest

from solver.search.kernels.constants import NEVER, NO_LIMIT, NONE
from solver.search.kernels.split import CUT, STOP, SplitRules, TaskOrder, split
from tests.seeds import seeds

TASKS, LANDFILLS = 6, 2


def random_order(rng, closing):
    """The order, and the time from each task's predecessor to it."""
    stops, links = np.zeros(TASKS, STOP), rng.integers(60, size=TASKS)
    stops["service"], stops["weight"], stops["from_depot"] = rng.integers(5, 60, (3, TASKS))
    stops["clock"], stops["load"] = np.cumsum(links + stops["service"]), np.cumsum(stops["weight"])
    closes = [rng.integers(100, 250), rng.integers(200, 400)] if closing else [NO_LIMIT] * LANDFILLS
    unloaded, resumed = rng.integers(5, 60, (2, TASKS, LANDFILLS))
    return TaskOrder(
        stops, unloaded, resumed, rng.integers(5, 60, LANDFILLS), np.array(closes)
    ), links.tolist()


def every_way(order, links, rules):
    """Yield the cost and the cuts of each way that keeps to the rules."""
    stops = order.stops[["service", "weight", "from_depot"]].tolist()

    def new_shift(task, cost, cuts):
        if task == TASKS:
            yield cost, cuts
        else:
            yield from go_on(task, task, stops[task][2], [], cost, cuts)

    def go_on(task, first, clock, trip, cost, cuts):
        clock, trip = clock + stops[task][0], [*trip, stops[task][1]]
        if len(trip) > 1 and sum(trip) > rules.payload:  # a task alone may weigh anything
            return
        reserve, more = rules.reserve if task > first else 0, task + 1 < TASKS
        if more:
            yield from go_on(task + 1, first, clock + links[task + 1], trip, cost, (*cuts, (NONE, 0)))
        for landfill in range(LANDFILLS):
            if (empty := clock + order.unloaded[task, landfill]) + reserve > order.closes[landfill]:
                continue
            if (home := empty + order.home[landfill]) + reserve <= rules.limit:
                yield from new_shift(task + 1, cost + rules.price + home, (*cuts, (landfill, 1)))
            if more and not rules.one_trip and empty < rules.limit:
                resumed = empty + order.resumed[task + 1, landfill]
                yield from go_on(task + 1, first, resumed, [], cost, (*cuts, (landfill, 0)))

    return new_shift(0, 0, ())


@pytest.mark.parametrize("closing", [False, True])
@pytest.mark.parametrize("one_trip", [False, True])
def test_split_finds_a_cheapest_way_that_keeps_to_the_rules(closing, one_trip):
    seen = Counter()
    for seed in seeds(30):
        rng = np.random.default_rng(seed)
        order, links = random_order(rng, closing)
        payload, limit, reserve = rng.integers([50, 240, 0], [150, 450, 80]).tolist()
        rules, cuts = (
            SplitRules(payload, limit, reserve, [0, 40, NEVER][seed % 3], one_trip),
            np.empty(TASKS, CUT),
        )
        shifts = split(order, rules, cuts)
        costs = {way: cost for cost, way in every_way(order, links, rules)}
        assert costs.get(tuple(cuts.tolist()), math.inf) == min(costs.values())
        assert shifts == cuts["ends_shift"].sum()
        seen["several shifts"] += shifts > 1
        seen["several tasks in a trip"] += (cuts["landfill"] == NONE).any()
        seen["several trips in a shift"] += one_trip or (cuts["landfill"] != NONE).sum() > shifts
    assert all(seen.values()), seen
