"""Start a background job: a plan, a comparison of methods, a sweep, a stress test, or a search to make work fit."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import partial
from typing import Any

from pages.session import names
from pages.session.jobs.job import JobKind
from pages.session.jobs.stopped_search import NO_BETTER, SearchOutcome, keeping_the_better
from pages.session.project import Project
from pages.session.saved_sweep import SavedSweep
from pages.session.state import Workspace
from solver import planning
from solver.launch import wait_for_compiler
from solver.model.errors import Cancelled, InputError
from solver.model.pricing.objective import aims_at_cost
from solver.model.work import Budget, Watch
from solver.studies.advice.recommendation import is_better
from solver.studies.fit import Fit, fit
from solver.studies.kinds import Axis
from solver.studies.methods import MethodOutcome, compare_methods
from solver.studies.options.option import Option
from solver.studies.options.workings import stress_settings
from solver.studies.stress import sharing_a_replay, stress_tests
from solver.studies.sweep import Sweep, run_sweep

#: How much to search, against the usual work for the town. A busy computer takes longer, and answers the same.
EFFORTS = {"Quick": 0.3, "Normal": 1.0, "Thorough": 6.0}


def budget_of(workspace: Workspace) -> Budget:
    return Budget(effort=EFFORTS[workspace.effort])


def can_start(workspace: Workspace) -> bool:
    """Whether work may start. Not while an entry is invalid: the answer would not be for the inputs on screen."""
    project = workspace.project
    return not (workspace.is_busy() or project.refusals or project.sites_off_the_map())


def start_search(
    workspace: Workspace,
    kind: JobKind,
    work: Callable[[Watch], Any],
    keep: Callable[[Any], None] | None = None,
    label: str | None = None,
) -> bool:
    """`Workspace.start` for work that needs the compiled search. Returns whether it `can_start`."""

    def once_compiled(watch: Watch) -> Any:
        wait_for_compiler(watch)
        return work(watch)

    if is_possible := can_start(workspace):
        workspace.start(kind, once_compiled, keep, label)
    return is_possible


def start_plan(workspace: Workspace, screen: str = "routes") -> None:
    project = workspace.project
    scenario, streets = project.scenario, project.town.streets
    budget, method, like_today = budget_of(workspace), workspace.method, names.like_today(project)
    rival = _plan_to_beat(project) if method == "search" else None

    def work(watch: Watch) -> SearchOutcome:
        plan = planning.plan(scenario, streets, budget, watch, method)
        new = with_stress_test(like_today.option(Option(scenario, plan, streets=streets)), watch)
        if rival and not plan.stopped:
            old = with_stress_test(Option(scenario, rival.plan, streets=streets), watch)
            with suppress(InputError):  # a price is missing
                if is_better(old, new):
                    return SearchOutcome(old, False, NO_BETTER)
        return SearchOutcome(new, plan.stopped)

    if start_search(workspace, "plan", work, keeping_the_better(workspace, project.set_plan), "the new plan"):
        workspace.go(screen)


def _plan_to_beat(project: Project) -> Option | None:
    """The plan of an earlier, finished search for the least cost, if at most prices have changed since."""
    old = project.result
    if not (old and project.is_current(old) and aims_at_cost(project.scenario)):
        return None
    return old if old.plan.method == "search" and not (old.plan.stopped or old.origin.is_own_work) else None


def start_methods(workspace: Workspace, methods: Sequence[str]) -> None:
    """Compare the methods. Each outcome is shown as it comes."""
    project, outcomes = workspace.project, list[MethodOutcome]()
    like_today = names.like_today(project)
    scenario, streets, budget = project.scenario, project.town.streets, budget_of(workspace)

    def show(watch: Watch, outcome: MethodOutcome) -> None:
        outcomes.append(replace(outcome, result=outcome.result and like_today.option(outcome.result)))
        with project.changing("comparing methods", work=watch):
            project.attempts = tuple(outcomes)

    def work(watch: Watch) -> None:
        compare_methods(scenario, streets, methods, budget, watch, partial(show, watch))

    start_search(workspace, "plan", work)


def start_sweep(workspace: Workspace, axes: Sequence[Axis]) -> None:
    """Run a sweep. Each plan is shown, and saved with the project, as it comes."""
    project = workspace.project
    scenario, streets, known = project.scenario, project.town.streets, _plans_to_start_from(project)
    budget, made = budget_of(workspace), datetime.now().astimezone()
    outline = Sweep(scenario, tuple(axes))
    name = next((one.name for one in project.studies if one.asks_the_same_as(outline)), "")
    also_to_test = [one for one in (project.todays_option(), project.baseline) if one]
    like_today = names.like_today(project)

    def work(watch: Watch) -> SavedSweep:
        def show(so_far: Sweep) -> SavedSweep:
            study = SavedSweep.of(like_today.sweep(so_far), streets, made, name)
            with project.changing("the sweep", work=watch):
                project.keep_study(study)
            return study

        by_shift = [axis.key for axis in axes] == ["shift"]
        ended = run_sweep(scenario, streets, axes, budget, watch, show, break_even=by_shift, known=known)
        study = show(ended)
        run_tests([*also_to_test, *study.options], watch)
        return study

    start_search(workspace, "sweep", work, project.keep_ended_study, "the sweep")


def with_stress_test(option: Option, watch: Watch) -> Option:
    """The option with its stress test, or without if the watch is cancelled."""
    run_tests([option], watch)
    return option.version()


def start_tests(workspace: Workspace, options: Sequence[Option]) -> None:
    if can_start(workspace):
        _note_started(options)
        workspace.start("stress", partial(run_tests, options))


def run_tests(options: Sequence[Option], watch: Watch) -> None:
    """Stress-test each untested option on the same days, until stopped. Its next `version` has the outcome."""
    if watch.cancelled:
        return
    _note_started(options)
    options = [option for option in options if not option.version().stress]
    groups = sharing_a_replay([(option.scenario, option.streets, option.plan) for option in options])
    which = "the plans" if len(options) > 1 else "the plan"
    with suppress(Cancelled):
        for done, places in enumerate(groups):
            watch.raise_if_cancelled()
            group = [options[place] for place in places]
            scenarios = [option.scenario for option in group]
            step = watch.for_step(f"Trying {which} on heavy and slow days", done, len(groups))
            tests = stress_tests(scenarios, group[0].streets, group[0].plan, watch=step)
            for option, test in zip(group, tests, strict=True):
                option.workings.tests[stress_settings(option.scenario)] = test


def _note_started(options: Sequence[Option]) -> None:
    for option in options:
        option.workings.started.add(stress_settings(option.scenario))


def start_fit(workspace: Workspace, result: Option) -> None:
    project = workspace.project
    scenario, budget, like_today = project.scenario, budget_of(workspace), names.like_today(project)

    def work(watch: Watch) -> Fit:
        return like_today.fit(fit(scenario, result.streets, budget, watch, known=result.plan))

    def keep(found: Fit) -> None:
        # Its sentences speak of its own plan, which may need fewer trucks or leave less.
        old, new = result.plan, found.plan
        if (old.trucks, old.unserved) == (new.trucks, new.unserved):
            result.workings.fit = replace(found, plan=old)
        elif result.is_version_of(project.result):
            better = Option(scenario, new, streets=result.streets)
            better.workings.fit = found
            project.set_plan(better)

    start_search(workspace, "fit", work, keep, "the new plan")


def _plans_to_start_from(project: Project) -> list[Option]:
    """Every plan so far that still holds, for a sweep to start from."""
    options = [project.result, *(option for study in project.studies for option in study.options)]
    return [priced for option in options if option and (priced := project.priced(option))]
