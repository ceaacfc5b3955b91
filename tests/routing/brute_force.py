"""Every plan for a handful of tasks, found by trying every walk, arc by arc."""

import heapq
import math
from collections import Counter
from typing import NamedTuple

from tests.routing.reference import up


class Outcome(NamedTuple):
    done: int  # one bit per task
    shifts: tuple[int, ...]  # per class
    seconds: int


def quickest_shifts(rules, tasks):
    """The seconds of the quickest legal shift for each set of tasks that one shift of this class can do."""
    scenario, vehicle, depot = rules.scenario, rules.vehicle, rules.junctions.depot
    modes = [rules.modes(task) for task in tasks]
    depot_haul = scenario.depot.haul_s if scenario.depot else 0
    closing_down = depot_haul + scenario.depot_end_s + scenario.break_s
    quickest, seen = {}, set()
    # The clock leaves out the break, which delays exactly the steps that start after half of the shift.
    waiting = [(scenario.depot_start_s + depot_haul, depot, (), 0, 0)]
    while waiting:
        entry = heapq.heappop(waiting)
        clock, junction, trail, done, aboard = entry
        if entry[1:] in seen or clock + closing_down > scenario.limit_s:
            continue
        seen.add(entry[1:])
        if junction == depot and done and not aboard:
            quickest.setdefault(done, clock + closing_down)

        room = vehicle.payload_kg - sum(task.kg for bit, task in enumerate(tasks) if aboard >> bit & 1)
        to_do = [
            (1 << bit, task, modes[bit])
            for bit, task in enumerate(tasks)
            if not done >> bit & 1 and task.kg <= room + 1e-6
        ]
        after = []
        for arc, turn_s, end, kept in rules.moves(junction, trail):
            after.append((clock + turn_s + rules.street_s(arc), end, kept, done, aboard))
            for bit, task, arcs in to_do:
                if task.street and arc in arcs:
                    seconds = turn_s + rules.street_s(arc, task.stops)
                    after.append((clock + seconds, end, kept, done | bit, aboard | bit))
        for bit, task, arcs in to_do:
            if task.street is None and trail and trail[-1] in arcs:
                after.append(
                    (clock + up(task.stops * vehicle.stop_s), junction, trail, done | bit, aboard | bit)
                )
        for landfill, gate in rules.landfills:
            if aboard and gate == junction:
                arrives = clock + landfill.haul_s
                leaves = arrives + round(60 * landfill.unload_min)
                rested = scenario.break_s if arrives >= 30 * scenario.shift_min else 0
                closes = scenario.closes_after_s(landfill)
                if closes is None or leaves + rested <= closes:
                    after.append((leaves + landfill.haul_s, junction, (), done, 0))
        for entry in after:
            heapq.heappush(waiting, entry)
    return quickest


def every_outcome(fleet, tasks):
    """For each set of tasks and each mix of shifts that can do it, the fewest seconds."""
    best = {(0, ()): 0}
    for rules in fleet:
        quickest = quickest_shifts(rules, tasks)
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
    """Lower is better: most waste, then the cost of the trucks and of the shifts, then seconds."""
    weights = [rules.shift_cost for rules in fleet]

    def cost(counts):
        return round(sum(weight * count for weight, count in zip(weights, counts, strict=True)), 6)

    return -round(kg, 1), cost(trucks(fleet, shifts)), cost(shifts), seconds


def rank_of_plan(fleet, plan):
    shifts = Counter(shift.vehicle_class for shift in plan.shifts)
    return rank(fleet, plan.kg, [shifts[rules.vehicle.name] for rules in fleet], plan.seconds)
