"""What the commands have in common."""

import argparse
from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager
from pathlib import Path
from typing import TYPE_CHECKING

from solver.disk import prepare_output, write_output
from solver.model.work import Budget, Progress, Watch
from solver.studies.executor import Executor, open_executor

if TYPE_CHECKING:
    from solver.model.plan import Plan
    from solver.model.scenario import Scenario
    from solver.model.streets import Streets
    from solver.studies.kinds import Axis

KEPT_SWEEP = "sweep.kerbline"


def budget_of(options: argparse.Namespace) -> Budget:
    return Budget(options.seconds, options.iterations, options.seed, options.threads, options.effort)


def is_priced(scenario: "Scenario") -> bool:
    from solver.model.inputs import cost_inputs

    return not any(item.problem for item in cost_inputs(scenario))


def summary_of(scenario: "Scenario", plan: "Plan") -> list[str]:
    from solver.files.reports.plan_summary import plan_summary
    from solver.model.contradictions import contradictions
    from solver.model.pricing.objective import aims_at_cost

    lines = plan_summary(plan, by_cost=plan.method == "search" and aims_at_cost(scenario))
    return [*lines, *(f"Check the scenario: {doubt.words}" for doubt in contradictions(scenario))]


def executor_of(options: argparse.Namespace) -> AbstractContextManager[Executor]:
    return open_executor(options.scheduler, options.jobs)


def prepare(folder: Path, *names: str) -> None:
    for name in names:
        prepare_output(folder / name)


def write(folder: Path, files: Mapping[str, str | bytes]) -> str:
    """Returns the line that says so."""
    for name, content in files.items():
        write_output(folder / name, content)
    return f"Wrote {', '.join(str(folder / name) for name in files)}"


def streets_of(scenario: "Scenario", watch: Watch, axes: Iterable["Axis"] = ()) -> "Streets":
    """A download reaches as far as every site that the axes try."""
    watch.report(Progress("Starting"))  # loading the libraries takes some seconds

    from solver.model.scenario import Site
    from solver.streets.load import load_streets

    sites = [value for axis in axes for value in axis.values if isinstance(value, Site)]
    return load_streets(scenario.model_copy(update={"landfills": (*scenario.landfills, *sites)}), watch)
