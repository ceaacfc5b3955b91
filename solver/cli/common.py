"""Steps that the commands share: reading their inputs, and writing their files."""

import argparse
from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager
from pathlib import Path

from solver.disk import prepare_output, write_output
from solver.files.plan import plan_json
from solver.files.reports.plan_summary import plan_summary
from solver.model.contradictions import contradictions
from solver.model.errors import InputError
from solver.model.plan import Plan
from solver.model.pricing.objective import aims_at_cost
from solver.model.scenario import Scenario, Site
from solver.model.streets import Streets
from solver.model.work import Budget, Progress, Watch
from solver.streets.load import load_streets
from solver.studies.executor import Executor, open_executor
from solver.studies.kinds import Axis
from solver.studies.stress import DAYS, MOST_DAYS

SWEEP_FILE = "sweep.kerbline"


def budget_of(args: argparse.Namespace) -> Budget:
    return Budget(args.seconds, args.iterations, args.seed, args.threads, args.effort)


def replay_days(args: argparse.Namespace) -> int:
    """The number of days for a stress test. Refuses a wrong --replays or --seed."""
    if args.replays is not None and not 1 <= args.replays <= MOST_DAYS:
        raise InputError(f"--replays must be from 1 to {MOST_DAYS}, not {args.replays}.")
    if args.seed < 0:
        raise InputError(f"seed must be 0 or more, not {args.seed}.")
    return args.replays or DAYS


def summary_of(scenario: Scenario, plan: Plan) -> list[str]:
    """A plan's summary, and any values of its scenario that contradict each other."""
    lines = plan_summary(plan, by_cost=plan.method == "search" and aims_at_cost(scenario))
    return [*lines, *(f"Check the scenario: {doubt.words}" for doubt in contradictions(scenario))]


def executor_of(args: argparse.Namespace) -> AbstractContextManager[Executor]:
    return open_executor(args.scheduler, args.jobs)


def prepare_files(folder: Path, *names: str) -> None:
    """Find out whether the files can be written, before any solving time is spent."""
    for name in names:
        prepare_output(folder / name)


def prepare_file_from(source: Path, out: Path, source_in_words: str) -> None:
    """As `prepare_files`, for a command that turns one file into another."""
    if out.resolve() == source.resolve():
        raise InputError(f"--out would overwrite {source_in_words}. Choose another file.")
    prepare_output(out)


def write_files(folder: Path, files: Mapping[str, str | bytes | Plan]) -> str:
    """Write the files, a plan as its JSON, and return a line that says so."""
    for name, content in files.items():
        write_output(folder / name, content if isinstance(content, str | bytes) else plan_json(content))
    return f"Wrote {', '.join(str(folder / name) for name in files)}"


def streets_of(scenario: Scenario, watch: Watch, axes: Iterable[Axis] = ()) -> Streets:
    """Load the scenario's streets. A download reaches as far as every site that the axes try."""
    watch.report(Progress("Starting"))  # loading the libraries that read a map takes some seconds
    sites = [value for axis in axes for value in axis.values if isinstance(value, Site)]
    return load_streets(scenario.model_copy(update={"landfills": (*scenario.landfills, *sites)}), watch)
