"""Put a service's run into figures, sentences, tables and a route book, for the commands and the screens."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from solver import services
from solver.files.exports.formats import FORMATS, Format
from solver.files.route_book import RouteBook
from solver.files.unserved import in_degrees, position_of
from solver.files.writers.text import Cell, Degrees
from solver.model.text.weekdays import days_in_words
from solver.model.text.words import counted, duration, listed
from solver.model.units import Units
from solver.services import sweepers
from solver.services.kerbs import wanted_kerbs
from solver.services.run import PlanContext, Run

FLEET_LABELS = {"containers": "Trucks on the busiest day", "barges": "Tugs", "sweepers": "Sweepers needed"}
LEFT_OUT_LABELS = {"containers": "Sites left out", "sweepers": "Kerbs left out"}
_WITH_POSITIONS = ("gpx", "kml", "geojson", "gpkg")


def route_book_of(run: Run, context: PlanContext, units: str = "metric", town: str = "") -> RouteBook:
    scenario, streets, words, starts = context.scenario, context.streets, context.words, context.starts
    book = RouteBook(scenario, streets, run.plan, units=units, town=town, words=words, starts=starts)
    if run.key == "sweepers":
        book.limit_s = 60 * services.limit_min(run.key, run.services)
    return book


def formats_for(context: PlanContext) -> list[Format]:
    """The exports to offer. A sketch's made-up positions stay out of the files that other maps read."""
    return [one for key, one in FORMATS.items() if not (context.is_sketch and key in _WITH_POSITIONS)]


def fleet(run: Run) -> int:
    """The trucks, tugs or sweepers that the run needs."""
    return sweepers.fleet(run) if run.key == "sweepers" else run.plan.trucks


def headline(run: Run, units: Units) -> dict[str, str]:
    """The run's main figures by their labels."""
    plan = run.plan
    figures, hours = {FLEET_LABELS[run.key]: f"{fleet(run):,}"}, f"{plan.seconds / 3600:,.1f} h"
    if run.key == "containers":
        sites = len(run.services.containers.sites)
        return figures | {
            "Sites emptied": f"{sites - len(plan.unserved):,} of {sites:,}",
            "Hours a week": hours,
            "Distance a week": units.length.show(plan.metres),
            "Waste a week": units.weight(plan.kg),
        }
    if run.key == "barges":
        return figures | {
            "Tours": f"{plan.trips:,}",
            "Loads": f"{plan.kg:,.0f}",
            "Hours": hours,
            "Distance": units.length.show(plan.metres),
        }
    swept = sum(step.metres for shift in plan.shifts for step in shift.collections)
    return figures | {
        "Kerb swept": units.length.show(swept),
        "Hours, depot to depot": hours,
        "Driving between kerbs": f"{round(sweepers.deadhead_s(plan) / 60):,} min",
        "The least that could be": f"{run.reference['least_deadhead_s'] // 60:,} min",
    }


def sentences(run: Run) -> list[str]:
    """Say how near the fleet is to the least possible, and what shared periods or split loads change."""
    plan, noun = run.plan, FLEET_LABELS[run.key].split()[0].lower().removesuffix("s")
    least, lines = plan.lower_bound.trucks, []
    if plan.trucks and least == fleet(run):
        lines.append(f"{counted(least, noun)} is the fewest possible for this work.")
    elif least > 1:
        lines.append(f"No plan can do this work with fewer than {counted(least, noun)}.")
    if run.key == "sweepers":
        lines += _on_shared_periods(run)
    if run.key == "barges" and run.services.barges.split and plan.method != "savings":
        tugs, minutes = run.reference["whole_tugs"], round((run.reference["whole_s"] - plan.seconds) / 60)
        saved = f"{counted(tugs - plan.trucks, 'tug')} and " if tugs > plan.trucks else ""
        verdict = f"saves {saved}{minutes:,} min" if minutes > 0 else "saves nothing here"
        if saved and minutes <= 0:
            verdict = f"saves {saved}takes {-minutes:,} min more"
        lines.append(
            f"Splitting loads between tours {verdict}: without it, the best plan found takes "
            f"{counted(tugs, 'tug')} and {run.reference['whole_s'] / 3600:,.1f} h."
        )
    return lines


