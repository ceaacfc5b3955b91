"""The commands for analysts. Each function's docstring is its line in --help."""

import argparse

from solver.cli.common import budget_of, prepare, streets_of, write
from solver.cli.terminal import print_result, print_status
from solver.disk import prepare_output, write_output
from solver.model.errors import InputError
from solver.model.work import Watch


def methods(options: argparse.Namespace, watch: Watch) -> None:
    """plan one scenario with several methods, and write methods.csv"""
    from solver.files.plan import plan_json
    from solver.files.reports.methods import methods_csv, methods_table
    from solver.files.scenario import read_scenario
    from solver.studies.methods import USUAL_METHODS, compare_methods

    budget, scenario = budget_of(options), read_scenario(options.scenario)
    names = [name.strip() for name in options.methods.split(",") if name.strip()] or USUAL_METHODS
    prepare(options.out, "methods.csv")
    if not (trials := compare_methods(scenario, streets_of(scenario, watch), names, budget, watch)):
        watch.raise_if_cancelled()
    write(
        options.out,
        {
            f"plan-{one.method.replace(':', '-')}.json": plan_json(one.result.plan)
            for one in trials
            if one.result
        },
    )
    print_result(*methods_table(trials), write(options.out, {"methods.csv": methods_csv(trials)}))


def vrplib(options: argparse.Namespace, watch: Watch) -> None:
    """turn a scenario or a benchmark instance into a node routing problem"""
    from solver.bench import build_problem, read_instance
    from solver.files import vrplib as writer
    from solver.files.scenario import read_scenario
    from solver.routing.problem_builder import ProblemBuilder

    if options.out.resolve() == options.source.resolve():
        raise InputError(f"--out would overwrite {options.source}. Choose another file.")
    prepare_output(options.out)
    if options.source.suffix.lower() == ".toml":
        scenario = read_scenario(options.source)
        problem = ProblemBuilder(scenario, streets_of(scenario, watch)).problem(scenario)
    else:
        problem = build_problem(read_instance(options.source))
    text, notes = writer.vrplib(problem, options.source.stem, watch)
    write_output(options.out, text)
    for note in notes:
        print_status(f"Warning: {note}")
    print_result(f"Wrote {options.out}")
