"""The analysts' commands `methods` and `vrplib`. Each function's docstring is its line in --help."""

import argparse

from solver.cli.common import (
    budget_of,
    prepare_file_from,
    prepare_files,
    scenario_at,
    streets_of,
    write_files,
)
from solver.cli.terminal import print_result, print_status
from solver.disk import write_output
from solver.model.work import Watch


def methods(args: argparse.Namespace, watch: Watch) -> None:
    """plan one scenario with several methods, and write methods.csv"""
    from solver.files.reports.methods import methods_csv, methods_table
    from solver.studies.methods import USUAL_METHODS, compare_methods

    budget, scenario = budget_of(args), scenario_at(args.scenario)
    names = [name.strip() for name in args.methods.split(",") if name.strip()] or USUAL_METHODS
    prepare_files(args.out, "methods.csv")
    if not (outcomes := compare_methods(scenario, streets_of(scenario, watch), names, budget, watch)):
        watch.raise_if_cancelled()
    plans = {f"plan-{one.method.replace(':', '-')}.json": one.result.plan for one in outcomes if one.result}
    write_files(args.out, plans)
    print_result(*methods_table(outcomes), write_files(args.out, {"methods.csv": methods_csv(outcomes)}))


def vrplib(args: argparse.Namespace, watch: Watch) -> None:
    """turn a scenario or a benchmark instance into a node routing problem"""
    from solver.bench import build_problem, read_instance
    from solver.files import vrplib as writer
    from solver.routing.problem_builder import ProblemBuilder

    prepare_file_from(args.source, args.out, str(args.source))
    if args.source.suffix.lower() == ".toml":
        scenario = scenario_at(args.source)
        problem = ProblemBuilder(scenario, streets_of(scenario, watch)).problem(scenario)
    else:
        problem = build_problem(read_instance(args.source))
    text, notes = writer.vrplib(problem, args.source.stem, watch)
    write_output(args.out, text)
    for note in notes:
        print_status(f"Warning: {note}")
    print_result(f"Wrote {args.out}")
