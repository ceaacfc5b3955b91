"""Declare every command and its arguments. docs/commands.md describes them."""

import argparse
import re
from collections.abc import Callable, Sequence
from pathlib import Path

from solver.cli import advice, costs, methods, plans, services, sweeps
from solver.model.work import Watch

_Command = argparse.ArgumentParser
_SITES = '"current; Yard=51.60,-2.99"'
#: What `sweep` can vary: an example and a description for each flag.
_VARY = {
    "shift": ("6:30,7:00,...", "shift lengths"),
    "payload": ("8t,10t,...", "payloads of one vehicle class"),
    "tonnage": ("90%,110%,...", "amounts of waste"),
    "fleet": ("3,4,...", "numbers of trucks; with two classes, 4+0,3+2"),
    "days": ("4,5,...", "numbers of collection days"),
    "depot": (_SITES, "sites for the depot"),
    "landfill": (_SITES, "sites for one landfill"),
}


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    # argparse would take a latitude south of the equator for an option.
    return _parser().parse_args([f" {word}" if re.match(r"-[\d.]+,", word) else word for word in arguments])


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="kerbline",
        description="Plans waste collection routes from OpenStreetMap. With no command, opens the dashboard.",
    )
    parser.add_argument("--port", type=int, metavar="N", help="the dashboard's port on 127.0.0.1")
    parser.add_argument("--no-browser", action="store_true", help="start the dashboard without opening it")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")

    def add(run: Callable[[argparse.Namespace, Watch], None], *groups: Callable[[_Command], None]) -> None:
        """Add a command, named and described by its function. Each group adds some arguments to it."""
        command = commands.add_parser(run.__name__, help=run.__doc__, description=run.__doc__)
        command.set_defaults(run=run)
        for group in groups:
            group(command)

    add(plans.plan, _scenario, _out, _exports, _budget, _method)
    add(sweeps.sweep, _scenario, _out, _axes, _budget, _executor)
    add(sweeps.fit, _scenario, _out, _budget, _executor)
    add(costs.costs, _scenario, _out, _budget)
    add(costs.stress, _scenario, _out, _replays, _budget)
    add(costs.compare, _two_scenarios, _out, _replays, _budget, _executor)
    add(advice.answer, _sweep_folder, _replays, _sensitivity, _executor)
    add(advice.brief, _sweep_folder, _title_and_units, _replays, _sensitivity, _executor)
    add(plans.batch, _scenarios, _out, _budget, _executor)
    add(methods.methods, _scenario, _out, _methods, _budget)
    add(methods.vrplib, _vrplib_files)
    for service in (services.containers, services.barges, services.sweepers):
        add(service, _scenario, _out, _service, _exports, _budget)
    add(plans.bench, _instance, _budget, _method)
    return parser


# Each function below adds one group of arguments to a command.


def _scenario(command: _Command) -> None:
    command.add_argument("scenario", type=Path, metavar="SCENARIO", help="a TOML file")


def _scenarios(command: _Command) -> None:
    command.add_argument("scenarios", type=Path, nargs="+", metavar="SCENARIO", help="TOML files")


def _two_scenarios(command: _Command) -> None:
    command.add_argument("before", type=Path, metavar="BEFORE", help="the baseline's TOML file")
    command.add_argument("after", type=Path, metavar="AFTER", help="the other's")


def _sweep_folder(command: _Command) -> None:
    command.add_argument("folder", type=Path, metavar="DIR", help="the folder that `sweep` wrote to")
    command.add_argument(
        "--baseline",
        nargs="+",
        metavar="VALUE",
        help="today's point, by one value for each thing varied (default: the scenario as it is)",
    )
    command.add_argument("--seed", type=int, default=0, metavar="N", help="of the tests (default 0)")


def _sensitivity(command: _Command) -> None:
    how = command.add_mutually_exclusive_group()
    how.add_argument("--no-sensitivity", action="store_true", help="do not work out how sure the answer is")
    how.add_argument(
        "--effort", type=float, metavar="X", help="so many times the usual work for that (default 1)"
    )


