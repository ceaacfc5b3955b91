"""Every plan for a handful of tasks, found by trying every walk, arc by arc."""

import heapq
import math
from collections import Counter, defaultdict
from typing import NamedTuple

from solver.model.text.clock import parse_minutes
from tests.routing.reference import up


class Outcome(NamedTuple):
    done: int  # one bit per task
    shifts: tuple[int, ...]  # per class
    total: float  # of what the shifts were weighed by


def length_with_break(scenario, work_s):
    """With the shortest break that is as long as the whole shift is due."""
    rules = [(60 * parse_minutes(rule.over), round(60 * rule.minutes)) for rule in scenario.breaks]
    rests = sorted({0, *(rest for _, rest in rules)})
    return work_s + next(
        rest for rest in rests if all(due <= rest for over, due in rules if work_s + rest > over)
    )


def legal_shifts(rules, tasks, step_cost=lambda *_, **__: 0, cautious=False):
    """For each set of tasks that one shift of this class can do: every (seconds of work, cost) that none betters.

    Where the break falls is not known until a shift is over. It is taken to delay no unloading, or if `cautious`
    every one that it might.
    """
    scenario, vehicle, depot = rules.scenario, rules.vehicle, rules.junctions.depot
    modes = [rules.modes(task) for task in tasks]
    depot_haul = scenario.depot.haul_s if scenario.depot else 0
    closing_down = depot_haul + scenario.depot_end_s
    longest_rest = max([0, *(round(60 * rule.minutes) for rule in scenario.breaks)])
    earliest_rest = min((30 * parse_minutes(rule.over) for rule in scenario.breaks), default=0)
    found, cheapest = defaultdict(list), {}
    hauled = step_cost("drive", km=2 * scenario.depot.extra_km if scenario.depot else 0)
    waiting = [(scenario.depot_start_s + depot_haul, hauled, depot, (), 0, 0)]
    while waiting:
        entry = heapq.heappop(waiting)
        clock, cost, junction, trail, done, aboard = entry
        if cheapest.get(entry[2:], math.inf) <= cost + 1e-9:
            continue
        if length_with_break(scenario, clock + closing_down) > scenario.limit_s:
            continue
        cheapest[entry[2:]] = cost
        if junction == depot and done and not aboard and all(cost < other for _, other in found[done]):
            found[done].append((clock + closing_down, cost))

        load = sum(task.kg for bit, task in enumerate(tasks) if aboard >> bit & 1)
        to_do = [
            (1 << bit, task, modes[bit])
            for bit, task in enumerate(tasks)
            if not done >> bit & 1 and task.kg <= vehicle.payload_kg - load + 1e-6
        ]
        after = []
        for arc, turn_s, end, kept in rules.moves(junction, trail):
            km = rules.streets.by_id[arc.street].metres / 1000
            after.append((turn_s + rules.street_s(arc), step_cost("drive", km=km), end, kept, done, aboard))
            for bit, task, arcs in to_do:
                if task.street and arc in arcs:
                    seconds = turn_s + rules.street_s(arc, task.stops)
                    price = step_cost("collect", km=km, standing_s=task.stops * vehicle.stop_s)
                    after.append((seconds, price, end, kept, done | bit, aboard | bit))
        for bit, task, arcs in to_do:
            if task.street is None and trail and trail[-1] in arcs:
                price = step_cost("collect", standing_s=task.stops * vehicle.stop_s)
                after.append(
                    (up(task.stops * vehicle.stop_s), price, junction, trail, done | bit, aboard | bit)
                )
        for landfill, gate in rules.landfills:
            if aboard and gate == junction:
                arrives, unload_s = clock + landfill.haul_s, round(60 * landfill.unload_min)
                rested = longest_rest if cautious and arrives >= earliest_rest else 0
                closes = scenario.closes_after_s(landfill)
                if closes is None or arrives + unload_s + rested <= closes:
                    price = step_cost("drive", km=2 * landfill.extra_km, standing_s=unload_s)
                    price += step_cost("fees", landfill=landfill, kg=load)
                    after.append((unload_s + 2 * landfill.haul_s, price, junction, (), done, 0))
        for seconds, price, *state in after:
            heapq.heappush(waiting, (clock + seconds, cost + price, *state))
    return {done: shifts for done, shifts in found.items() if shifts}


def least_work(rules, tasks, cautious=False):
    return {done: min(shifts)[0] for done, shifts in legal_shifts(rules, tasks, cautious=cautious).items()}


def every_outcome(fleet, tasks, weigh=least_work):
    """For each set of tasks and each mix of shifts that can do it, the least total.

    `weigh` gives a class's least for one shift, by set of tasks. By default that is seconds of work.
    """
    best = {(0, ()): 0}
    for rules in fleet:
        quickest = weigh(rules, tasks)
        most = len(tasks) if rules.vehicle.count is None else rules.vehicle.count * rules.scenario.days
        layer, best = best, {}
        for shifts in range(most + 1):
            best |= {(done, (*mix, shifts)): seconds for (done, mix), seconds in layer.items()}
            following = {}
            for (done, mix), seconds in layer.items():
                for more, extra in quickest.items():
                    if not done & more:
                        key = (done | more, mix)
                        following[key] = min(following.get(key, math.inf), seconds + extra)
            layer = following
    return [Outcome(done, mix, seconds) for (done, mix), seconds in best.items()]


def trucks(fleet, shifts):
    return [math.ceil(count / rules.scenario.days) for rules, count in zip(fleet, shifts, strict=True)]


def rank(fleet, kg, shifts, seconds):
    """Lower is better: most waste, then the cost of the trucks and of the shifts, then seconds of work."""
    weights = [rules.shift_cost for rules in fleet]

    def cost(counts):
        return round(sum(weight * count for weight, count in zip(weights, counts, strict=True)), 6)

    return -round(kg, 1), cost(trucks(fleet, shifts)), cost(shifts), seconds


def rank_of_plan(fleet, plan):
    shifts = Counter(shift.vehicle_class for shift in plan.shifts)
    work_s = plan.seconds - sum(shift.break_s for shift in plan.shifts)
    return rank(fleet, plan.kg, [shifts[rules.vehicle.name] for rules in fleet], work_s)
