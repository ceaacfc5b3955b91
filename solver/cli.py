"""The `kerbline` command. Each command imports what it needs, so that --help and mistakes answer at once."""

import argparse
import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from solver.files.output import prepare_output, write_output
from solver.model.errors import Cancelled, InputError, KerblineError
from solver.model.work import DEFAULT_SECONDS, Budget, Progress, Watch
from solver.terminal import say, tell, watched

if TYPE_CHECKING:
    from solver.model.scenario import Scenario

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130
#: Shown while the libraries load, which takes some seconds.
_STARTING = Progress("Starting")


def main(argv: Sequence[str] | None = None) -> int:
    try:
        options = _parser().parse_args(argv)
    except SystemExit as stop:  # argparse has printed the help, or the mistake
        return int(stop.code or 0)
    try:
        if options.command is None:
            from solver.launch import launch

            launch(options.port, not options.no_browser)
            return 0
        budget = Budget(options.seconds, options.iterations, options.seed, options.threads)
        with watched() as watch:
            options.run(options, budget, watch)
    except (Cancelled, KeyboardInterrupt):
        tell("Stopped before there was a result.")
        return INTERRUPTED
    except KerblineError as error:
        tell(f"kerbline: {error}")
        return BAD_INPUT if isinstance(error, InputError) else FAILED
    except MemoryError:
        tell("kerbline: this computer has too little memory for that. Try a smaller area or fewer --threads.")
        return FAILED
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="kerbline",
        description="Plans waste collection routes from OpenStreetMap. With no command, opens the dashboard.",
    )
    parser.add_argument("--port", type=int, metavar="N", help="the dashboard's port on 127.0.0.1")
    parser.add_argument("--no-browser", action="store_true", help="start the dashboard without opening it")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    plan = commands.add_parser("plan", help="plan one scenario and write plan.json")
    sweep = commands.add_parser("sweep", help="plan several shift lengths and write sweep.csv")
    bench = commands.add_parser("bench", help="solve a benchmark instance from the literature")

    for command in (plan, sweep):
        command.add_argument("scenario", type=Path, metavar="SCENARIO", help="a TOML file")
        command.add_argument("--out", type=Path, required=True, metavar="DIR", help="the folder to write to")
    sweep.add_argument("--shift", required=True, metavar="6:30,7:00,...", help="the shift lengths to compare")
    bench.add_argument("instance", type=Path, metavar="INSTANCE", help="its format is told from its content")
    bench.add_argument("--out", type=Path, required=True, metavar="FILE.json", help="the file to write")

    for command, run in ((plan, _plan), (sweep, _sweep), (bench, _bench)):
        command.set_defaults(run=run)
        effort = command.add_mutually_exclusive_group()
        effort.add_argument(
            "--seconds",
            type=float,
            metavar="S",
            help=f"time for all the solving (default {DEFAULT_SECONDS:g})",
        )
        effort.add_argument(
            "--iterations", type=int, metavar="N", help="a fixed effort, for a repeatable plan"
        )
        command.add_argument("--seed", type=int, default=0, metavar="N", help="of the search (default 0)")
        command.add_argument("--threads", type=int, metavar="N", help="default: one per core, up to four")
    for command in (plan, bench):
        command.add_argument("--method", default="search", metavar="NAME", help="default: search")
    return parser


def _plan(options: argparse.Namespace, budget: Budget, watch: Watch) -> None:
    from solver.files.scenario import read_scenario

    scenario = read_scenario(options.scenario)
    _check_method(options.method)
    target = options.out / "plan.json"
    prepare_output(target)
    watch.report(_STARTING)

    from solver.files.plan import plan_json
    from solver.files.summary import plan_summary
    from solver.planning import plan
    from solver.streets.load import load_streets

    streets = load_streets(scenario, watch)
    result = plan(scenario, streets, budget, watch, options.method)
    write_output(target, plan_json(result))
    say(*plan_summary(result), f"Wrote {target}")


def _sweep(options: argparse.Namespace, budget: Budget, watch: Watch) -> None:
    from solver.files.scenario import read_scenario

    scenario = read_scenario(options.scenario)
    shifts = _shift_lengths(options.shift, scenario)
    target = options.out / "sweep.csv"
    for path in (target, *(_plan_file(options.out, shift) for shift in shifts)):
        prepare_output(path)
    watch.report(_STARTING)

    from solver.files.plan import plan_json
    from solver.files.summary import sweep_summary
    from solver.files.sweep import sweep_csv
    from solver.streets.load import load_streets
    from solver.studies.sweep import sweep

    streets = load_streets(scenario, watch)
    points = sweep(scenario, streets, shifts, budget, watch)
    for point in points:
        write_output(_plan_file(options.out, point.scenario.shift), plan_json(point.plan))
    write_output(target, sweep_csv(points))
    if len(points) < len(shifts):
        say(f"Stopped after {len(points)} of {len(shifts)} shift lengths.")
    say(*sweep_summary(points), f"Wrote {target}, and each row's plan beside it")


def _bench(options: argparse.Namespace, budget: Budget, watch: Watch) -> None:
    _check_method(options.method)
    if options.out.resolve() == options.instance.resolve():
        raise InputError(f"--out would overwrite the instance {options.instance}. Choose another file.")
    prepare_output(options.out)

    from solver.files.bench import run_bench

    result = run_bench(options.instance, budget, watch, options.method)
    write_output(options.out, json.dumps(result) + "\n")
    say(f"Cost {result['cost']}, vehicles {result['vehicles']}.", f"Wrote {options.out}")


def _check_method(name: str) -> None:
    from solver.methods import find_method

    find_method(name)


def _shift_lengths(typed: str, scenario: "Scenario") -> list[str]:
    """Each length once, spelled as "7:30", and checked against the scenario's breaks and depot time."""
    words = [word for word in re.split(r"[,;]", typed) if word.strip()]
    if not words:
        raise InputError("--shift is empty. List shift lengths, such as 6:30,7:00,7:30.")
    try:
        return list(dict.fromkeys(scenario.replace(shift=word).shift for word in words))
    except InputError as error:
        raise InputError(f"--shift: {str(error).removeprefix('shift: ')}") from None


def _plan_file(folder: Path, shift: str) -> Path:
    return folder / f"plan-{shift.replace(':', 'h')}.json"  # Windows allows no colon in a name
