"""The `kerbline` command line.

A command's module is imported only when it runs, so that --help and mistaken arguments answer at once.
"""

import sys
from collections.abc import Sequence
from pkgutil import resolve_name

from solver.cli.arguments import parse
from solver.cli.terminal import print_status, watched
from solver.model.errors import Cancelled, InputError, KerblineError

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, or with none the dashboard, and return the exit code."""
    try:
        args = parse(sys.argv[1:] if argv is None else argv)
    except SystemExit as stop:  # argparse has printed the help, or the mistake
        return int(stop.code or 0)
    try:
        if args.command is None:
            from solver.launch import launch

            launch(args.port, not args.no_browser)
            return 0
        with watched() as watch:
            run = resolve_name(f"solver.cli.{args.function}")
            run(args, watch)
    except (Cancelled, KeyboardInterrupt):
        print_status("Stopped before there was a result.")
        return INTERRUPTED
    except KerblineError as error:
        print_status(f"kerbline: {error}")
        return BAD_INPUT if isinstance(error, InputError) else FAILED
    except MemoryError:
        advice = "Try a smaller area or fewer --threads."
        print_status(f"kerbline: this computer has too little memory for that. {advice}")
        return FAILED
    return 0
