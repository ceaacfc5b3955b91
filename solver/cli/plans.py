"""The commands `plan`, `batch` and `bench`. Each function's docstring is its line in --help."""

import argparse
import json
from pathlib import Path

from solver.cli.common import (
    budget_of,
    executor_of,
    prepare_file_from,
    prepare_files,
    scenario_at,
    streets_of,
    write_files,
)
from solver.cli.plan_output import prepare_exports, write_plan_and_exports
from solver.cli.terminal import print_result
from solver.disk import write_output
from solver.files.writers.text import csv_text
from solver.model.errors import Cancelled, InputError
from solver.model.work import Watch


def plan(args: argparse.Namespace, watch: Watch) -> None:
    """plan one scenario, and write plan.json, the driver sheets and the exports"""
    budget, scenario = budget_of(args), scenario_at(args.scenario)

    from solver.methods import find_method

    find_method(args.method)  # a wrong name is refused before any work
    prepare_exports(args)
    streets = streets_of(scenario, watch)

    from solver import planning

    result = planning.plan(scenario, streets, budget, watch, args.method)
    write_plan_and_exports(args, scenario, streets, result, watch)


def batch(args: argparse.Namespace, watch: Watch) -> None:
    """plan many districts or scenarios, and write batch.csv"""
    from solver.files.reports.sweep import TOTALS, plan_table, totals
    from solver.model.pricing.objective import aims_at_cost

    budget = budget_of(args)
    scenarios = {name: scenario_at(path) for name, path in _by_name(args.scenarios).items()}
    prepare_files(args.out, "batch.csv", *(f"plan-{name}.json" for name in scenarios))
    with executor_of(args) as executor:
        from solver.studies.batch import District, plan_each

        districts, by_file, plans, faults = [], {}, {}, []
        for name, scenario in scenarios.items():
            try:
                if (source := (scenario.streets or name, scenario.street_file)) not in by_file:
                    by_file[source] = streets_of(scenario, watch)
                districts.append(District(name, scenario, by_file[source]))
            except InputError as error:
                raise InputError(f"{name}: {error}") from None
        for district, outcome in plan_each(districts, budget, watch, executor):
            if isinstance(outcome, InputError):
                faults.append(f"{district.name}: {outcome}")
                continue
            plans[district.name] = outcome
            table = csv_text([("scenario", *TOTALS), *((name, *totals(one)) for name, one in plans.items())])
            write_files(args.out, {f"plan-{district.name}.json": outcome, "batch.csv": table})
    if plans:
        stopped = [f"Stopped after {len(plans)} of {len(districts)} scenarios."] if watch.cancelled else []
        by_cost = all(map(aims_at_cost, scenarios.values()))
        wrote = f"Wrote {args.out / 'batch.csv'}, and each row's plan beside it"
        print_result(*stopped, *plan_table("Scenario", plans.items(), by_cost=by_cost), wrote)
    if faults:
        raise InputError("\n".join(faults))
    if not plans:
        raise Cancelled("Cancelled.")


def bench(args: argparse.Namespace, watch: Watch) -> None:
    """solve a benchmark instance from the literature"""
    budget = budget_of(args)
    prepare_file_from(args.instance, args.out, f"the instance {args.instance}")

    from solver.bench import run_bench

    result = run_bench(args.instance, budget, watch, args.method)
    write_output(args.out, json.dumps(result) + "\n")
    print_result(f"Cost {result['cost']}, vehicles {result['vehicles']}.")
    if result.get("optimal"):
        print_result("Proven optimal.")
    elif "optimal" in result:
        print_result(f"Proven: none with so few vehicles costs less than {result.get('lower_bound')}.")
    print_result(f"Wrote {args.out}")


def _by_name(paths: list[Path]) -> dict[str, Path]:
    """The paths by their files' names; where two are alike, each with its folder's name before it."""
    for names in (
        [path.stem for path in paths],
        [f"{path.absolute().parent.name}-{path.stem}" for path in paths],
    ):
        folded = [name.casefold() for name in names]
        repeated = [path for path, name in zip(paths, folded, strict=True) if folded.count(name) > 1]
        if not repeated:
            return dict(zip(names, paths, strict=True))
    raise InputError(
        f"{repeated[0]} is given twice, or shares its name with another. Each needs its own name."
    )
