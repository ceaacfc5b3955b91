"""The analysts' commands `methods`, `vrplib` and `bench`."""

import argparse
import json

from solver.bench import build_problem, read_instance, run_bench
from solver.cli.common import budget_of, prepare_file_from, prepare_files, streets_of, write_files
from solver.cli.terminal import print_result, print_status
from solver.disk import write_output
from solver.files import vrplib as writer
from solver.files.reports.methods import methods_csv, methods_table
from solver.files.scenario import read_scenario
from solver.model.work import Watch
from solver.routing.problem_builder import ProblemBuilder
from solver.studies.methods import USUAL_METHODS, compare_methods


def methods(args: argparse.Namespace, watch: Watch) -> None:
    budget, scenario = budget_of(args), read_scenario(args.scenario)
    names = [name.strip() for name in args.methods.split(",") if name.strip()] or USUAL_METHODS
    prepare_files(args.out, "methods.csv")
    if not (outcomes := compare_methods(scenario, streets_of(scenario, watch), names, budget, watch)):
        watch.raise_if_cancelled()
    plans = {f"plan-{one.method.replace(':', '-')}.json": one.result.plan for one in outcomes if one.result}
    write_files(args.out, plans)
    print_result(*methods_table(outcomes), write_files(args.out, {"methods.csv": methods_csv(outcomes)}))


def vrplib(args: argparse.Namespace, watch: Watch) -> None:
    prepare_file_from(args.source, args.out, str(args.source))
    if args.source.suffix.lower() == ".toml":
        scenario = read_scenario(args.source)
        problem = ProblemBuilder(scenario, streets_of(scenario, watch)).problem(scenario)
    else:
        problem = build_problem(read_instance(args.source))
    text, notes = writer.vrplib(problem, args.source.stem, watch)
    write_output(args.out, text)
    for note in notes:
        print_status(f"Warning: {note}")
    print_result(f"Wrote {args.out}")


def bench(args: argparse.Namespace, watch: Watch) -> None:
    budget = budget_of(args)
    prepare_file_from(args.instance, args.out, f"the instance {args.instance}")
    result = run_bench(args.instance, budget, watch, args.method)
    write_output(args.out, json.dumps(result) + "\n")
    print_result(f"Cost {result['cost']}, vehicles {result['vehicles']}.")
    if result.get("optimal"):
        print_result("Proven optimal.")
    elif "optimal" in result:
        print_result(f"Proven: none with so few vehicles costs less than {result.get('lower_bound')}.")
    print_result(f"Wrote {args.out}")
