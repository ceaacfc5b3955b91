"""Plan containers, barges or sweepers, or sweep their time limit, in the background, and look up the results."""

from collections.abc import Sequence

from pages.session import prices
from pages.session.contents import PREFERENCES
from pages.session.jobs import solving, stopped_search
from pages.session.project import Project
from pages.session.state import Workspace
from solver import services
from solver.model.errors import InputError
from solver.model.services import Key
from solver.model.work import Watch
from solver.services.run import Run

#: Settings of the household rounds alone.
_HOUSEHOLD_SETTINGS = {"name", "days", "shift", "waste", "junctions", "sides", *PREFERENCES}


def plan_of(project: Project, key: Key) -> Run | None:
    return next((run for run in project.runs if run.key == key), None)


def sweep_of(project: Project, key: Key) -> list[Run]:
    return [run for run in project.limit_runs if run.key == key]


def is_current(project: Project, run: Run, *, any_limit: bool = False) -> bool:
    """Whether the run is for the service's inputs as they are now; with `any_limit`, its time limit aside."""
    now, then = getattr(project.services, run.key), getattr(run.services, run.key)
    if any_limit:
        try:
            now = now.with_limit(services.limit_min(run.key, run.services))
        except InputError:
            return False
    same_town = run.streets is project.town.streets and (
        prices.rules_of(run.scenario, _HOUSEHOLD_SETTINGS)
        == prices.rules_of(project.scenario, _HOUSEHOLD_SETTINGS)
    )
    return now == then and (run.key == "barges" or same_town)


def start_plan(workspace: Workspace, key: Key, method: str) -> None:
    project, budget = workspace.project, solving.budget_of(workspace)
    inputs = key, project.services, project.scenario, project.town.streets

    def work(watch: Watch) -> Run:
        return services.plan_service(*inputs, budget, watch, method)

    def keep(run: Run) -> None:
        old = plan_of(project, key)
        stays = run.plan.stopped and old and is_current(project, old) and _rank(old) <= _rank(run)
        stopped_search.set_notice(workspace, stopped_search.OLD_PLAN_STAYS if stays else "")
        if not stays:
            _keep_run(project, run)

    solving.start_search(workspace, "service", work, keep, f"the {key}' plan")


def _rank(run: Run) -> tuple[int, int, int]:
    """A key by which the better run is the smaller."""
    return len(run.plan.unserved), run.plan.trucks, run.plan.seconds


def start_sweep(workspace: Workspace, key: Key, limits: Sequence[int], method: str) -> None:
    """Plan the service under each time limit. Each plan is shown as it comes."""
    project, budget = workspace.project, solving.budget_of(workspace).part(0.7 * len(limits))
    inputs = key, project.services, project.scenario, project.town.streets

    def work(watch: Watch) -> None:
        runs, faults = list[Run](), list[str]()
        for outcome in services.sweep_limit(*inputs, limits, budget, watch, method):
            if isinstance(outcome, InputError):
                faults.append(str(outcome))
            else:
                runs.append(outcome)
                with project.changing("the sweep", work=watch):
                    project.limit_runs = (*(run for run in project.limit_runs if run.key != key), *runs)
        # Today's limit gets one figure, not two.
        with project.changing("the sweep", work=watch):
            for run in runs:
                if is_current(project, run):
                    _keep_run(project, run)
        if faults:
            raise InputError("\n".join(faults))

    solving.start_search(workspace, "service", work)


def _keep_run(project: Project, run: Run) -> None:
    """Within a change: make the run its service's plan."""
    project.runs = (*(other for other in project.runs if other.key != run.key), run)
