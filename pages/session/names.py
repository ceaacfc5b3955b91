"""Keep every plan of a project under the town's names for its weekdays and crews."""

from dataclasses import replace
from typing import TYPE_CHECKING

from solver.model.plan import Plan
from solver.model.plan_details.shift_names import with_other_names
from solver.model.scenario import Scenario
from solver.model.text.naming import crew_names, naturally_sorted
from solver.model.today import Today
from solver.revising.renaming import CrewRenaming
from solver.revising.round_matching import todays_weekdays
from solver.revising.todays_areas import crews_of
from solver.studies.options.following_today import following_today
from solver.studies.options.option import Option
from solver.studies.options.origin import Origin
from solver.studies.options.relabelling import Labelled, Relabelling

if TYPE_CHECKING:
    from pages.session.project import Project


def todays_routes(project: "Project") -> Option | None:
    """Today's routes as they were last put in order."""
    return next(
        (one for one in reversed(project.saved) if one.origin.rounds and not one.origin.revised), None
    )


def crews(project: "Project") -> list[str]:
    """The names of all crews: those of the plan, of today's routes and of the set-up."""
    names = {*crews_of(project.today or Today()), *filter(None, project.scenario.names.crews)}
    for option in filter(None, (project.result, project.opened)):
        names.update(crew_names(option.plan))
    return naturally_sorted({name.casefold(): name for name in sorted(names)}.values())


def follow_the_set_up(project: "Project") -> None:
    """Within a change: give the set-up's names to each plan that was made under others."""
    names = project.scenario.names
    if all(option.scenario.names == names for option in _options(project)):
        return
    # Today's routes are on the days that their file says, whatever the set-up plans for.
    days_are_given = bool(project.today and todays_weekdays(project.today, project.scenario))

    def relabel(old: Scenario, new: Scenario, plan: Plan) -> Labelled:
        return Labelled(with_other_names(old, new, plan, keep_weekdays=days_are_given and plan.is_todays))

    _relabel_all(project, Relabelling(names, relabel))


def rename_crew(project: "Project", old: str, new: str) -> None:
    """Rename a crew in the set-up, in today's routes and in every plan, as one step. May raise InputError."""
    with project.changing(f"renaming {old}"):
        renaming, scenario = CrewRenaming(old, new, crews(project)), project.scenario
        names = renaming.in_names(
            scenario.names, [one.plan for one in (project.result, project.opened) if one]
        )

        def origin(one: Origin) -> Origin:
            return replace(one, rounds=renaming.in_rounds(one.rounds))

        def relabel(before: Scenario, after: Scenario, plan: Plan) -> Labelled:
            renamed = renaming.in_plan(plan)
            return Labelled(with_other_names(before, after, renamed, keep_weekdays=True))

        _relabel_all(project, Relabelling(names, relabel, origin))
        project.scenario = scenario.replace(names=names)
        project.today = project.today and renaming.in_today(project.today)


def like_today(project: "Project") -> Relabelling:
    """A relabelling that assigns new plans to the weekdays and crews of today's routes, if there are any."""
    today = todays_routes(project)

    def relabel(_: Scenario, scenario: Scenario, plan: Plan) -> Labelled:
        if today and plan.shifts:
            return Labelled(*following_today(scenario, plan, today.plan))
        return Labelled(plan)

    return Relabelling(project.scenario.names, relabel)


def follow_today(project: "Project") -> None:
    """Within a change: assign the existing plans to today's weekdays and crews.

    A plan that was made from an earlier version of today's routes, by edits or re-planning, is left as it is.
    """
    today = todays_routes(project)
    assert today
    known = set(crew_names(today.plan))
    derived = {
        id(one.plan)
        for one in _options(project)
        if one.origin.rounds or (one.origin.is_own_work and known & {shift.crew for shift in one.plan.shifts})
    }

    def relabel(old: Scenario, new: Scenario, plan: Plan) -> Labelled:
        if id(plan) in derived or plan.is_todays or not plan.shifts:
            return Labelled(with_other_names(old, new, plan, keep_weekdays=plan is today.plan))
        return Labelled(*following_today(new, plan, today.plan))

    _relabel_all(project, Relabelling(project.scenario.names, relabel))


def _options(project: "Project") -> list[Option]:
    held = [project.result, project.opened, *project.saved, *(one.result for one in project.attempts)]
    return [*filter(None, held), *(option for study in project.studies for option in study.options)]


def _relabel_all(project: "Project", relabelling: Relabelling) -> None:
    option = relabelling.option
    project.result = project.result and option(project.result)
    project.opened = project.opened and option(project.opened)
    project.saved = tuple(map(option, project.saved))
    project.studies = tuple(replace(one, sweep=relabelling.sweep(one.sweep)) for one in project.studies)
    project.attempts = tuple(
        replace(one, result=one.result and option(one.result)) for one in project.attempts
    )
