"""The `kerbline` command. Each command imports what it needs, so that --help and mistakes answer at once."""

import sys
from collections.abc import Sequence

from solver.cli.arguments import parse
from solver.cli.terminal import print_status, watched
from solver.model.errors import Cancelled, InputError, KerblineError

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130


def main(argv: Sequence[str] | None = None) -> int:
    try:
        options = parse(sys.argv[1:] if argv is None else argv)
    except SystemExit as stop:  # argparse has printed the help, or the mistake
        return int(stop.code or 0)
    try:
        if options.command is None:
            from solver.launch import launch

            launch(options.port, not options.no_browser)
            return 0
        with watched() as watch:
            options.run(options, watch)
    except (Cancelled, KeyboardInterrupt):
        print_status("Stopped before there was a result.")
        return INTERRUPTED
    except KerblineError as error:
        print_status(f"kerbline: {error}")
        return BAD_INPUT if isinstance(error, InputError) else FAILED
    except MemoryError:
        print_status(
            "kerbline: this computer has too little memory for that. Try a smaller area or fewer --threads."
        )
        return FAILED
    return 0
