"""Start a background job that re-plans, or that finds the driving order of the town's existing routes."""

from pages.session import names
from pages.session.jobs import solving
from pages.session.jobs.stopped_search import SearchOutcome, keeping_the_better
from pages.session.project import Project
from pages.session.state import Workspace
from solver.model.work import Watch
from solver.revising.replan import carried_locks, replan
from solver.revising.round_matching import MatchedRounds
from solver.revising.sequencing import sequence_rounds
from solver.studies.options.option import Option
from solver.studies.options.origin import Origin

TODAY = "today's routes"


def revise(project: Project, result: Option, label: str) -> None:
    """Make an edited or re-planned option the plan, in place of the one that it was made from."""
    project.change(label, result=result, opened=None)


def start_replan(workspace: Workspace, few_changes: bool) -> None:
    project = workspace.project
    scenario, streets, old = project.scenario, project.town.streets, project.result
    if not old:
        return
    budget = solving.budget_of(workspace)

    def work(watch: Watch) -> SearchOutcome:
        locks = old.origin.locks
        plan = replan(scenario, streets, old.plan, budget, watch, locks=locks, few_changes=few_changes)
        was_stopped = plan.stopped and watch.cancelled
        origin = Origin(locks=carried_locks(locks, old.plan, plan), revised=True, earlier=old.plan)
        option = solving.with_stress_test(Option(scenario, plan, streets=streets, origin=origin), watch)
        return SearchOutcome(option, was_stopped)

    keep = keeping_the_better(workspace, lambda result: revise(project, result, "re-planning"))
    solving.start_search(workspace, "revise", work, keep, "re-planning")


def start_sequence(workspace: Workspace, matched: MatchedRounds) -> None:
    """Put today's rounds in order, and save that as the baseline. The project takes its weekdays and crews."""
    project = workspace.project
    scenario, streets = matched.with_weekdays(project.scenario), project.town.streets
    last = names.todays_routes(project)
    old, budget = last.plan if last else None, solving.budget_of(workspace)

    def work(watch: Watch) -> Option:
        needed, plan = sequence_rounds(scenario, streets, matched.rounds, budget, watch, old=old)
        origin = Origin(rounds=matched.rounds, asked=scenario, earlier=old)
        return solving.with_stress_test(Option(needed, plan, streets=streets, origin=origin), watch)

    def keep(result: Option) -> None:
        if earlier := names.todays_routes(project):
            project.delete_saved(earlier)
            if earlier.is_version_of(project.result):
                project.result = result
        project.scenario = matched.with_weekdays(project.scenario)
        project.baseline = project.save(result, TODAY)
        names.follow_today(project)

    solving.start_search(workspace, "revise", work, keep, "putting today's routes in order")
