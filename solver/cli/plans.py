"""The commands that make plain plans. Each function's docstring is its line in --help."""

import argparse
import json
from pathlib import Path

from solver.cli.common import budget_of, executor_of, prepare, streets_of, write
from solver.cli.plan_output import deliver, prepare_exports
from solver.cli.terminal import print_result
from solver.disk import prepare_output, write_output
from solver.model.errors import Cancelled, InputError
from solver.model.work import Watch


def plan(options: argparse.Namespace, watch: Watch) -> None:
    """plan one scenario, and write plan.json, the driver sheets and the exports"""
    from solver.files.scenario import read_scenario

    budget, scenario = budget_of(options), read_scenario(options.scenario)
    _check_method(options.method)
    prepare_exports(options)
    streets = streets_of(scenario, watch)

    from solver import planning

    deliver(
        options, scenario, streets, planning.plan(scenario, streets, budget, watch, options.method), watch
    )


def batch(options: argparse.Namespace, watch: Watch) -> None:
    """plan many districts or scenarios, and write batch.csv"""
    from solver.files.plan import plan_json
    from solver.files.reports.sweep import TOTALS, plan_table, totals
    from solver.files.scenario import read_scenario
    from solver.files.writers.text import csv_text
    from solver.model.pricing.objective import aims_at_cost

    budget = budget_of(options)
    scenarios = {name: read_scenario(path) for name, path in _by_name(options.scenarios).items()}
    prepare(options.out, "batch.csv", *(f"plan-{name}.json" for name in scenarios))
    with executor_of(options) as executor:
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
            write(options.out, {f"plan-{district.name}.json": plan_json(outcome), "batch.csv": table})
    if plans:
        stopped = [f"Stopped after {len(plans)} of {len(districts)} scenarios."] * watch.cancelled
        by_cost = all(map(aims_at_cost, scenarios.values()))
        wrote = f"Wrote {options.out / 'batch.csv'}, and each row's plan beside it"
        print_result(*stopped, *plan_table("Scenario", plans.items(), by_cost=by_cost), wrote)
    if faults:
        raise InputError("\n".join(faults))
    if not plans:
        raise Cancelled("Cancelled.")


def bench(options: argparse.Namespace, watch: Watch) -> None:
    """solve a benchmark instance from the literature"""
    budget = budget_of(options)
    if options.out.resolve() == options.instance.resolve():
        raise InputError(f"--out would overwrite the instance {options.instance}. Choose another file.")
    prepare_output(options.out)

    from solver.bench import run_bench

    result = run_bench(options.instance, budget, watch, options.method)
    write_output(options.out, json.dumps(result) + "\n")
    proven = [f"Proven: none with so few vehicles costs less than {result.get('lower_bound')}."]
    proven = ["Proven optimal."] if result.get("optimal") else proven * ("optimal" in result)
    print_result(f"Cost {result['cost']}, vehicles {result['vehicles']}.", *proven, f"Wrote {options.out}")


def _check_method(name: str) -> None:
    from solver.methods import find_method

    find_method(name)


def _by_name(paths: list[Path]) -> dict[str, Path]:
    """By the files' names; where two are alike, each with its folder's before it."""
    for names in (
        [path.stem for path in paths],
        [f"{path.absolute().parent.name}-{path.stem}" for path in paths],
    ):
        folded = [name.casefold() for name in names]
        repeated = next(
            (path for path, name in zip(paths, folded, strict=True) if folded.count(name) > 1), None
        )
        if repeated is None:
            return dict(zip(names, paths, strict=True))
    raise InputError(f"{repeated} is given twice, or shares its name with another. Each needs its own name.")
