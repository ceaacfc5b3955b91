"""Hand a plan over: plan.json and its summary at once, and then the exports."""

import argparse
import multiprocessing
import sys
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from solver.cli.common import is_priced, prepare, summary_of, write
from solver.cli.terminal import print_result, print_status
from solver.model.errors import Cancelled
from solver.model.work import Progress, Watch

if TYPE_CHECKING:
    from solver.files.exports.formats import Format
    from solver.files.route_book import RouteBook
    from solver.model.plan import Plan
    from solver.model.scenario import Scenario
    from solver.model.streets import Streets


def prepare_exports(options: argparse.Namespace) -> None:
    from solver.files.exports.formats import formats_named

    options.formats = formats_named(options.export.split(","))
    prepare(options.out, "plan.json", *(name for one in options.formats for name in one.names))


def deliver(
    options: argparse.Namespace,
    scenario: "Scenario",
    streets: "Streets",
    plan: "Plan",
    watch: Watch,
    *more: str,
) -> None:
    from solver.files.plan import plan_json
    from solver.files.reports.plan_summary import shape_summary
    from solver.files.route_book import RouteBook

    wrote = write(options.out, {"plan.json": plan_json(plan)})
    short = any(item.cause in ("fleet", "too_far") for item in plan.unserved)
    figures, *rest = summary_of(scenario, plan)
    advice = ["`kerbline fit` finds the smallest fixes."] * short
    book = RouteBook(scenario, streets, plan, units=options.units)
    print_result(
        figures,
        *_real_days(scenario, streets, plan, options.seed, watch),
        *shape_summary(plan, streets),
        *(book.register.sentences(book.units) if plan.shifts else ()),
        *rest,
        *more,
        *advice,
        wrote,
    )
    if options.formats:
        write_exports(book, options.formats, options.out, watch)


def _real_days(scenario: "Scenario", streets: "Streets", plan: "Plan", seed: int, watch: Watch) -> list[str]:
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
    _export(book, formats, folder)
    names = [name for one in formats for name in one.names]
    if "sheets.pdf" in names and book.font_warning:
        print_status(f"Warning: {book.font_warning}")
    print_result(f"Beside it: {', '.join(names)}")


def _export(book: "RouteBook", formats: Sequence["Format"], folder: Path) -> None:
    """The PDF takes as long as all the rest, so a copy of this process makes it, where that is safe."""
    slow = [one for one in formats if one.names == ("sheets.pdf",)]
    child = None
    if slow and formats[1:] and book.shifts and sys.platform == "linux" and threading.active_count() == 1:
        child = multiprocessing.get_context("fork").Process(target=_quietly, args=(book, slow[0], folder))
        child.start()
    try:
        for one in formats:
            if not (child and one in slow):
                write(folder, one.files(book))
    finally:
        if child:
            child.join()
    if child and child.exitcode:
        write(folder, slow[0].files(book))  # again, for its error


def _quietly(book: "RouteBook", one: "Format", folder: Path) -> None:
    try:
        write(folder, one.files(book))
    except BaseException:
        sys.exit(1)
