"""Write a plan: plan.json and its summary at once, and then the driver sheets and exports."""

import argparse
import multiprocessing
import sys
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from solver.cli.common import is_priced, prepare_files, summary_of, write_files
from solver.cli.terminal import print_result, print_status
from solver.model.errors import Cancelled
from solver.model.work import Progress, Watch

if TYPE_CHECKING:
    from solver.files.exports.formats import Format
    from solver.files.route_book import RouteBook
    from solver.model.plan import Plan
    from solver.model.scenario import Scenario
    from solver.model.streets import Streets


def prepare_exports(args: argparse.Namespace) -> None:
    """Put the chosen formats in `args.formats`, and find out whether their files can be written."""
    from solver.files.exports.formats import formats_named

    args.formats = formats_named(args.export.split(","))
    prepare_files(args.out, "plan.json", *(name for one in args.formats for name in one.names))


def write_plan_and_exports(
    args: argparse.Namespace, scenario: "Scenario", streets: "Streets", plan: "Plan", watch: Watch
) -> None:
    from solver.files.reports.plan_summary import shape_summary
    from solver.files.route_book import RouteBook

    wrote = write_files(args.out, {"plan.json": plan})
    is_short = any(item.cause in ("fleet", "too_far") for item in plan.unserved)
    figures, *rest = summary_of(scenario, plan)
    advice = ["`kerbline fit` finds the smallest fixes."] if is_short else []
    book = RouteBook(scenario, streets, plan, units=args.units)
    print_result(
        figures,
        *_cost_and_risk_lines(scenario, streets, plan, args.seed, watch),
        *shape_summary(plan, streets),
        *(book.register.sentences(book.units) if plan.shifts else ()),
        *rest,
        *advice,
        wrote,
    )
    if args.formats:
        write_exports(book, args.formats, args.out, watch)


def _cost_and_risk_lines(
    scenario: "Scenario", streets: "Streets", plan: "Plan", seed: int, watch: Watch
) -> list[str]:
    """The yearly cost if prices are known, and the usual and the bad day. Nothing after Ctrl-C."""
    from solver.files.reports.costs import cost_sentence
    from solver.files.reports.stress import day_sentences
    from solver.studies.options.option import Option
    from solver.studies.stress import stress_test

    if not plan.shifts or watch.cancelled:
        return []
    try:
        test = stress_test(scenario, streets, plan, seed=seed, watch=watch)
    except Cancelled:
        return []
    cost = [cost_sentence(Option(scenario, plan, stress=test))] if is_priced(scenario) else []
    return [*cost, day_sentences(test)]


def write_exports(book: "RouteBook", formats: Sequence["Format"], folder: Path, watch: Watch) -> None:
    watch.report(Progress("Writing the sheets and exports"))
    _write_formats(book, formats, folder)
    names = [name for one in formats for name in one.names]
    if "sheets.pdf" in names and book.font_warning:
        print_status(f"Warning: {book.font_warning}")
    print_result(f"Beside it: {', '.join(names)}")


def _write_formats(book: "RouteBook", formats: Sequence["Format"], folder: Path) -> None:
    """The PDF takes as long as all the rest, so a copy of this process makes it, where that is safe."""
    slow = [one for one in formats if one.names == ("sheets.pdf",)]
    child = None
    if slow and formats[1:] and book.shifts and sys.platform == "linux" and threading.active_count() == 1:
        child = multiprocessing.get_context("fork").Process(
            target=_write_in_child, args=(book, slow[0], folder)
        )
        child.start()
    try:
        for one in formats:
            if not (child and one in slow):
                write_files(folder, one.files(book))
    finally:
        if child:
            child.join()
    if child and child.exitcode:
        write_files(folder, slow[0].files(book))  # again, for its error


def _write_in_child(book: "RouteBook", one: "Format", folder: Path) -> None:
    """Fails without a word, since the parent then writes the file again and reports the error."""
    try:
        write_files(folder, one.files(book))
    except BaseException:
        sys.exit(1)
