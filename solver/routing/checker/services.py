"""Check the extra rules of containers, sweepers and barges, as docs/services.md gives them."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import combinations, product

from solver.model.harbour import Harbour
from solver.model.plan import Kerb, Plan, Shift
from solver.model.services import Barges, Containers, Sweepers
from solver.model.text.clock import parse_minutes
from solver.routing.checker.roster import check_bounds


def check_container_days(containers: Containers, plan: Plan) -> Iterator[str]:
    days: dict[str, list[int]] = defaultdict(list)
    for shift in plan.shifts:
        for step in shift.collections:
            days[step.name].append(shift.day)
    left = {item.name for item in plan.unserved}
    for name, site in zip(containers.names, containers.sites, strict=True):
        allowed = [[]] if name in left else [*map(sorted, containers.allowed_days(site))]
        if sorted(days[name]) not in allowed:
            yield f'"{name}" is emptied on the days {sorted(days[name])}, which it does not allow.'


def check_sweeping_periods(
    sweepers: Sweepers, wanted: Mapping[str, set[tuple[str, Kerb]]], plan: Plan
) -> Iterator[str]:
    """Each period's kerbs are swept once, within its hours. `wanted` has the kerbs of each period."""
    left = {(item.street, item.kerb) for item in plan.unserved}
    for day, period in enumerate(sweepers.periods, 1):
        swept: Counter = Counter()
        for shift in (shift for shift in plan.shifts if shift.day == day):
            working = [at for at, step in enumerate(shift.steps) if step.kind == "collect"]
            swept.update((shift.steps[at].street, shift.steps[at].kerb) for at in working)
            inside = shift.steps[working[0] : working[-1] + 1]
            if (seconds := sum(step.seconds for step in inside) - inside[0].turn_s) > period.seconds:
                yield f'Sweeper {shift.truck} takes {seconds} s in "{period.name}", which lasts {period.seconds} s.'
            elif shift.leaves_s is not None:
                there_s = sum(step.seconds for step in shift.steps[: working[0]]) + inside[0].turn_s
                into_period_s = shift.leaves_s + there_s - 60 * parse_minutes(period.start)
                if not 0 <= into_period_s <= period.seconds - seconds:
                    yield f'Sweeper {shift.truck} sweeps outside the hours of "{period.name}".'
        if wanted[period.name] - left - {*swept}:
            yield f'Some kerbs of "{period.name}" are neither swept nor listed as left out.'
        if {*swept} - wanted[period.name] or max(swept.values(), default=0) > 1:
            yield f'In "{period.name}" a kerb is swept twice, or one that belongs to another period.'


def check_sweeper_timetable(sweepers: Sweepers, plan: Plan) -> Iterator[str]:
    """No sweeper is out on two routes at once. Plans of earlier releases give no times, and are not held to it."""
    by_sweeper = defaultdict(list)
    for shift in plan.shifts:
        if shift.leaves_s is not None:
            period = sweepers.periods[shift.day - 1]
            by_sweeper[shift.truck].append((period, shift.leaves_s, shift.leaves_s + shift.seconds))
    if by_sweeper and any(shift.leaves_s is None for shift in plan.shifts):
        yield "Some sweepers have no time of leaving."
    for sweeper, routes in by_sweeper.items():
        for (one, leaves, back), (other, next_leaves, next_back) in combinations(routes, 2):
            for day, next_day in product(one.dates.days, other.dates.days):
                apart_s = 86_400 * ((next_day - day + 3) % 7 - 3)
                in_one_week = apart_s or one.dates.weeks & other.dates.weeks
                if in_one_week and leaves < next_back + apart_s and next_leaves + apart_s < back:
                    yield f'Sweeper {sweeper} is out for "{one.name}" and "{other.name}" at the same time.'
                    break


def check_barge_tours(barges: Barges, plan: Plan) -> Iterator[str]:
    harbour, taken = Harbour(barges), defaultdict[int, list[float]](list)
    for shift in plan.shifts:
        yield from (f"Tug {shift.truck} {fault}" for fault in _check_tour(barges, harbour, shift, taken))
    yield from check_bounds(plan)
    if [shift.truck for shift in plan.shifts] != [*range(1, len(plan.shifts) + 1)]:
        yield "The tugs are not numbered from 1, with one shift each."
    for number, station in enumerate(barges.stations):
        if sum(taken[number]) != station.loads or (len(taken[number]) > 1 and not barges.split):
            yield f'"{station.name}" has {station.loads} loads, and is relieved of {taken[number]}.'


def _check_tour(
    barges: Barges, harbour: Harbour, shift: Shift, taken: dict[int, list[float]]
) -> Iterator[str]:
    """Follow one tug, and add its loads to `taken`. A berth's junction is its number, counted from 1."""
    landfill, tide = len(barges.stations), harbour.tide.tolist() or [[float("inf"), 0]]
    here, clock, towed, unload_s = landfill, 0, 0.0, round(60 * barges.unload_min)

    def covered(end: int, seconds: int) -> float:
        """The seconds of still water that so long a sail is worth."""
        spans = zip([0, *(until for until, _ in tide)], tide, strict=False)
        return sum(
            max(min(until, clock + seconds) - max(since, clock), 0) * (1 + harbour.along[here, end] * current)
            for since, (until, current) in spans
        )

    for step in shift.steps:
        if step.kind == "drive":
            start, end = (node - 1 for node in step.nodes)
            still = harbour.seconds[here, end]
            if start != here or abs(step.metres - harbour.metres[here, end]) > 0.001:
                yield f'does not sail from "{harbour.names[here]}", where it lies.'
            if covered(end, step.seconds) < still - 1e-3 or covered(end, step.seconds - 1) > still + 1e-3:
                yield f'does not take {step.seconds} s to "{harbour.names[end]}".'
            here = end
        elif step.kind == "collect" and step.junction == here + 1 and here != landfill:
            towed += step.kg
            taken[here].append(step.kg)
            if step.kg < 1 or step.kg % 1 or step.seconds != step.kg * round(60 * barges.load_min):
                yield f'takes no whole loads at "{step.name}", or the wrong time over them.'
            if towed > barges.tug_loads:
                yield f"tows {towed:g} loads."
        elif (step.kind, here, step.kg, step.seconds) == ("unload", landfill, towed, unload_s):
            towed = 0
        else:
            yield f"cannot {step.kind} as the plan says."
        clock += step.seconds
    if here != landfill or towed or clock > 60 * parse_minutes(barges.shift):
        yield "is not back and unloaded by the end of its shift."
