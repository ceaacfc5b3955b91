"""Plan street sweepers' routes within parking periods. A period takes the place of a plan's day."""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from solver.methods.new_york import street_sweeping
from solver.model.errors import InputError
from solver.model.plan import Kerb, LowerBound, Plan, Shift, Unserved
from solver.model.scenario import Reserve, Scenario
from solver.model.services import Period, Services, Sweepers
from solver.model.streets import Streets
from solver.model.text.vocabulary import Vocabulary
from solver.model.work import Progress
from solver.routing.checker import check_plan
from solver.routing.checker.services import check_sweeper_timetable, check_sweeping_periods
from solver.routing.problem_builder import ProblemBuilder
from solver.routing.timeline import Timeline
from solver.search.problem import Problem
from solver.search.solution import measure
from solver.services.kerbs import WantedKerbs, wanted_kerbs
from solver.services.run import PlanContext, Run, ServiceRequest
from solver.services.sweeper_fleet import Duties, RouteTimes, Timetable, fleet_size
from solver.services.sweeper_routes import PeriodRoutes, Routes
from solver.services.town_setup import build_problem, scenario_without_waste, streets_without_homes, truck_of

_METHODS = {
    "best": ("The better of both", street_sweeping.best_of_both),
    "giant-tour": ("One tour, cut into routes", street_sweeping.giant_tour),
    "districts": ("Districts first", street_sweeping.districts_first),
}
METHODS = {name: title for name, (title, _) in _METHODS.items()}
#: In one period. The transportation problem grows with their square.
MOST_KERBS = 8000


def solve(services: Services, scenario: Scenario, streets: Streets, request: ServiceRequest) -> Run:
    sweepers = services.sweepers
    wanted = wanted_kerbs(sweepers, streets)
    _check_inputs(wanted)
    own, kerb_streets = _sweeping_setup(sweepers, scenario, streets)
    builder, problem = build_problem(own, kerb_streets, request.watch)
    _, method = _METHODS[request.method]
    task_of, unserved, periods = _tasks_by_kerb(builder), [*builder.tasks.impossible], list[PeriodRoutes]()
    for done, period in enumerate(sweepers.periods):
        request.watch.raise_if_cancelled()
        count = len(sweepers.periods)
        request.watch.report(Progress(f"Period {done + 1} of {count}", done / count))
        tasks = sorted(task_of[kerb] for kerb in wanted.by_period[period.name] if kerb in task_of)
        fitting = [task for task in tasks if _fits(problem, task, period)]
        unserved += [_too_long(builder, task, period) for task in sorted({*tasks} - {*fitting})]
        periods.append(PeriodRoutes(builder, problem, np.array(fitting, int), period, method, request))

    timetable = Timetable(sweepers.periods)
    routes, duties = _with_fewest_sweepers(timetable, periods, request)
    timeline, shifts = Timeline(builder, problem, own, collect_early=False), list[Shift]()
    for day, (own_routes, own_duties) in enumerate(zip(routes, duties, strict=True), 1):
        for duty, modes in sorted(zip(own_duties, own_routes, strict=True), key=lambda pair: pair[0]):
            steps = timeline.steps(measure(problem, 0, np.append(modes, problem.first_landfill)))
            vehicle = builder.town.class_names[0]
            shifts.append(Shift(day, duty.sweeper, vehicle, steps, leaves_s=duty.leaves_s))
    notes = [note for note in builder.town.notes if not note.startswith("No landfill")]
    if wanted.unmatched:
        notes.append(f"Not on the map, and so not swept: {'; '.join(wanted.unmatched)}.")
    least = min(_least_sweepers(timetable, periods), fleet_size(duties))
    bound = LowerBound(least, least, 0)
    plan = Plan(
        tuple(shifts), tuple(unserved), builder.town.junctions, builder.town.side, bound, tuple(notes)
    )
    least_s = sum(period.least_deadhead_s(len(one)) for period, one in zip(periods, routes, strict=True))
    reference = {"least_deadhead_s": least_s}
    return Run(scenario, plan, streets=streets, key="sweepers", services=services, reference=reference)


def plan_context(run: Run) -> PlanContext:
    periods = run.services.sweepers.periods
    names = tuple(period.name for period in periods)
    words = Vocabulary("sweeper", "Sweep", "Sweeping", "Swept", load="", day="Period", days=names)
    starts = {(shift.day, shift.truck): _leaves_s(periods, shift) for shift in run.plan.shifts}
    return PlanContext(*_sweeping_setup(run.services.sweepers, run.scenario, run.streets), words, starts)


def check(run: Run) -> Iterator[str]:
    sweepers = run.services.sweepers
    context = plan_context(run)
    yield from check_plan(context.scenario, context.streets, run.plan, any_pass=True, days_overlap=True)
    yield from check_sweeping_periods(sweepers, wanted_kerbs(sweepers, run.streets).by_period, run.plan)
    yield from check_sweeper_timetable(sweepers, run.plan)


def periods_that_share(run: Run) -> list[Period]:
    """The periods whose sweepers could be out at the same time as another period's."""
    return Timetable(run.services.sweepers.periods).sharing(_route_times(run))


def fleet(run: Run) -> int:
    """The sweepers that the routes need. Earlier releases numbered each period's sweepers by themselves."""
    if all(shift.leaves_s is not None for shift in run.plan.shifts):
        return run.plan.trucks
    return fleet_size(Timetable(run.services.sweepers.periods).assign(_route_times(run)))