def _title_and_units(command: _Command) -> None:
    command.add_argument("--title", default="", metavar="TEXT", help="the brief's heading")
    _units(command)


def _instance(command: _Command) -> None:
    command.add_argument(
        "instance", type=Path, metavar="INSTANCE", help="its format is told from its content"
    )
    command.add_argument("--out", type=Path, required=True, metavar="FILE.json", help="the file to write")


def _out(command: _Command) -> None:
    command.add_argument("--out", type=Path, required=True, metavar="DIR", help="the folder to write to")


def _exports(command: _Command) -> None:
    command.add_argument(
        "--export",
        default="all",
        metavar="pdf,xlsx,...",
        help="any of pdf, xlsx, html, gpx, kml, geojson, gpkg and csv; or none (default: all)",
    )
    _units(command)


def _units(command: _Command) -> None:
    command.add_argument("--units", type=str.lower, choices=("metric", "us"), default="metric")


def _axes(command: _Command) -> None:
    group = command.add_argument_group("what to vary", "one of these, or --shift and one more")
    for key, (example, meaning) in _VARY.items():
        group.add_argument(
            f"--{key}", action=_AxisAction, dest="axes", default={}, metavar=example, help=meaning
        )
    command.add_argument("--of", default="", metavar="NAME", help="which vehicle class or landfill changes")
    command.add_argument("--break-even", action="store_true", help="find each drop in trucks to five minutes")
    command.add_argument("--resume", action="store_true", help="go on from the sweep that is kept in DIR")


def _budget(command: _Command) -> None:
    has_several = command.get_default("run") in (plans.batch, costs.compare)
    whole = "each scenario" if has_several else "all the solving"
    effort = command.add_mutually_exclusive_group()
    effort.add_argument(
        "--seconds",
        type=float,
        metavar="S",
        help=f"time for {whole} (default: an amount of work that suits the town)",
    )
    effort.add_argument("--iterations", type=int, metavar="N", help="an amount of work of your own")
    effort.add_argument(
        "--effort", type=float, default=1.0, metavar="X", help="so many times the usual work (default 1)"
    )
    command.add_argument("--seed", type=int, default=0, metavar="N", help="default 0")
    command.add_argument(
        "--threads",
        type=int,
        metavar="N",
        help="default: two; with --seconds or --iterations, one per core up to four",
    )


def _method(command: _Command) -> None:
    command.add_argument(
        "--method",
        default="search",
        metavar="NAME",
        help="search (default), path-scanning, vda, nearest or exact",
    )


def _service(command: _Command) -> None:
    command.add_argument(
        "--method", default="", metavar="NAME", help="one of the paper's, in place of the usual"
    )
    command.add_argument("--limits", default="", metavar="6:30,7:30,...", help="compare these time limits")


def _methods(command: _Command) -> None:
    command.add_argument("--methods", default="", metavar="NAME,...", help="default: all five")


def _vrplib_files(command: _Command) -> None:
    command.add_argument(
        "source", type=Path, metavar="FILE", help="a scenario (.toml) or a benchmark instance"
    )
    command.add_argument("--out", type=Path, required=True, metavar="FILE.vrp", help="the file to write")


def _replays(command: _Command) -> None:
    command.add_argument("--replays", type=int, metavar="N", help="days in the stress test (default 1000)")


def _executor(command: _Command) -> None:
    where = command.add_mutually_exclusive_group()
    where.add_argument("--jobs", type=int, default=1, metavar="N", help="solves at once on this computer")
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


class _AxisAction(argparse.Action):
    """Collects the typed values by the key of their kind."""

    def __call__(
        self, parser: _Command, args: argparse.Namespace, typed: object, flag: str | None = None
    ) -> None:
        if (key := self.option_strings[0].removeprefix("--")) in args.axes:
            parser.error(f"--{key} is given twice. List all its values in one, such as {self.metavar}.")
        args.axes = {**args.axes, key: typed}
