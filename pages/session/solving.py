"""Start a plan, a sweep, a stress test or a search for fixes in the background."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from pages.session.project import Project
from pages.session.results import Attempt, Result, Study
from pages.session.state import Workspace
from solver import planning
from solver.files.kept import keep_sweep
from solver.launch import wait_for_compiler
from solver.model.errors import Cancelled, InputError
from solver.model.scenario import Scenario
from solver.model.work import Budget, Progress, Watch
from solver.studies.fit import Fit, fit
from solver.studies.kinds import Axis
from solver.studies.methods import Trial, compare_methods
from solver.studies.stress import sharing_a_replay, stress_tests
from solver.studies.sweep import Sweep, SweepPoint, run_sweep

#: How much to search, against the usual work for the town. A busy computer takes longer, and answers the same.
EFFORTS = {"Quick": 0.3, "Normal": 1.0, "Thorough": 6.0}
#: A plan, with the scenario that it is priced and tested under.
Priced = tuple[Result, Scenario]


def budget_of(workspace: Workspace) -> Budget:
    return Budget(effort=EFFORTS[workspace.effort])


def can_start(workspace: Workspace) -> bool:
    """Not while an entry is refused: the answer would be for inputs other than those on screen."""
    project = workspace.project
    return not (workspace.is_busy() or project.refusals or project.sites_off_the_map())


def start_plan(workspace: Workspace, screen: str = "routes") -> None:
    if not can_start(workspace):
        return
    project = workspace.project
    scenario, streets = project.scenario, project.town.streets
    budget, method = budget_of(workspace), workspace.method

    def work(watch: Watch) -> Result:
        wait_for_compiler(watch)
        result = Result(scenario, streets, planning.plan(scenario, streets, budget, watch, method))
        return tested(result, watch)

    workspace.start("plan", work, project.put, "the new plan")
    workspace.go(screen)


def start_methods(workspace: Workspace, methods: Sequence[str]) -> None:
    """Each is shown as it comes."""
    if not can_start(workspace):
        return
    project, attempts = workspace.project, list[Attempt]()
    scenario, streets, budget = project.scenario, project.town.streets, budget_of(workspace)

    def show(watch: Watch, trial: Trial) -> None:
        result = Result(scenario, streets, trial.plan) if trial.plan else None
        attempts.append(Attempt(trial.method, result, trial.seconds, trial.declined))
        with project.changing("comparing methods", work=watch):
            project.attempts = tuple(attempts)

    def work(watch: Watch) -> None:
        wait_for_compiler(watch)
        compare_methods(scenario, streets, methods, budget, watch, partial(show, watch))

    workspace.start("plan", work, lambda _: None)


def start_sweep(workspace: Workspace, axes: Sequence[Axis]) -> None:
    """Each plan is shown, and kept on disk, as it comes."""
    if not can_start(workspace):
        return
    project = workspace.project
    scenario, streets, known = project.scenario, project.town.streets, _known(project)
    budget = budget_of(workspace)
    pinned = [(project.baseline.result, project.baseline.scenario)] if project.baseline else []

    def publish(sweep: Sweep, watch: Watch) -> Study:
        study = Study(sweep, streets)
        # The last sweep stays until this one has something to show.
        if study.results:
            try:
                keep_sweep(sweep, streets, workspace.home)
            except InputError as error:
                study.not_kept = str(error)
            with project.changing("the sweep", work=watch):
                project.studies = {**project.studies, study.subject: study}
        return study

    def work(watch: Watch) -> Study:
        def show(so_far: Sweep) -> None:
            publish(so_far, watch)

        wait_for_compiler(watch)
        breaking = _has_break_evens(axes)
        study = publish(
            run_sweep(scenario, streets, axes, budget, watch, show, break_even=breaking, known=known), watch
        )
        replay_study(study, watch, pinned)
        return study

    workspace.start("sweep", work, project.take, "the sweep")


def tested(result: Result, watch: Watch) -> Result:
    """The plan with its stress test, or without if the watch is cancelled."""
    with suppress(Cancelled):
        run_tests([(result, result.scenario)], watch)
    return result


def replay_study(study: Study, watch: Watch, also: Sequence[Priced] = ()) -> None:
    """Stress-test a sweep's plans, until the watch is cancelled."""
    with suppress(Cancelled):
        run_tests([*((result, result.scenario) for result in study.all_results), *also], watch)


def start_tests(workspace: Workspace, plans: Sequence[Priced]) -> None:
    if can_start(workspace):
        for result, scenario in plans:
            result.note_test_started(scenario)
        workspace.start("stress", lambda watch: run_tests(plans, watch), lambda _: None)


def run_tests(plans: Sequence[Priced], watch: Watch) -> None:
    """Stress-test each plan under its scenario. The outcomes are kept with the plans."""
    watch.raise_if_cancelled()
    for result, scenario in plans:
        result.note_test_started(scenario)
    plans = [(result, scenario) for result, scenario in plans if not result.option(scenario).stress]
    groups = sharing_a_replay([(scenario, result.streets, result.plan) for result, scenario in plans])
    for done, group in enumerate(groups):

        def reword(progress: Progress, done: int = done) -> Progress:
            which = "the plans" if len(plans) > 1 else "the plan"
            return Progress(
                f"Trying {which} on heavy and slow days", (done + (progress.share or 0)) / len(groups)
            )

        watch.raise_if_cancelled()
        results, scenarios = zip(*(plans[at] for at in group), strict=True)
        tests = stress_tests(scenarios, results[0].streets, results[0].plan, watch=watch.within(reword))
        for result, scenario, test in zip(results, scenarios, tests, strict=True):
            result.keep_test(scenario, test)


def start_fit(workspace: Workspace, result: Result) -> None:
    if not can_start(workspace):
        return
    project = workspace.project
    scenario, budget = project.scenario, budget_of(workspace)

    def work(watch: Watch) -> Fit:
        wait_for_compiler(watch)
        return fit(scenario, result.streets, budget, watch, known=result.plan)

    def keep(found: Fit) -> None:
        # Its sentences speak of its own plan, which may need fewer trucks or leave less.
        old, new = result.plan, found.plan
        if (old.trucks, old.unserved) == (new.trucks, new.unserved):
            result.fit = replace(found, plan=old)
        elif project.result is result:
            project.put(Result(scenario, result.streets, new, fit=found))

    workspace.start("fit", work, keep, "the new plan")


def _has_break_evens(axes: Sequence[Axis]) -> bool:
    return [axis.key for axis in axes] == ["shift"]


def _known(project: Project) -> list[SweepPoint]:
    """Every plan so far that still holds, for a sweep to start from."""
    results = [
        *([project.result] if project.result else []),
        *(result for study in project.studies.values() for result in study.results),
    ]
    return [SweepPoint(today, one.plan) for one in results if (today := project.at_todays_prices(one))]
