"""Start a plan or a sweep in the background."""

from collections.abc import Sequence

from pages.parts.project import Project, Result, Sweep
from pages.parts.state import Workspace
from solver import planning
from solver.launch import wait_for_compiler
from solver.model.clock import format_minutes
from solver.model.work import Budget, Watch
from solver.studies.sweep import SweepPoint, sweep

#: How long to search, against the usual time for a town of this size.
EFFORTS = {"Quick": 0.3, "Normal": 1.0, "Thorough": 6.0}
_STREETS_A_SECOND = 400
#: A sweep's points start from their neighbours' plans, so each needs less than a plan of its own.
_SHARE_FOR_A_POINT = 0.6


def plan_seconds(project: Project, effort: str) -> float:
    usual = min(max(len(project.town.streets.streets) / _STREETS_A_SECOND, 4), 180)
    return usual * EFFORTS[effort]


def sweep_seconds(project: Project, effort: str, points: int) -> float:
    return plan_seconds(project, effort) * max(1, _SHARE_FOR_A_POINT * points)


def can_start(workspace: Workspace) -> bool:
    """Not while an entry is refused: the answer would be for inputs other than those on screen."""
    project = workspace.project
    return not (workspace.is_busy() or project.refusals or project.sites_off_the_map())


def start_plan(workspace: Workspace) -> None:
    if not can_start(workspace):
        return
    project = workspace.project
    scenario, streets = project.scenario, project.town.streets
    budget = Budget(seconds=plan_seconds(project, workspace.effort))

    def keep(result: Result) -> None:
        project.result, project.opened = result, None

    def work(watch: Watch) -> Result:
        wait_for_compiler(watch)
        return Result(scenario, streets, planning.plan(scenario, streets, budget, watch))

    workspace.start("plan", work, keep)
    workspace.go("routes")


def start_sweep(workspace: Workspace, shifts_min: Sequence[int]) -> None:
    if not can_start(workspace):
        return
    project = workspace.project
    made = Sweep(project.scenario, project.town.streets, len(shifts_min))
    shifts = [format_minutes(minutes) for minutes in shifts_min]
    budget = Budget(seconds=sweep_seconds(project, workspace.effort, len(shifts)))

    def keep(points: Sequence[SweepPoint]) -> None:
        # The last sweep stays until this one has something to show.
        if points:
            made.points = tuple(points)
            project.sweep = made

    def work(watch: Watch) -> list[SweepPoint]:
        wait_for_compiler(watch)
        return sweep(made.scenario, made.streets, shifts, budget, watch, keep)

    workspace.start("sweep", work, keep)
