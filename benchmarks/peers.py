"""Run Kerbline and PyVRP side by side on the benchmark instances. Logged runs are not repeated."""

import argparse
import multiprocessing
import os
import sys
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from pathlib import Path

from benchmarks.catalogue import Case, read_catalogue, sample
from benchmarks.results import KERBLINE, LOG, PYVRP, BenchmarkRun, Results, forget_runs, read_runs, record_run
from benchmarks.solvers import run_job
from benchmarks.table import render
from benchmarks.target_base import Target
from benchmarks.targets import TARGETS
from solver.model.errors import InputError
from solver.search.warm_up import warm_up

Selection = list[tuple[Target, list[Case]]]


def main(arguments: Sequence[str] | None = None, targets: Sequence[Target] = TARGETS) -> int:
    options = _parser(targets).parse_args(arguments)
    try:
        catalogue = read_catalogue()
        selection = _select(targets, catalogue, options)
    except InputError as error:
        print(error, file=sys.stderr)
        return 2
    results = read_runs(options.log)
    usable = {job for target, cases in selection for case in cases for job in target.jobs(case)}
    stale = [job for job in results if job in usable and job.solver in options.redo]
    results = {job: outcome for job, outcome in results.items() if job not in stale}
    _print_estimate(selection, results, options)
    if options.dry_run:
        return 0
    forget_runs(stale, options.log)
    crashed = _run_all(selection, options)
    results = read_runs(options.log)
    print(render([target.row(catalogue, results) for target, _ in selection]))
    return 1 if crashed else 0


def _parser(targets: Sequence[Target]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.peers", description=__doc__)
    add, solvers = parser.add_argument, [KERBLINE, PYVRP]
    families = sorted({family for target in targets for family in target.families})
    add("--rows", nargs="+", choices=[target.name for target in targets], help="only these rows of the table")
    add("--sets", nargs="+", choices=families, help="only these sets")
    add("--instances", nargs="+", metavar="NAME", help="only these instances")
    add("--sample", type=_positive, metavar="N", help="N instances of each set, evenly spaced by size")
    add("--solvers", nargs="+", choices=solvers, default=solvers, help="only these solvers")
    add("--lean", action="store_true", help="run PyVRP only where the target depends on its result")
    add("--redo", nargs="+", choices=solvers, default=[], help="drop these solvers' selected runs first")
    add("--cores", type=_positive, default=min(os.cpu_count() or 1, 2), help="cores to keep busy")
    add("--dry-run", action="store_true", help="only say how long it would take")
    add("--log", type=Path, default=LOG, help="the file of results")
    return parser


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"must be a whole number from 1, not {text}")
    return int(text)


def _select(targets: Sequence[Target], catalogue: list[Case], options: argparse.Namespace) -> Selection:
    selection = []
    for target in targets:
        if options.rows and target.name not in options.rows:
            continue
        cases = [
            case
            for case in target.cases(catalogue)
            if case.family in (options.sets or target.families)
            and case.name in (options.instances or [case.name])
        ]
        if options.sample:
            drawn = sample(cases, options.sample)
            cases = [case for case in cases if case in drawn or target.singles_out(case)]
        if cases:
            selection.append((target, cases))
    found = {case.name for _, cases in selection for case in cases}
    if not options.sample and (unknown := sorted(set(options.instances or []) - found)):
        raise InputError(f"The chosen rows and sets have no instance {', '.join(unknown)}.")
    if not selection:
        raise InputError("The chosen rows, sets and instances have nothing in common.")
    return selection


def _is_wanted(job: BenchmarkRun, target: Target, options: argparse.Namespace) -> bool:
    return job.solver in options.solvers and (job.solver == KERBLINE or target.needs_peer or not options.lean)


def _print_estimate(selection: Selection, results: Results, options: argparse.Namespace) -> None:
    """Rows share some runs, and each is counted for the first row that needs it."""
    counted: set[BenchmarkRun] = set()
    for target, cases in selection:
        expected = (job for case in cases for job in target.expected(case, results))
        jobs = {job for job in expected if _is_wanted(job, target, options)} - counted
        counted |= jobs
        ours, theirs = (_minutes({job for job in jobs if job.solver == name}) for name in (KERBLINE, PYVRP))
        print(f"{target.name:10} {len(cases):3} instances: {ours:5.1f} + {theirs:5.1f} for PyVRP")
    print(f"{_minutes(counted):.1f} CPU minutes of budgets in all, on {options.cores} cores.", flush=True)


def _minutes(jobs: set[BenchmarkRun]) -> float:
    return sum(job.seconds * job.threads for job in jobs) / 60


def _run_all(selection: Selection, options: argparse.Namespace) -> set[BenchmarkRun]:
    """Work in rounds, since some runs depend on others' results. Returns the runs that crashed."""
    paths = {case.key: case.path for _, cases in selection for case in cases}
    crashed: set[BenchmarkRun] = set()
    while True:
        results = read_runs(options.log)
        due = [
            job
            for target, cases in selection
            for case in cases
            for job in target.due(case, results)
            if _is_wanted(job, target, options) and job not in crashed
        ]
        if not due:
            return crashed
        if any(job.solver == KERBLINE for job in due):
            warm_up()  # once here, or every worker would compile
        for threads in sorted({job.threads for job in due}):
            jobs = [job for job in dict.fromkeys(due) if job.threads == threads]
            crashed |= _run_together(jobs, paths, max(options.cores // threads, 1), options.log)


def _run_together(
    jobs: list[BenchmarkRun], paths: dict[str, Path], workers: int, log: Path
) -> set[BenchmarkRun]:
    crashed = set()
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"))
    try:
        futures = {pool.submit(run_job, job, paths[job.case]): job for job in jobs}
        for future in as_completed(futures):
            job = futures[future]
            if error := future.exception():
                # Not logged, so the next start tries it again; the other runs go on.
                crashed.add(job)
                text = f"crashed: {error!r}"
            else:
                record_run(job, outcome := future.result(), log)
                text = outcome.failure or f"{outcome.cost}, {outcome.vehicles} vehicles, {outcome.seconds} s"
            print(f"{job.case} {job.solver} {job.seconds:g} s x {job.threads}: {text}", flush=True)
    finally:
        pool.shutdown(cancel_futures=True)
    return crashed


if __name__ == "__main__":
    sys.exit(main())
