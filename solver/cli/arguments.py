"""Declare every command and its arguments. docs/commands.md describes them."""

import argparse
import re
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

_Command = argparse.ArgumentParser
#: A function that adds one or more arguments to a command.
_Adder = Callable[[_Command], object]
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
    parser = argparse.ArgumentParser(
        prog="kerbline",
        description="Plans waste collection routes from OpenStreetMap. With no command, opens the dashboard.",
    )
    parser.add_argument("--port", type=int, metavar="N", help="the dashboard's port on 127.0.0.1")
    parser.add_argument("--no-browser", action="store_true", help="start the dashboard without opening it")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for function, (purpose, adders) in _commands().items():
        command = commands.add_parser(function.split(":")[1], help=purpose, description=purpose)
        command.set_defaults(function=function)
        for add_to in adders:
            add_to(command)
    # argparse would take a latitude south of the equator for an option.
    return parser.parse_args([f" {word}" if re.match(r"-[\d.]+,", word) else word for word in arguments])


def _commands() -> dict[str, tuple[str, list[_Adder]]]:
    """Each command's line in --help and its arguments, by "module:function". It has its function's name."""
    service = [_scenario, _out, _service_method, _limits, _export, _units, _budget]
    budget_for_each = partial(_budget, spent_on="each scenario")
    return {
        "plans:plan": (
            "plan one scenario, and write plan.json, the driver sheets and the exports",
            [_scenario, _out, _export, _units, _budget, _method],
        ),
        "sweeps:sweep": (
            "plan several shift lengths, payloads, fleets or sites, and write sweep.csv",
            [_scenario, _out, _axes, _budget, _executor],
        ),
        "sweeps:fit": (
            "find the smallest fixes if the fleet cannot do the work, or else how much more it could take",
            [_scenario, _out, _budget, _executor],
        ),
        "costs:costs": (
            "plan one scenario, and work out its yearly cost and CO2",
            [_scenario, _out, _budget],
        ),
        "costs:stress": (
            "plan one scenario, and replay it over days of varying waste and traffic",
            [_scenario, _out, _replays, _budget],
        ),
        "costs:compare": (
            "plan two scenarios, and set their inputs, figures and streets side by side",
            [_before, _after, _out, _replays, budget_for_each, _executor],
        ),
        "advice:answer": (
            "price and stress-test each point of a sweep, and say which to choose and how sure that is",
            [_sweep_folder, _replays, _sensitivity, _executor],
        ),
        "advice:brief": (
            "write the council brief for a sweep, as a PDF and as one HTML file",
            [_sweep_folder, _title, _units, _replays, _sensitivity, _executor],
        ),
        "plans:batch": (
            "plan many districts or scenarios, and write batch.csv",
            [_scenarios, _out, budget_for_each, _executor],
        ),
        "methods:methods": (
            "plan one scenario with several methods, and write methods.csv",
            [_scenario, _out, _methods, _budget],
        ),
        "methods:vrplib": (
            "turn a scenario or a benchmark instance into a node routing problem",
            [_source, _out_vrp],
        ),
        "services:containers": ("plan a week of emptying containers", service),
        "services:barges": ("plan a day of towing loads from transfer stations", service),
        "services:sweepers": ("plan street sweeping for each parking period", service),
        "methods:bench": (
            "solve a benchmark instance from the literature",
            [_instance, _out_json, _budget, _method],
        ),
    }


def _argument(name: str, **options: Any) -> _Adder:
    return lambda command: command.add_argument(name, **options)


_scenario = _argument("scenario", type=Path, metavar="SCENARIO", help="a TOML file")
_scenarios = _argument("scenarios", type=Path, nargs="+", metavar="SCENARIO", help="TOML files")
_before = _argument("before", type=Path, metavar="BEFORE", help="the baseline's TOML file")
_after = _argument("after", type=Path, metavar="AFTER", help="the other's")
_instance = _argument("instance", type=Path, metavar="INSTANCE", help="its format is told from its content")
_source = _argument("source", type=Path, metavar="FILE", help="a scenario (.toml) or a benchmark instance")
_out = _argument("--out", type=Path, required=True, metavar="DIR", help="the folder to write to")
_out_json = _argument("--out", type=Path, required=True, metavar="FILE.json", help="the file to write")
_out_vrp = _argument("--out", type=Path, required=True, metavar="FILE.vrp", help="the file to write")
_title = _argument("--title", default="", metavar="TEXT", help="the brief's heading")
_units = _argument("--units", type=str.lower, choices=("metric", "us"), default="metric")
_replays = _argument("--replays", type=int, metavar="N", help="days in the stress test (default 1000)")
_limits = _argument("--limits", default="", metavar="6:30,7:30,...", help="compare these time limits")
_methods = _argument("--methods", default="", metavar="NAME,...", help="default: all five")
_method = _argument(
    "--method",
    default="search",
    metavar="NAME",
    help="search (default), path-scanning, vda, nearest or exact",
)
_service_method = _argument(
    "--method", default="", metavar="NAME", help="one of the paper's, in place of the usual"
)
_export = _argument(
    "--export",
    default="all",
    metavar="pdf,xlsx,...",
    help="any of pdf, xlsx, html, gpx, kml, geojson, gpkg and csv; or none (default: all)",
)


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


def _axes(command: _Command) -> None:
    group = command.add_argument_group("what to vary", "one of these, or --shift and one more")
    for key, (example, meaning) in _VARY.items():
        group.add_argument(
            f"--{key}", action=_AxisAction, dest="axes", default={}, metavar=example, help=meaning
        )
    command.add_argument("--of", default="", metavar="NAME", help="which vehicle class or landfill changes")
    command.add_argument("--break-even", action="store_true", help="find each drop in trucks to five minutes")
    command.add_argument("--resume", action="store_true", help="go on from the sweep that is kept in DIR")


def _budget(command: _Command, spent_on: str = "all the solving") -> None:
    effort = command.add_mutually_exclusive_group()
    effort.add_argument(
        "--seconds",
        type=float,
        metavar="S",
        help=f"time for {spent_on} (default: an amount of work that suits the town)",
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
