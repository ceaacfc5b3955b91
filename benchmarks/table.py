"""Rewrite the table in docs/benchmarks.md from the log of results."""

import argparse
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from benchmarks.catalogue import ROOT, read_catalogue
from benchmarks.results import KERBLINE, LOG, TableRow, read_rows, read_runs
from benchmarks.targets import TARGETS
from solver.model.errors import InputError

PAGE = ROOT / "docs" / "benchmarks.md"
START, END = "<!-- table start -->", "<!-- table end -->"
_TITLES = TableRow("Work", "Target", "Measured", "PyVRP", "Instances run", "Met")


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.table", description=__doc__)
    parser.add_argument("--log", type=Path, default=LOG, help="the file of results")
    parser.add_argument("--page", type=Path, default=PAGE, help="the page that holds the table")
    options = parser.parse_args(arguments)
    try:
        # A fresh clone has no log, and must not lose the table that it came with.
        if not options.log.is_file():
            raise InputError(f"There are no results in {options.log}. Run python -m benchmarks.peers first.")
        catalogue, results = read_catalogue(), read_runs(options.log)
        table = render([*(target.row(catalogue, results) for target in TARGETS), *read_rows(options.log)])
        _replace_table(options.page, table)
    except (InputError, OSError) as error:
        print(error, file=sys.stderr)
        return 2
    print(table)
    versions = {outcome.version for job, outcome in results.items() if job.solver == KERBLINE}
    if len(versions) > 1:
        print(f"These runs mix {len(versions)} versions of the search; see --redo kerbline.", file=sys.stderr)
    return 0


def render(rows: Iterable[TableRow]) -> str:
    lines = [_TITLES, ["---"] * len(_TITLES), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", r"\|") for cell in line) + " |" for line in lines)


def _replace_table(page: Path, table: str) -> None:
    before, _, rest = page.read_text(encoding="utf-8").partition(START)
    _, end, after = rest.partition(END)
    if not end:
        raise InputError(f"{page} needs the lines {START} and {END}, in that order.")
    page.write_text(f"{before}{START}\n\n{table}\n\n{END}{after}", encoding="utf-8")


if __name__ == "__main__":
    sys.exit(main())
