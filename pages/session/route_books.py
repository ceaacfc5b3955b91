"""Make and cache a plan's route book, with today's hazard notes and turning places however old the plan is.

Only the latest is cached for each plan, since a city's directions are large.
"""

from functools import partial

from pages.session.cache import cached_for
from pages.session.state import Workspace
from solver.files.route_book import RouteBook
from solver.files.services import results
from solver.services.run import PlanContext, Run
from solver.studies.options.option import Option


def route_book(workspace: Workspace, result: Option) -> RouteBook:
    project, units = workspace.project, workspace.units.name
    scenario, town = project.with_crew_notes(result.scenario), project.title
    build = partial(RouteBook, scenario, result.streets, result.plan, units=units, town=town)
    return cached_for(result, "route book", build, inputs=(units, town, scenario.edits))


def service_book(workspace: Workspace, run: Run, context: PlanContext) -> RouteBook:
    project, units = workspace.project, workspace.units.name
    if not context.words.afloat:
        context = context._replace(scenario=project.with_crew_notes(context.scenario))
    build = partial(results.route_book_of, run, context, units, project.title)
    return cached_for(run, "route book", build, inputs=(units, project.title, context.scenario.edits))
