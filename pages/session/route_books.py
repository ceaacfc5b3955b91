"""Make and cache a plan's route book, with today's hazard notes and turning places however old the plan is."""

from collections.abc import Callable, Hashable

from pages.session.cache import cached_for
from pages.session.state import Workspace
from solver.files.route_book import RouteBook
from solver.files.services import results
from solver.services.run import PlanContext, Run
from solver.studies.options.option import Option


def route_book(workspace: Workspace, result: Option) -> RouteBook:
    project, units = workspace.project, workspace.units.name
    scenario, town = project.with_crew_notes(result.scenario), project.title
    return _cached_book(
        result,
        (units, town, scenario.edits),
        lambda: RouteBook(scenario, result.streets, result.plan, units=units, town=town),
    )


def service_book(workspace: Workspace, run: Run, context: PlanContext) -> RouteBook:
    project, units = workspace.project, workspace.units.name
    if not context.words.afloat:
        context = context._replace(scenario=project.with_crew_notes(context.scenario))
    inputs = units, project.title, context.scenario.edits
    return _cached_book(run, inputs, lambda: results.route_book_of(run, context, units, project.title))


def _cached_book(owner: object, inputs: Hashable, build: Callable[[], RouteBook]) -> RouteBook:
    """Only the latest is cached for each plan, since a city's directions are large."""
    kept = cached_for(owner, "route book", dict)
    if (book := kept.get(inputs)) is None:
        book = build()
        kept.clear()
        kept[inputs] = book
    return book
