"""Routes for street sweepers, one parking period at a time. A period takes the place of a plan's day."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from solver.methods.new_york import brooms
from solver.model.clock import parse_minutes
from solver.model.errors import InputError
from solver.model.kerbs import kerbs_by_period
from solver.model.plan import Kerb, LowerBound, Plan, Shift, Unserved
from solver.model.scenario import Reserve, Scenario
from solver.model.services import Period, Services, Sweepers
from solver.model.streets import Streets
from solver.model.vocabulary import Vocabulary
from solver.model.work import Progress
from solver.routing.checker import check_plan
from solver.routing.checker.services import check_periods
from solver.routing.job import Job
from solver.routing.timeline import Timeline
from solver.routing.wishes import task_places
from solver.search.problem import Problem
from solver.search.solution import measure
from solver.services import ground
from solver.services.run import Order, Run, Stage

_METHODS = {
    "best": ("The better of both", brooms.best_of_both),
    "giant-tour": ("One tour, cut into routes", brooms.giant_tour),
    "districts": ("Districts first", brooms.districts_first),
}
METHODS = {name: title for name, (title, _) in _METHODS.items()}
#: In one period. The transportation problem grows with their square.
MOST_KERBS = 8000


def solve(services: Services, scenario: Scenario, streets: Streets, order: Order) -> Run:
    sweepers = services.sweepers
    wanted = kerbs_by_period(sweepers, streets)
    if not any(wanted.values()):
        raise InputError("There are no kerbs to sweep yet.")
    if large := next((name for name, own in wanted.items() if len(own) > MOST_KERBS), None):
        raise InputError(
            f'"{large}" has {len(wanted[large]):,} kerbs. Divide it: a period may have {MOST_KERBS:,}.'
        )
    own, marked = _ground(sweepers, scenario, streets)
    job, problem = ground.lay_out(own, marked, order.watch)
    timeline, task_of = Timeline(job, problem, own, collect_early=False), _tasks(job)
    shifts, unserved, least_trucks, least_s = list[Shift](), [*job.tasks.impossible], 0, 0
    for day, period in enumerate(sweepers.periods, 1):
        order.watch.raise_if_cancelled()
        order.watch.report(
            Progress(f"Period {day} of {len(sweepers.periods)}", (day - 1) / len(sweepers.periods))
        )
        tasks = sorted(task_of[kerb] for kerb in wanted[period.name] if kerb in task_of)
        fitting = [task for task in tasks if _fits(problem, task, period)]
        unserved += [_too_long(job, task, period) for task in sorted({*tasks} - {*fitting})]
        if fitting:
            routes, trucks, seconds = _routes(job, problem, np.array(fitting), period, order)
            least_trucks, least_s = max(least_trucks, trucks), least_s + seconds
            for truck, modes in enumerate(routes, 1):
                steps = timeline.steps(measure(problem, 0, np.append(modes, problem.first_landfill)))
                shifts.append(Shift(day, truck, job.town.fleet[0].access.vehicle.name, steps))
    notes = tuple(note for note in job.town.notes if not note.startswith("No landfill"))
    bound = LowerBound(least_trucks, least_trucks, 0)
    plan = Plan(tuple(shifts), tuple(unserved), job.town.junctions, job.town.side, bound, notes)
    return Run("sweepers", services, scenario, streets, plan, {"least_deadhead_s": least_s})


def stage(run: Run) -> Stage:
    periods = run.services.sweepers.periods
    names = tuple(period.name for period in periods)
    words = Vocabulary("sweeper", "Sweep", "Sweeping", "Swept", load="", day="Period", days=names)
    starts = {
        (shift.day, shift.truck): 60 * parse_minutes(periods[shift.day - 1].start) - _spans(shift)[0]
        for shift in run.plan.shifts
    }
    return Stage(*_ground(run.services.sweepers, run.scenario, run.streets), words, starts)


def check(run: Run) -> Iterator[str]:
    yield from check_plan(*stage(run)[:2], run.plan, any_pass=True)
    yield from check_periods(run.services.sweepers, run.streets, run.plan)


def deadhead_s(plan: Plan) -> int:
    """Between kerbs, turns included. The ways from the depot and back are left out."""
    return sum(_spans(shift)[1] for shift in plan.shifts)


def _spans(shift: Shift) -> tuple[int, int]:
    """The seconds before the first kerb, and those between kerbs."""
    steps = shift.steps
    first, *_, last = [at for at, step in enumerate(steps) if step.kind == "collect"] * 2
    idle = [step.turn_s if step.kind == "collect" else step.seconds for step in steps]
    return sum(idle[: first + 1]), sum(idle[first + 1 : last + 1])


def _ground(sweepers: Sweepers, scenario: Scenario, streets: Streets) -> tuple[Scenario, Streets]:
    """Each kerb is a stop that takes no time and weighs nothing, in a shift with no limit."""
    truck = ground.truck_of(scenario, sweepers.truck_type).replace(
        stop_s=0, count=None, collect_kmh=sweepers.sweep_kmh
    )
    own = ground.bare_scenario(
        scenario, truck, days=len(sweepers.periods), sides="one_side", waste={"kg_per_home": 1e-9}, landfills=(),
        shift="24:00", grace_min=0, breaks=(), depot_start_min=0, depot_end_min=0, reserve=Reserve(),
    )  # fmt: skip
    return own, ground.bare_streets(streets, set().union(*kerbs_by_period(sweepers, streets).values()))


def _tasks(job: Job) -> dict[tuple[str, Kerb | None], int]:
    streets = job.town.roads.streets
    return {(streets[task.street or 0].id, task.kerb): at for at, task in enumerate(job.tasks.possible)}


def _fits(problem: Problem, task: int, period: Period) -> bool:
    return bool(problem.service[0, problem.first_mode[task]] <= period.seconds and problem.can_serve[0, task])


def _too_long(job: Job, task: int, period: Period) -> Unserved:
    return job.tasks.unserved(
        job.tasks.possible[task], "too_far", f'This kerb alone takes longer than "{period.name}" lasts.'
    )


def _routes(
    job: Job, problem: Problem, tasks: np.ndarray, period: Period, order: Order
) -> tuple[Sequence[np.ndarray], int, int]:
    """Each route's modes; the fewest sweepers that could do; and the least deadhead with as many as these."""
    ways = [np.arange(*problem.first_mode[task : task + 2]) for task in tasks]
    modes, firsts = np.concatenate(ways), np.cumsum([0, *map(len, ways)])[:-1]
    # A longer way than the period itself always ends a route, as does having no way at all.
    times = np.minimum(ground.square(problem.travel.table(modes), np.arange(len(modes))), period.seconds + 1)
    sweeping = problem.service[0, modes[firsts]].astype(np.int64)
    kerbs = brooms.Kerbs(times[np.ix_(firsts, firsts)], sweeping, period.seconds, task_places(job)[tasks])
    routes = _METHODS[order.method][1](kerbs, order.watch)
    key = period.name, tasks.tobytes()
    earlier = order.earlier.get(key, routes)
    if max(map(kerbs.time, earlier)) <= kerbs.limit:
        routes = min(routes, earlier, key=kerbs.rank)
    order.earlier[key] = routes
    least_s = brooms.transportation(ground.least_between(times, firsts), len(routes))[1]
    # Fewer sweepers would have no less deadhead than this.
    trucks = min(math.ceil((sweeping.sum() + least_s) / period.seconds), len(routes))
    return [modes[firsts[route]] for route in routes], trucks, least_s
