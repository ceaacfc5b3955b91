"""Changes to the plan itself: by hand with undo and redo, or by re-planning in the background."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pages.parts import solving
from pages.parts.maps import files
from pages.parts.project import Project
from pages.parts.results import Result, Saved
from pages.parts.state import Workspace
from solver.launch import wait_for_compiler
from solver.model.plan import Shift
from solver.model.rounds import Round
from solver.model.work import Watch
from solver.revising.replan import carried_locks, replan
from solver.revising.sequence import sequence

TODAY = "today's routes"
_MOST_STEPS = 50


class Revision(NamedTuple):
    label: str  # follows "Undo: "
    before: Result
    after: Result
    shifts: tuple[tuple[Shift | None, Shift | None], ...] = ()  # each that a hand edit changed
    notes: tuple[str, ...] = ()


@dataclass
class Revisions:
    done: list[Revision] = field(default_factory=list)
    undone: list[Revision] = field(default_factory=list)


def revisions(project: Project) -> Revisions:
    """Those that lead to the plan as it is. A new plan has none."""
    steps: Revisions = files.once(project, "revisions", Revisions)
    if steps.done and steps.done[-1].after is not project.result:
        steps.done.clear()
    if steps.undone and steps.undone[-1].before is not project.result:
        steps.undone.clear()
    return steps


def revise(project: Project, result: Result, label: str, *details: Any) -> None:
    assert project.result
    steps = revisions(project)
    steps.done = [*steps.done, Revision(label, project.result, result, *details)][-_MOST_STEPS:]
    steps.undone.clear()
    project.result, project.opened = result, None


def undo(project: Project) -> None:
    if (steps := revisions(project)).done:
        steps.undone.append(steps.done.pop())
        project.result = steps.undone[-1].before


def redo(project: Project) -> None:
    if (steps := revisions(project)).undone:
        steps.done.append(steps.undone.pop())
        project.result = steps.done[-1].after


def start_replan(workspace: Workspace, few_changes: bool) -> None:
    project = workspace.project
    scenario, streets, old = project.scenario, project.town.streets, project.result
    if not old or not solving.can_start(workspace):
        return
    budget = solving.budget_of(workspace)

    def work(watch: Watch) -> Result:
        wait_for_compiler(watch)
        plan = replan(scenario, streets, old.plan, budget, watch, locks=old.locks, few_changes=few_changes)
        locks = carried_locks(old.locks, old.plan, plan)
        return solving.tested(
            Result(scenario, streets, plan, locks=locks, revised=True, earlier=old.plan), watch
        )

    workspace.start("revise", work, lambda result: revise(project, result, "re-planning"))


def todays(project: Project) -> Saved | None:
    """Today's routes as they were last put in order."""
    return next(
        (one for one in reversed(project.saved) if one.result.rounds and not one.result.revised), None
    )


def start_sequence(workspace: Workspace, rounds: tuple[Round, ...]) -> None:
    """The outcome is saved, and pinned as the baseline."""
    if not solving.can_start(workspace):
        return
    project = workspace.project
    scenario, streets, last = project.scenario, project.town.streets, todays(project)
    old, budget = last.result.plan if last else None, solving.budget_of(workspace)

    def work(watch: Watch) -> Result:
        wait_for_compiler(watch)
        needed, plan = sequence(scenario, streets, rounds, budget, watch, old=old)
        return solving.tested(
            Result(needed, streets, plan, rounds=rounds, asked=scenario, earlier=old), watch
        )

    def keep(result: Result) -> None:
        if last:
            project.forget(last)
            if project.result is last.result:
                project.result = result
        project.baseline = project.save(result, TODAY)

    workspace.start("revise", work, keep)
