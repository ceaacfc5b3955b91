"""Write a plan's driver sheets and exports, for `plan` and the services' commands."""

import argparse
import multiprocessing
import sys
import threading
from collections.abc import Sequence
from pathlib import Path

from solver.cli.common import prepare_files, write_files
from solver.cli.terminal import print_result, print_status
from solver.files.exports.formats import FORMATS, Format, formats_named
from solver.files.route_book import RouteBook
from solver.model.work import Progress, Watch


def prepare_exports(args: argparse.Namespace) -> list[Format]:
    """Return the chosen formats, once it is known that their files and plan.json can be written."""
    formats = formats_named(args.export.split(","))
    prepare_files(args.out, "plan.json", *(name for one in formats for name in one.names))
    return formats


def write_exports(book: RouteBook, formats: Sequence[Format], folder: Path, watch: Watch) -> None:
    watch.report(Progress("Writing the sheets and exports"))
    # The PDF takes as long as all the rest, so a copy of this process makes it, where that is safe.
    pdf, can_fork = FORMATS["pdf"], sys.platform == "linux" and threading.active_count() == 1
    if pdf in formats and len(formats) > 1 and book.shifts and can_fork:
        child = multiprocessing.get_context("fork").Process(target=_write_in_child, args=(book, pdf, folder))
        child.start()
        try:
            _write(book, [one for one in formats if one != pdf], folder)
        finally:
            child.join()
        if child.exitcode:
            _write(book, [pdf], folder)  # again, for its error
    else:
        _write(book, formats, folder)
    if pdf in formats and book.font_warning:
        print_status(f"Warning: {book.font_warning}")
    print_result(f"Beside it: {', '.join(name for one in formats for name in one.names)}")


def _write(book: RouteBook, formats: Sequence[Format], folder: Path) -> None:
    for one in formats:
        write_files(folder, one.files(book))


def _write_in_child(book: RouteBook, one: Format, folder: Path) -> None:
    """Fails without a word, since the parent then writes the file again and reports the error."""
    try:
        _write(book, [one], folder)
    except BaseException:
        sys.exit(1)