def outdated_warning(run: Run) -> str:
    """What is wrong with a plan that an earlier release made; empty if nothing is."""
    if run.key == "containers" and not run.plan.has_stands:
        return "This plan stops at the junction nearest to each site. Plan again to stop at the sites themselves."
    if fleet(run) != run.plan.trucks:
        return "This plan's sheets give one sweeper two routes at once. Plan again to share them out."
    return ""


def _in_the_busiest_period(run: Run) -> int:
    return max(Counter(shift.day for shift in run.plan.shifts).values(), default=0)


def _on_shared_periods(run: Run) -> Iterator[str]:
    busiest = _in_the_busiest_period(run)
    if not (sharing := sweepers.periods_that_share(run)):
        return
    names = listed([f'"{period.name}"' for period in sharing])
    if fleet(run) > busiest:
        yield (
            f"{names} overlap or follow closely, so some of their sweepers are out at the same time. "
            f"No period by itself has more than {counted(busiest, 'route')}."
        )
        if undated := [f'"{period.name}"' for period in sharing if not period.stated_dates]:
            yield f"No day is given for {listed(undated)}, so the worst is assumed: that all fall on one day."
    else:
        yield f"The routes of {names} are timed so that the same sweepers can drive them."


def unmatched_streets(run: Run) -> dict[str, str]:
    """The streets to sweep that are none of the map's, and why."""
    return wanted_kerbs(run.services.sweepers, run.streets).unmatched if run.key == "sweepers" else {}


def left_out(run: Run) -> list[tuple[str, str]]:
    """The name of each thing that is not served, and why. The kerbs of one street go together."""
    if run.key != "sweepers":
        placed = [(item, position_of(item, run.streets)) for item in run.plan.unserved]
        return [(f"{item.name}, at {in_degrees(position)}", item.reason) for item, position in placed]
    items = Counter((item.name or "Unnamed streets", item.reason) for item in run.plan.unserved)
    kerbs = [(f"{name}, {counted(number, 'kerb')}", why) for (name, why), number in items.items()]
    return [*unmatched_streets(run).items(), *kerbs]


def site_days(run: Run) -> list[Sequence[Cell]]:
    """The days that each container site is emptied on, under a row of heads."""
    containers, days = run.services.containers, defaultdict(set)
    for shift in run.plan.shifts:
        for step in shift.collections:
            days[step.name].add(shift.day)
    rows = [
        (name, Degrees(site.lat), Degrees(site.lon), site.kg or containers.kg, days_in_words(days[name]))
        for name, site in zip(containers.names, containers.sites, strict=True)
    ]
    return [("name", "lat", "lon", "kg", "days"), *rows]


def sweep_rows(runs: Sequence[Run], units: Units) -> list[dict[str, Cell]]:
    """A record for each run of a comparison of time limits."""
    return [
        {
            "Limit": duration(services.limit_min(run.key, run.services)),
            FLEET_LABELS[run.key]: fleet(run),
            "No plan has fewer than": run.plan.lower_bound.trucks,
            "Hours": round(run.plan.seconds / 3600, 1),
            f"Distance ({units.length.symbol})": round(units.length.of(run.plan.metres), 1),
            **({} if run.key == "barges" else {LEFT_OUT_LABELS[run.key]: len(run.plan.unserved)}),
        }
        for run in runs
    ]


def limits_file_rows(runs: Sequence[Run], units: Units) -> list[dict[str, Cell]]:
    """The records of limits.csv, in which users' programs also look for the sweepers of the busiest period."""
    rows = sweep_rows(runs, units)
    for run, row in zip(runs, rows, strict=True):
        if run.key == "sweepers":
            row["Sweepers in the busiest period"] = _in_the_busiest_period(run)
    return rows
