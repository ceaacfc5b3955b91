"""The rules of docs/services.md, beyond those of every plan on streets."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from solver.model.clock import parse_minutes
from solver.model.harbour import Harbour
from solver.model.kerbs import kerbs_by_period
from solver.model.plan import Plan, Shift
from solver.model.services import Barges, Containers, Sweepers
from solver.model.streets import Streets
from solver.routing.checker.roster import check_bounds


def check_days(containers: Containers, plan: Plan) -> Iterator[str]:
    days: dict[str, list[int]] = defaultdict(list)
    for shift in plan.shifts:
        for step in shift.steps:
            days[step.name] += [shift.day] * (step.kind == "collect")
    left = {item.name for item in plan.unserved}
    for name, site in zip(containers.names, containers.sites, strict=True):
        allowed = [[]] if name in left else [*map(sorted, containers.allowed_days(site))]
        if sorted(days[name]) not in allowed:
            yield f'"{name}" is emptied on the days {sorted(days[name])}, which it does not allow.'


def check_periods(sweepers: Sweepers, streets: Streets, plan: Plan) -> Iterator[str]:
    wanted, left = kerbs_by_period(sweepers, streets), {(item.street, item.kerb) for item in plan.unserved}
    for day, period in enumerate(sweepers.periods, 1):
        swept: Counter = Counter()
        for shift in (shift for shift in plan.shifts if shift.day == day):
            working = [at for at, step in enumerate(shift.steps) if step.kind == "collect"]
            swept.update((shift.steps[at].street, shift.steps[at].kerb) for at in working)
            inside = shift.steps[working[0] : working[-1] + 1]
            if (seconds := sum(step.seconds for step in inside) - inside[0].turn_s) > period.seconds:
                yield f'Sweeper {shift.truck} takes {seconds} s in "{period.name}", which lasts {period.seconds} s.'
        if wanted[period.name] - left - {*swept}:
            yield f'Some kerbs of "{period.name}" are neither swept nor listed as left out.'
        if {*swept} - wanted[period.name] or max(swept.values(), default=0) > 1:
            yield f'In "{period.name}" a kerb is swept twice, or one that belongs to another period.'


def check_tours(barges: Barges, plan: Plan) -> Iterator[str]:
    harbour, taken = Harbour(barges), defaultdict[int, list[float]](list)
    for shift in plan.shifts:
        yield from (f"Tug {shift.truck} {fault}" for fault in _sail(barges, harbour, shift, taken))
    yield from check_bounds(plan)
    if [shift.truck for shift in plan.shifts] != [*range(1, len(plan.shifts) + 1)]:
        yield "The tugs are not numbered from 1, with one shift each."
    for number, station in enumerate(barges.stations):
        if sum(taken[number]) != station.loads or (len(taken[number]) > 1 and not barges.split):
            yield f'"{station.name}" has {station.loads} loads, and is relieved of {taken[number]}.'


def _sail(barges: Barges, harbour: Harbour, shift: Shift, taken: dict[int, list[float]]) -> Iterator[str]:
    """A berth's junction is its number, counted from 1."""
    landfill, tide = len(barges.stations), harbour.tide.tolist() or [[float("inf"), 0]]
    here, clock, towed = landfill, 0, 0.0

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
        elif (step.kind, here, step.kg, step.seconds) == (
            "unload",
            landfill,
            towed,
            round(60 * barges.unload_min),
        ):
            towed = 0
        else:
            yield f"cannot {step.kind} as the plan says."
        clock += step.seconds
    if here != landfill or towed or clock > 60 * parse_minutes(barges.shift):
        yield "is not back and unloaded by the end of its shift."
