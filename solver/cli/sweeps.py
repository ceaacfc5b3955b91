"""The commands `sweep` and `fit`, which try variants of a scenario."""

import argparse
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from solver.cli.common import SWEEP_FILE, budget_of, executor_of, prepare_files, streets_of, write_files
from solver.cli.terminal import print_result, print_status
from solver.files.kept import read_sweep, write_sweep
from solver.files.reports.fit import fit_json, fit_plans
from solver.files.reports.sweep import break_even_csv, plan_name, sweep_csv, sweep_lines
from solver.files.scenario import read_scenario
from solver.files.writers.text import note_lines
from solver.model.errors import Cancelled, InputError
from solver.model.inputs import is_priced
from solver.model.scenario import Scenario
from solver.model.text import words
from solver.model.units import METRIC
from solver.model.work import Watch
from solver.studies.fit import fit as fit_fleet
from solver.studies.kinds import Axis, find_kind
from solver.studies.options.stress_testing import sweep_options
from solver.studies.sweep import Sweep, run_sweep


def sweep(args: argparse.Namespace, watch: Watch) -> None:
    budget, scenario, sweep_file = budget_of(args), read_scenario(args.scenario), args.out / SWEEP_FILE
    axes = _axes(args, scenario)
    prepare_files(args.out, "sweep.csv", SWEEP_FILE)
    Sweep(scenario, axes).check(args.break_even)
    printed: dict[str, str] = {}

    def save_and_report(so_far: Sweep) -> None:
        write_sweep(sweep_file, so_far, streets)
        for point in so_far.points:
            label, plan = so_far.label(point.values), point.plan
            line = words.count(plan.trucks, "truck")
            if plan.unserved_kg:
                line += f", {METRIC.weight(plan.unserved_kg)} unserved"
            if printed.get(label) != line:
                printed[label] = line
                print_status(f"So far, {label}: {line}")

    with executor_of(args) as executor:
        streets = streets_of(scenario, watch, axes)
        known = read_sweep(sweep_file, streets).points if args.resume and sweep_file.exists() else ()
        result = run_sweep(
            scenario,
            streets,
            axes,
            budget,
            watch,
            save_and_report,
            break_even=args.break_even,
            known=known,
            executor=executor,
        )
        _write_tables(args.out, result, args.break_even)
        priced = []
        if result.finished and is_priced(scenario):
            asked_for = replace(result, break_evens=())
            with suppress(Cancelled):  # on the days that `answer` replays, so that the two agree
                priced = sweep_options(asked_for, streets, watch=watch, executor=executor)
    if not result.finished:
        progress = f"{len(result.points)} of {result.wanted} points"
        print_result(f"Stopped with {progress}. Add --resume to go on from here.")
    print_result(*sweep_lines(result, priced))
    if args.break_even and result.finished and not result.break_evens:
        print_result("No break-even was found between these shift lengths.")
    print_result(f"Wrote {args.out / 'sweep.csv'}, and each row's plan beside it")


def fit(args: argparse.Namespace, watch: Watch) -> None:
    budget, scenario = budget_of(args), read_scenario(args.scenario)
    prepare_files(args.out, "fit.json", "plan.json")
    with executor_of(args) as executor:
        streets = streets_of(scenario, watch)
        result = fit_fleet(scenario, streets, budget, watch, executor=executor)
    write_files(args.out, fit_plans(result))
    wrote = write_files(args.out, {"fit.json": fit_json(result)})
    print_result(*result.sentences(), *note_lines(result.plan.notes), f"{wrote}, and each plan beside it")


def _axes(args: argparse.Namespace, scenario: Scenario) -> tuple[Axis, ...]:
    if not args.axes:
        raise InputError("Say what to vary, such as --shift 6:30,7:00,7:30. --help lists the choices.")
    named = args.axes.keys() & {"payload", "landfill"}
    if args.of and not named:
        raise InputError("--of goes with --payload or --landfill.")
    axes = []
    for key, typed in sorted(args.axes.items(), key=lambda pair: pair[0] != "shift"):
        try:
            kind = find_kind(scenario, key, args.of if key in named else "")
        except InputError as error:
            raise InputError(f"--of: {error}") from None
        if not typed.strip(",; "):
            raise InputError(f"--{key} is empty. List some values, such as {kind.example}.")
        try:
            axes.append(kind.axis(typed))
        except InputError as error:
            raise InputError(f"--{key}: {str(error).removeprefix(f'{key}: ')}") from None
    return tuple(axes)


def _write_tables(folder: Path, result: Sweep, break_even: bool) -> None:
    for point in (*result.points, *(found.point for found in result.break_evens)):
        write_files(folder, {plan_name(result, point.values): point.plan})
    write_files(folder, {"sweep.csv": sweep_csv(result.points, result.kinds)})
    if break_even and result.finished:
        write_files(folder, {"break_even.csv": break_even_csv(result)})
    else:
        with suppress(OSError):  # an earlier sweep's would pass for this one's
            (folder / "break_even.csv").unlink()
