"""The commands `containers`, `barges` and `sweepers`. Each function's docstring is its line in --help."""

import argparse
from typing import TYPE_CHECKING

from solver.cli.common import budget_of, write_files
from solver.cli.plan_output import prepare_exports, write_exports
from solver.cli.terminal import print_result, print_status
from solver.files.writers.text import aligned, csv_text, note_lines, table_of
from solver.model.errors import InputError
from solver.model.units import units_named
from solver.model.work import Watch

if TYPE_CHECKING:
    from solver.model.plan import Plan
    from solver.model.services import Key
    from solver.services.run import Run

_MOST_NAMED = 20


def containers(args: argparse.Namespace, watch: Watch) -> None:
    """plan a week of emptying containers"""
    _run_service("containers", args, watch)


def barges(args: argparse.Namespace, watch: Watch) -> None:
    """plan a day of towing loads from transfer stations"""
    _run_service("barges", args, watch)


def sweepers(args: argparse.Namespace, watch: Watch) -> None:
    """plan street sweeping for each parking period"""
    _run_service("sweepers", args, watch)


def _run_service(key: "Key", args: argparse.Namespace, watch: Watch) -> None:
    from solver import services
    from solver.files.services.read import read_service

    budget, limits = budget_of(args), services.parse_limits(args.limits) if args.limits else []
    prepare_exports(args)
    inputs = read_service(args.scenario, key, watch)
    if limits:
        _write_limits(args, [*services.sweep_limit(key, *inputs, limits, budget, watch, args.method)], watch)
    else:
        _write_run(args, services.plan_service(key, *inputs, budget, watch, args.method), watch)


def _write_run(args: argparse.Namespace, run: "Run", watch: Watch) -> None:
    from solver.files.services import results
    from solver.services import plan_context

    files: dict[str, str | Plan] = {"plan.json": run.plan}
    if run.key == "containers":
        files["days.csv"] = csv_text(results.site_days(run))
    left_out = [f"Left out: {name}. {why}" for name, why in results.left_out(run)]
    if len(left_out) > _MOST_NAMED:
        left_out[_MOST_NAMED:] = [f"Left out: {len(left_out) - _MOST_NAMED:,} more, listed in plan.json."]
    context = plan_context(run)
    book = results.route_book_of(run, context, args.units)
    print_result(
        *aligned([*results.headline(run, units_named(args.units)).items()]),
        *results.sentences(run),
        *(book.register.sentences(book.units) if book.lists_reverses and run.plan.shifts else ()),
        *left_out,
        *note_lines(run.plan.notes),
        write_files(args.out, files),
    )
    if formats := [one for one in args.formats if one in results.formats_for(context)]:
        write_exports(book, formats, args.out, watch)


def _write_limits(args: argparse.Namespace, outcomes: "list[Run | InputError]", watch: Watch) -> None:
    from solver.files.services.results import limits_file_rows

    runs = [one for one in outcomes if not isinstance(one, InputError)]
    faults = "\n".join(str(one) for one in outcomes if isinstance(one, InputError))
    if not runs:
        watch.raise_if_cancelled()
        raise InputError(faults)
    rows = limits_file_rows(runs, units_named(args.units))
    table = table_of(rows)
    names = (f"plan-{row['Limit']}.json".replace(" ", "") for row in rows)
    write_files(args.out, {name: run.plan for name, run in zip(names, runs, strict=True)})
    if faults:
        print_status(faults)
    wrote = write_files(args.out, {"limits.csv": csv_text(table)})
    print_result(*aligned([[*map(str, row)] for row in table]), wrote)
