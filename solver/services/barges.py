"""Plan a day of towing barge loads from transfer stations to the landfill: routing with split pick-ups."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.sparse.csgraph import csgraph_from_dense, shortest_path

from solver.methods.new_york import SPLIT
from solver.methods.new_york.savings import fits
from solver.methods.new_york.split_loads import plain_savings, whole_loads
from solver.model.errors import InputError
from solver.model.harbour import Harbour
from solver.model.plan import Junctions, LowerBound, Plan, Shift, Step
from solver.model.scenario import Scenario
from solver.model.services import Barges, Services
from solver.model.streets import Street, Streets
from solver.model.text.clock import parse_minutes
from solver.model.text.vocabulary import Vocabulary
from solver.model.text.words import counted
from solver.routing.checker.services import check_barge_tours
from solver.search.tours.engine import search_tours, warm_up_tours
from solver.search.tours.problem import Tour, TourProblem, Tours
from solver.services.run import PlanContext, Run, ServiceRequest

METHODS = {name: title for name, (title, _) in SPLIT.items()}
_WORDS = Vocabulary("tug", "Take", "Taking loads", "Towed", "Sail", "Sailing", "Landfill", "load", True, True)
#: Of the budget, for the plan with no splitting.
_WHOLE_SHARE = 0.4


def solve(services: Services, scenario: Scenario, streets: Streets, request: ServiceRequest) -> Run:
    """Plan the tugs' tours. The town's streets are not used, and of its scenario only the name."""
    barges = services.barges
    busy = [number for number, station in enumerate(barges.stations) if station.loads]
    if not busy:
        raise InputError("No station has a load yet.")
    harbour = Harbour(barges)
    # The landfill comes twice, since the tugs unload there and it is also their depot.
    berths = [*busy, len(barges.stations), len(barges.stations)]
    problem = _problem(barges, harbour, berths)
    _check_inputs(barges, problem, [harbour.names[berth] for berth in berths])

    warm_up_tours(request.watch)
    whole = _best_so_far(request, "whole", problem, _tours_without_splitting(problem, request))
    best = whole
    if problem.split and request.method != "savings":
        budget = request.budget.part(1 - _WHOLE_SHARE)
        if request.method == "search":
            found = search_tours(problem, budget, request.watch, whole)
        else:
            found = SPLIT[request.method][1](problem, budget, request.watch)
        best = _best_so_far(request, "split", problem, whole, found or whole)

    tours = sorted(best, key=lambda tour: -problem.time(tour))
    steps = [tuple(_steps(problem, harbour, berths, tour)) for tour in tours]
    shifts = [Shift(1, tug, "Tug", own) for tug, own in enumerate(steps, 1)]
    landfill, least = berths[-1] + 1, _least_tugs(problem)
    junctions, bound = Junctions(landfill, (landfill,)), LowerBound(least, least, 0)
    plan = Plan(tuple(shifts), (), junctions, "right", bound, (_note_on_distances(barges, harbour),))
    reference = {"whole_tugs": len(whole), "whole_s": round(sum(map(problem.time, whole)))}
    tug_scenario = Scenario(
        name=scenario.name,
        shift=barges.shift,
        start=barges.start,
        breaks=(),
        depot_start_min=0,
        depot_end_min=0,
    )
    legs = _legs_as_streets(barges, harbour, plan)
    return Run(tug_scenario, plan, streets=legs, key="barges", services=services, reference=reference)


def plan_context(run: Run) -> PlanContext:
    barges = run.services.barges
    sketch = any(None in (berth.lat, berth.lon) for berth in (*barges.stations, barges.landfill))
    words = _WORDS._replace(base=barges.landfill.name)
    return PlanContext(run.scenario, run.streets, words, is_sketch=sketch)


def check(run: Run) -> Iterator[str]:
    return check_barge_tours(run.services.barges, run.plan)


def _problem(barges: Barges, harbour: Harbour, berths: list[int]) -> TourProblem:
    pairs, sites = np.ix_(berths, berths), len(berths) - 2
    return TourProblem(
        harbour.seconds[pairs],
        np.array([*[0.0] * sites, round(60 * barges.unload_min), 0]),
        np.array([barges.stations[berth].loads for berth in berths[:sites]], float),
        ((1,),) * sites,
        np.array([barges.tug_loads], float),
        np.array([60.0 * parse_minutes(barges.shift)]),
        np.array([math.inf]),
        split=barges.split,
        per_load=round(60 * barges.load_min),
        along=harbour.along[pairs],
        tide=harbour.tide,
    )


def _check_inputs(barges: Barges, problem: TourProblem, names: list[str]) -> None:
    for site, loads in enumerate(problem.loads.astype(int).tolist()):
        if loads > barges.tug_loads and not barges.split:
            raise InputError(
                f'"{names[site]}" has {counted(loads, "load")}, and a tug takes {barges.tug_loads}. '
                "Allow splitting, or use a larger tug."
            )
        if not fits(problem, 0, [(site, 1 if barges.split else loads)]):
            raise InputError(f'A tug cannot get to "{names[site]}" and back in a shift of {barges.shift}.')


def _tours_without_splitting(problem: TourProblem, request: ServiceRequest) -> Tours:
    """Tours in which only a station with more than one tug can take is visited twice."""
    if request.method != "search":
        return plain_savings(problem, request.budget, request.watch)
    pieces = [
        piece for site in range(problem.sites) for piece in whole_loads(problem, site, problem.loads[site])
    ]
    places = [*(site for site, _ in pieces), problem.sites, problem.depot]
    pairs = np.ix_(places, places)
    unsplit = replace(
        problem,
        times=problem.times[pairs],
        service=problem.service[places],
        loads=np.array([loads for _, loads in pieces], float),
        patterns=((1,),) * len(pieces),
        split=False,
        along=problem.along[pairs],
    )
    start = plain_savings(unsplit, request.budget, request.watch)
    budget = request.budget.part(_WHOLE_SHARE if problem.split else 1)
    tours = search_tours(unsplit, budget, request.watch, start) or start
    return tuple(tour._replace(stops=tuple(places[stop] for stop in tour.stops)) for tour in tours)


def _least_tugs(problem: TourProblem) -> int:
    """A lower bound on the tugs.

    Each load bears its share of a full tug's quickest way there and back, with the strongest current behind it.
    """
    ways, sites = shortest_path(csgraph_from_dense(problem.times, np.inf)), problem.sites
    sailing = (ways[sites, :sites] + ways[:sites, sites]) / (1 + np.abs(problem.tide[:, 1]).max(initial=0))
    work = problem.loads @ ((sailing + problem.service[sites]) / problem.capacity[0] + problem.per_load)
    return max(math.ceil(work / problem.limit[0] - 1e-6), problem.least_vehicles)


def _best_so_far(request: ServiceRequest, kind: str, problem: TourProblem, *found: Tours) -> Tours:
    """The best of these tours and those for a shorter limit. It is remembered for the next limit."""
    request.earlier[kind] = best = min(*found, request.earlier.get(kind, found[0]), key=problem.rank)
    return best


def _steps(problem: TourProblem, harbour: Harbour, berths: list[int], tour: Tour) -> Iterator[Step]:
    here, clock, towed = problem.depot, 0, 0.0
    for stop, loads in zip(tour.stops, tour.amounts, strict=True):
        start, end = berths[here], berths[stop]
        if start != end:
            seconds, nodes = round(problem.leg(here, stop, clock)), (start + 1, end + 1)
            metres = float(harbour.metres[start, end])
            yield Step("drive", seconds, metres, street=f"{start + 1}-{end + 1}", way=0, nodes=nodes)
            clock += seconds
        seconds, name = round(problem.service[stop] + problem.per_load * loads), harbour.names[end]
        if stop < problem.sites:
            yield Step("collect", seconds, kg=float(loads), name=name, stops=1, junction=end + 1)
            towed += float(loads)
        else:
            yield Step("unload", seconds, kg=towed, name=name, junction=end + 1)
            towed = 0.0
        here, clock = stop, clock + seconds


def _legs_as_streets(barges: Barges, harbour: Harbour, plan: Plan) -> Streets:
    """The legs that are sailed, as one-way streets for the maps and sheets."""
    sailed = {step.street: step for shift in plan.shifts for step in shift.steps if step.street}
    legs = []
    for key, step in sailed.items():
        points = tuple(harbour.places[node - 1] for node in step.nodes)
        legs.append(
            Street(key, 0, "", "road", step.nodes, points, step.metres, barges.speed_kmh, backward=False)
        )
    return Streets(tuple(legs), from_osm=False)


def _note_on_distances(barges: Barges, harbour: Harbour) -> str:
    if harbour.is_sketch:
        return "Some places have no position. The map is a sketch, and distances follow from the times and the speed."
    if barges.times:
        return "Distances are straight lines, and so are the times that the table leaves out."
    return "Times and distances are those of straight lines. Where land is in the way, give travel times."
