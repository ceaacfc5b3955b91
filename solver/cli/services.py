"""The commands for the other services. Each function's docstring is its line in --help."""

import argparse
from typing import TYPE_CHECKING, Any

from solver.cli.common import budget_of, write
from solver.cli.plan_output import prepare_exports, write_exports
from solver.cli.terminal import print_result, print_status
from solver.model.errors import InputError
from solver.model.work import Watch

if TYPE_CHECKING:
    from solver.model.services import Key
    from solver.services.run import Run

_MOST_NAMED = 20


def containers(options: argparse.Namespace, watch: Watch) -> None:
    """plan a week of emptying containers"""
    _serve("containers", options, watch)


def barges(options: argparse.Namespace, watch: Watch) -> None:
    """plan a day of towing loads from transfer stations"""
    _serve("barges", options, watch)


def sweepers(options: argparse.Namespace, watch: Watch) -> None:
    """plan street sweeping for each parking period"""
    _serve("sweepers", options, watch)


def _serve(key: "Key", options: argparse.Namespace, watch: Watch) -> None:
    from solver import services
    from solver.files.services.read import read_service

    budget, limits = budget_of(options), options.limits and services.parse_limits(options.limits)
    prepare_exports(options)
    inputs = read_service(options.scenario, key, watch)
    if limits:
        _sweep(
            options, list(services.sweep_limit(key, *inputs, limits, budget, watch, options.method)), watch
        )
    else:
        _deliver(options, services.plan_service(key, *inputs, budget, watch, options.method), watch)


def _deliver(options: argparse.Namespace, run: "Run", watch: Watch) -> None:
    from solver.files.plan import plan_json
    from solver.files.services import results
    from solver.files.writers.text import aligned, csv_text
    from solver.model.units import units_named
    from solver.services import plan_context

    files, left = {"plan.json": plan_json(run.plan)}, results.left_out(run)
    if run.key == "containers":
        files["days.csv"] = csv_text(results.site_days(run))
    staged = plan_context(run)
    book = results.route_book_of(run, staged, options.units)
    print_result(
        *aligned([*results.headline(run, units_named(options.units)).items()]),
        *results.sentences(run),
        *(book.register.sentences(book.units) if book.lists_reverses and run.plan.shifts else ()),
        *(f"Left out: {name}. {why}" for name, why in left[:_MOST_NAMED]),
        *[f"Left out: {len(left) - _MOST_NAMED:,} more, listed in plan.json."] * (len(left) > _MOST_NAMED),
        *(f"Note: {note}" for note in run.plan.notes),
        write(options.out, files),
    )
    if formats := [one for one in options.formats if one in results.formats_for(staged)]:
        write_exports(book, formats, options.out, watch)


def _sweep(options: argparse.Namespace, outcomes: "list[Run | InputError]", watch: Watch) -> None:
    from solver.files.plan import plan_json
    from solver.files.services.results import limits_file_rows
    from solver.files.writers.text import aligned, csv_text
    from solver.model.units import units_named

    runs = [one for one in outcomes if not isinstance(one, InputError)]
    faults = "\n".join(str(one) for one in outcomes if isinstance(one, InputError))
    if not runs:
        watch.raise_if_cancelled()
        raise InputError(faults)
    rows = limits_file_rows(runs, units_named(options.units))
    table: list[list[Any]] = [[*rows[0]], *([*row.values()] for row in rows)]
    names = (f"plan-{row['Limit']}.json".replace(" ", "") for row in rows)
    write(options.out, {name: plan_json(run.plan) for name, run in zip(names, runs, strict=True)})
    if faults:
        print_status(faults)
    print_result(
        *aligned([[*map(str, row)] for row in table]), write(options.out, {"limits.csv": csv_text(table)})
    )
