"""Start re-planning, or putting today's routes in order, in the background."""

from pages.session import solving
from pages.session.project import Project
from pages.session.state import Workspace
from solver.launch import wait_for_compiler
from solver.model.rounds import Round
from solver.model.work import Watch
from solver.revising.replan import carried_locks, replan
from solver.revising.sequence import sequence
from solver.studies.option import Option
from solver.studies.origin import Origin

TODAY = "today's routes"


def revise(project: Project, result: Option, label: str) -> None:
    """Make this the plan, in place of the one that it was made from."""
    project.change(label, result=result, opened=None)


def start_replan(workspace: Workspace, few_changes: bool) -> None:
    project = workspace.project
    scenario, streets, old = project.scenario, project.town.streets, project.result
    if not old or not solving.can_start(workspace):
        return
    budget = solving.budget_of(workspace)

    def work(watch: Watch) -> Option:
        wait_for_compiler(watch)
        plan = replan(
            scenario, streets, old.plan, budget, watch, locks=old.origin.locks, few_changes=few_changes
        )
        locks = carried_locks(old.origin.locks, old.plan, plan)
        return solving.tested(
            Option(
                scenario, plan, streets=streets, origin=Origin(locks=locks, revised=True, earlier=old.plan)
            ),
            watch,
        )

    workspace.start("revise", work, lambda result: revise(project, result, "re-planning"), "re-planning")


def todays(project: Project) -> Option | None:
    """Today's routes as they were last put in order."""
    return next(
        (one for one in reversed(project.saved) if one.origin.rounds and not one.origin.revised), None
    )


def start_sequence(workspace: Workspace, rounds: tuple[Round, ...]) -> None:
    """The outcome is saved, and pinned as the baseline."""
    if not solving.can_start(workspace):
        return
    project = workspace.project
    scenario, streets, last = project.scenario, project.town.streets, todays(project)
    old, budget = last.plan if last else None, solving.budget_of(workspace)

    def work(watch: Watch) -> Option:
        wait_for_compiler(watch)
        needed, plan = sequence(scenario, streets, rounds, budget, watch, old=old)
        return solving.tested(
            Option(needed, plan, streets=streets, origin=Origin(rounds=rounds, asked=scenario, earlier=old)),
            watch,
        )

    def keep(result: Option) -> None:
        if last:
            project.forget(last)
            if last.is_version_of(project.result):
                project.result = result
        project.baseline = project.save(result, TODAY)

    workspace.start("revise", work, keep, "putting today's routes in order")