def deadhead_s(plan: Plan) -> int:
    """The seconds between kerbs, turns included. The ways from the depot and back are left out."""
    on_kerbs_s = sum(step.seconds - step.turn_s for shift in plan.shifts for step in shift.collections)
    return sum(_times_of(shift).sweeping_s for shift in plan.shifts) - on_kerbs_s


def _check_inputs(wanted: WantedKerbs) -> None:
    if not any(wanted.by_period.values()):
        unmatched = [f'"{street}" is not on the map. {why}' for street, why in wanted.unmatched.items()]
        raise InputError("\n".join(unmatched) or "There are no kerbs to sweep yet.")
    for name, kerbs in wanted.by_period.items():
        if len(kerbs) > MOST_KERBS:
            raise InputError(
                f'"{name}" has {len(kerbs):,} kerbs. Divide it: a period may have {MOST_KERBS:,}.'
            )


def _with_fewest_sweepers(
    timetable: Timetable, periods: Sequence[PeriodRoutes], request: ServiceRequest
) -> tuple[list[Routes], Duties]:
    """Choose each period's routes, and their sweepers.

    Where periods are close in time, more and shorter routes may free each sweeper in time for the next.
    """

    @cache
    def times(period: int, sweepers: int) -> list[RouteTimes]:
        return [periods[period].route_times(route) for route in periods[period].shared_among(sweepers)]

    def assigned(counts: Sequence[int]) -> Duties:
        return timetable.assign([times(*pair) for pair in enumerate(counts)])

    fewest = [len(period.fewest) for period in periods]
    counts, duties = fewest, assigned(fewest)
    for sweepers in range(max(fewest), fleet_size(duties)):
        trial = [sweepers] * len(periods)
        if sweepers < fleet_size(duties) and fleet_size(found := assigned(trial)) < fleet_size(duties):
            counts, duties = trial, found
    for period, least in enumerate(fewest):  # no period keeps more routes than the smaller fleet needs
        for count in range(least, counts[period]):
            trial = [*counts[:period], count, *counts[period + 1 :]]
            if fleet_size(found := assigned(trial)) <= fleet_size(duties):
                counts, duties = trial, found
                break
    best = [period.shared_among(count) for period, count in zip(periods, counts, strict=True)], duties
    key = tuple(period.key for period in periods)
    request.earlier[key] = min(best, request.earlier.get(key, best), key=lambda one: fleet_size(one[1]))
    return request.earlier[key]


def _least_sweepers(timetable: Timetable, periods: Sequence[PeriodRoutes]) -> int:
    """A lower bound: the most that one period needs, or several together."""
    # Deadhead does not count here: a sweeper could sweep one period's kerbs on its way between another's.
    together = timetable.least_together([period.sweeping_s for period in periods])
    return max(together, *(period.least_sweepers() for period in periods))


def _leaves_s(periods: Sequence[Period], shift: Shift) -> int:
    """When a route leaves the depot. In plans of earlier releases, every route starts with its period."""
    if shift.leaves_s is not None:
        return shift.leaves_s
    return periods[shift.day - 1].start_s - _times_of(shift).there_s


def _route_times(run: Run) -> list[list[RouteTimes]]:
    """The times of a plan's routes, as [period][route]."""
    times: list[list[RouteTimes]] = [[] for _ in run.services.sweepers.periods]
    for shift in run.plan.shifts:
        times[shift.day - 1].append(_times_of(shift))
    return times


def _times_of(shift: Shift) -> RouteTimes:
    """The turn into the first kerb counts with the way there."""
    kerbs = [at for at, step in enumerate(shift.steps) if step.kind == "collect"]
    there_s = sum(step.seconds for step in shift.steps[: kerbs[0]]) + shift.steps[kerbs[0]].turn_s
    back_s = sum(step.seconds for step in shift.steps[kerbs[-1] + 1 :])
    return RouteTimes(there_s, shift.seconds - there_s - back_s, back_s)


def _sweeping_setup(sweepers: Sweepers, scenario: Scenario, streets: Streets) -> tuple[Scenario, Streets]:
    """The town with each kerb as a stop that takes no time and weighs nothing, in a shift with no limit."""
    truck = truck_of(scenario, sweepers.truck_type).replace(
        stop_s=0, count=None, collect_kmh=sweepers.sweep_kmh
    )
    own = scenario_without_waste(
        scenario, truck, days=len(sweepers.periods), sides="one_side", waste={"kg_per_home": 1e-9}, landfills=(),
        shift="24:00", grace_min=0, breaks=(), depot_start_min=0, depot_end_min=0, reserve=Reserve(),
    )  # fmt: skip
    kerbs = set().union(*wanted_kerbs(sweepers, streets).by_period.values())
    return own, streets_without_homes(streets, kerbs)


def _tasks_by_kerb(builder: ProblemBuilder) -> dict[tuple[str, Kerb | None], int]:
    streets = builder.town.roads.streets
    return {(streets[task.street or 0].id, task.kerb): at for at, task in enumerate(builder.tasks.possible)}


def _fits(problem: Problem, task: int, period: Period) -> bool:
    return bool(problem.service[0, problem.first_mode[task]] <= period.seconds and problem.can_serve[0, task])


def _too_long(builder: ProblemBuilder, task: int, period: Period) -> Unserved:
    reason = f'This kerb alone takes longer than "{period.name}" lasts.'
    return builder.tasks.unserved(builder.tasks.possible[task], "too_far", reason)
