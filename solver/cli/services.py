"""The commands `containers`, `barges` and `sweepers`."""

import argparse

from solver import services
from solver.cli.common import budget_of, write_files
from solver.cli.exports import prepare_exports, write_exports
from solver.cli.terminal import print_result, print_status
from solver.files.exports.formats import Format
from solver.files.services import results
from solver.files.services.read import read_service
from solver.files.writers.text import aligned, csv_text, note_lines, table_of
from solver.model.errors import InputError
from solver.model.plan import Plan
from solver.model.units import units_named
from solver.model.work import Watch
from solver.services.run import Run

_MOST_NAMED = 20


def _run_service(args: argparse.Namespace, watch: Watch) -> None:
    key, budget = args.command, budget_of(args)
    limits = services.parse_limits(args.limits) if args.limits else []
    formats = prepare_exports(args)
    inputs = read_service(args.scenario, key, watch)
    if limits:
        _write_limits(args, [*services.sweep_limit(key, *inputs, limits, budget, watch, args.method)], watch)
    else:
        _write_run(args, services.plan_service(key, *inputs, budget, watch, args.method), formats, watch)


# A command's name is its service's key.
containers = barges = sweepers = _run_service


def _write_run(args: argparse.Namespace, run: Run, formats: list[Format], watch: Watch) -> None:
    files: dict[str, str | Plan] = {"plan.json": run.plan}
    if run.key == "containers":
        files["days.csv"] = csv_text(results.site_days(run))
    left_out = [f"Left out: {name}. {why}" for name, why in results.left_out(run)]
    if len(left_out) > _MOST_NAMED:
        left_out[_MOST_NAMED:] = [f"Left out: {len(left_out) - _MOST_NAMED:,} more, listed in plan.json."]
    context = services.plan_context(run)
    book = results.route_book_of(run, context, args.units)
    print_result(
        *aligned([*results.headline(run, units_named(args.units)).items()]),
        *results.sentences(run),
        *(book.register.sentences(book.units) if book.lists_reverses and run.plan.shifts else ()),
        *left_out,
        *note_lines(run.plan.notes),
        write_files(args.out, files),
    )
    if formats := [one for one in formats if one in results.formats_for(context)]:
        write_exports(book, formats, args.out, watch)


def _write_limits(args: argparse.Namespace, outcomes: list[Run | InputError], watch: Watch) -> None:
    runs = [one for one in outcomes if not isinstance(one, InputError)]
    faults = "\n".join(str(one) for one in outcomes if isinstance(one, InputError))
    if not runs:
        watch.raise_if_cancelled()
        raise InputError(faults)
    rows = results.limits_file_rows(runs, units_named(args.units))
    table = table_of(rows)
    names = (f"plan-{row['Limit']}.json".replace(" ", "") for row in rows)
    write_files(args.out, {name: run.plan for name, run in zip(names, runs, strict=True)})
    if faults:
        print_status(faults)
    wrote = write_files(args.out, {"limits.csv": csv_text(table)})
    print_result(*aligned([[*map(str, row)] for row in table]), wrote)
