"""The commands that try many variants of a scenario. Each function's docstring is its line in --help."""

import argparse
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from solver.cli.common import KEPT_SWEEP, budget_of, executor_of, is_priced, prepare, streets_of, write
from solver.cli.terminal import print_result, print_status
from solver.model.errors import Cancelled, InputError
from solver.model.units import METRIC
from solver.model.work import Watch

if TYPE_CHECKING:
    from pathlib import Path

    from solver.model.scenario import Scenario
    from solver.studies.kinds import Axis
    from solver.studies.sweep import Sweep


def sweep(options: argparse.Namespace, watch: Watch) -> None:
    """plan several shift lengths, payloads, fleets or sites, and write sweep.csv"""
    from solver.files.scenario import read_scenario

    budget, scenario, kept = budget_of(options), read_scenario(options.scenario), options.out / KEPT_SWEEP
    axes = _axes(options, scenario)
    prepare(options.out, "sweep.csv", KEPT_SWEEP)

    from solver.files.kept import read_sweep, write_sweep
    from solver.files.reports.sweep import sweep_lines
    from solver.model.text import words
    from solver.studies.options.stress_testing import sweep_options
    from solver.studies.sweep import Sweep, run_sweep

    Sweep(scenario, axes).check(options.break_even)
    told: dict[str, str] = {}

    def keep(so_far: Sweep) -> None:
        write_sweep(kept, so_far, streets)
        for point in so_far.points:
            label, plan = so_far.label(point.values), point.plan
            line = words.count(plan.trucks, "truck")
            if plan.unserved_kg:
                line += f", {METRIC.weight(plan.unserved_kg)} unserved"
            if told.get(label) != line:
                told[label] = line
                print_status(f"So far, {label}: {line}")

    with executor_of(options) as executor:
        streets = streets_of(scenario, watch, axes)
        known = read_sweep(kept, streets).points if options.resume and kept.exists() else ()
        result = run_sweep(
            scenario,
            streets,
            axes,
            budget,
            watch,
            keep,
            break_even=options.break_even,
            known=known,
            executor=executor,
        )
        _write_tables(options.out, result, options.break_even)
        priced = []
        if result.finished and is_priced(scenario):
            with suppress(Cancelled):  # on the days that `answer` replays, so that the two agree
                priced = sweep_options(
                    replace(result, break_evens=()), streets, watch=watch, executor=executor
                )
    if not result.finished:
        print_result(
            f"Stopped with {len(result.points)} of {result.wanted} points. Add --resume to go on from here."
        )
    print_result(*sweep_lines(result, priced))
    if options.break_even and result.finished and not result.break_evens:
        print_result("No break-even was found between these shift lengths.")
    print_result(f"Wrote {options.out / 'sweep.csv'}, and each row's plan beside it")


def fit(options: argparse.Namespace, watch: Watch) -> None:
    """find the smallest fixes if the fleet cannot do the work, or else how much more it could take"""
    from solver.files.scenario import read_scenario

    budget, scenario = budget_of(options), read_scenario(options.scenario)
    prepare(options.out, "fit.json", "plan.json")
    with executor_of(options) as executor:
        streets = streets_of(scenario, watch)

        from solver.files.plan import plan_json
        from solver.files.reports.fit import fit_json, fit_plans
        from solver.studies.fit import fit

        result = fit(scenario, streets, budget, watch, executor=executor)
    write(options.out, {name: plan_json(plan) for name, plan in fit_plans(result).items()})
    wrote = write(options.out, {"fit.json": fit_json(result)})
    notes = (f"Note: {note}" for note in result.plan.notes)
    print_result(*result.sentences(), *notes, f"{wrote}, and each plan beside it")


def _axes(options: argparse.Namespace, scenario: "Scenario") -> tuple["Axis", ...]:
    from solver.studies.kinds import find_kind

    if not options.axes:
        raise InputError("Say what to vary, such as --shift 6:30,7:00,7:30. --help lists the choices.")
    named = options.axes.keys() & {"payload", "landfill"}
    if options.of and not named:
        raise InputError("--of goes with --payload or --landfill.")
    axes = []
    for key, typed in sorted(options.axes.items(), key=lambda pair: pair[0] != "shift"):
        try:
            kind = find_kind(scenario, key, options.of if key in named else "")
        except InputError as error:
            raise InputError(f"--of: {error}") from None
        if not typed.strip(",; "):
            raise InputError(f"--{key} is empty. List some values, such as {kind.example}.")
        try:
            axes.append(kind.axis(typed))
        except InputError as error:
            raise InputError(f"--{key}: {str(error).removeprefix(f'{key}: ')}") from None
    return tuple(axes)


def _write_tables(folder: "Path", result: "Sweep", break_even: bool) -> None:
    from solver.files.plan import plan_json
    from solver.files.reports.sweep import break_even_csv, plan_name, sweep_csv

    for point in (*result.points, *(found.point for found in result.break_evens)):
        write(folder, {plan_name(result, point.values): plan_json(point.plan)})
    write(folder, {"sweep.csv": sweep_csv(result.points, result.kinds)})
    if break_even and result.finished:
        write(folder, {"break_even.csv": break_even_csv(result)})
    else:
        with suppress(OSError):  # an earlier sweep's would pass for this one's
            (folder / "break_even.csv").unlink()
