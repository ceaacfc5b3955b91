"""The commands `plan` and `batch`."""

import argparse
from pathlib import Path

from solver import planning
from solver.cli.common import budget_of, executor_of, prepare_files, streets_of, summary_of, write_files
from solver.cli.exports import prepare_exports, write_exports
from solver.cli.terminal import print_result
from solver.files.reports.costs import cost_sentence
from solver.files.reports.plan_summary import shape_summary
from solver.files.reports.stress import day_sentences
from solver.files.reports.sweep import TOTALS, plan_table, totals
from solver.files.route_book import RouteBook
from solver.files.scenario import read_scenario
from solver.files.writers.text import csv_text
from solver.methods import find_method
from solver.model.errors import Cancelled, InputError
from solver.model.inputs import is_priced
from solver.model.plan import Plan
from solver.model.pricing.objective import aims_at_cost
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.work import Watch
from solver.studies.batch import District, plan_each
from solver.studies.options.option import Option
from solver.studies.stress import stress_test


def plan(args: argparse.Namespace, watch: Watch) -> None:
    budget, scenario = budget_of(args), read_scenario(args.scenario)
    find_method(args.method)  # a wrong name is refused before any work
    formats = prepare_exports(args)
    streets = streets_of(scenario, watch)
    result = planning.plan(scenario, streets, budget, watch, args.method)
    wrote = write_files(args.out, {"plan.json": result})
    figures, *rest = summary_of(scenario, result)
    if any(item.cause in ("fleet", "too_far") for item in result.unserved):
        rest.append("`kerbline fit` finds the smallest fixes.")
    book = RouteBook(scenario, streets, result, units=args.units)
    cost_and_risk = _cost_and_risk_lines(scenario, streets, result, args.seed, watch)
    reverses = book.register.sentences(book.units) if result.shifts else ()
    print_result(figures, *cost_and_risk, *shape_summary(result, streets), *reverses, *rest, wrote)
    if formats:
        write_exports(book, formats, args.out, watch)


def batch(args: argparse.Namespace, watch: Watch) -> None:
    budget = budget_of(args)
    scenarios = {name: read_scenario(path) for name, path in _by_name(args.scenarios).items()}
    prepare_files(args.out, "batch.csv", *(f"plan-{name}.json" for name in scenarios))
    with executor_of(args) as executor:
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


def _cost_and_risk_lines(
    scenario: Scenario, streets: Streets, plan: Plan, seed: int, watch: Watch
) -> list[str]:
    """The yearly cost if prices are known, and the usual and the bad day. Nothing after Ctrl-C."""
    if not plan.shifts or watch.cancelled:
        return []
    try:
        test = stress_test(scenario, streets, plan, seed=seed, watch=watch)
    except Cancelled:
        return []
    cost = [cost_sentence(Option(scenario, plan, stress=test))] if is_priced(scenario) else []
    return [*cost, day_sentences(test)]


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
