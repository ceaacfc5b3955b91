"""Decide whether the old plan stays when a search for a new one is stopped, or finds a worse one."""

from collections.abc import Callable
from typing import NamedTuple

from pages.session.autosave import Notice
from pages.session.project import Project
from pages.session.state import Workspace
from solver.revising.plan_comparison import improves_on
from solver.routing.checker import check_plan
from solver.studies.options.option import Option

OLD_PLAN_NAME = "the plan before the stopped search"
_THE_SEARCH = "The search "
_STOPPED = f"{_THE_SEARCH}was stopped"
NO_BETTER = f"{_THE_SEARCH}found only a worse plan this time, so the routes from before stay."
OLD_PLAN_STAYS = f"{_STOPPED} before it found a better plan, so the plan from before stays."


class SearchOutcome(NamedTuple):
    """A job's new plan, with a notice for the user if there is something to say."""

    option: Option
    was_stopped: bool
    remark: str = ""


def keeping_the_better(
    workspace: Workspace, take: Callable[[Option], None]
) -> Callable[[SearchOutcome], None]:
    """A job's `keep`: it calls `take`, unless the search was stopped and the project's plan is the better."""
    project = workspace.project

    def keep(searched: SearchOutcome) -> None:
        set_notice(workspace, searched.remark)
        new, old = searched.option, project.result
        if searched.was_stopped and old:
            if _stays(project, old, new):
                set_notice(workspace, OLD_PLAN_STAYS)
                return
            if not (old.plan.stopped or any(one.plan == old.plan for one in project.saved)):
                name = project.save(old, OLD_PLAN_NAME).name
                set_notice(
                    workspace, f'{_STOPPED}. The finished plan from before is kept in Compare, as "{name}".'
                )
        take(new)

    return keep


def set_notice(workspace: Workspace, words: str) -> None:
    """Replace the notice about an earlier search. With no words, only remove it."""
    for notice in [one for one in workspace.autosave.notices if one.words.startswith(_THE_SEARCH)]:
        workspace.autosave.dismiss(notice)
    if words:
        workspace.autosave.notices.append(Notice(words))


def _stays(project: Project, old: Option, new: Option) -> bool:
    """Whether the old routes could be driven under the new plan's set-up, and the new ones are no better."""
    still_holds = project.is_current(old) or (
        old.streets is new.streets and not check_plan(new.scenario, new.streets, old.plan)
    )
    return still_holds and not improves_on(new.scenario, new.streets, new.plan, old.plan)
