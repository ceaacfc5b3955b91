"""A sweep as a DataFrame and as a figure, against the files that the commands write."""

import pandas as pd
import pytest

import solver
from solver.cli import main
from solver.files.kept import read_sweep
from tests.towns import grid, lat_lon, write_osm


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Where `kerbline sweep` and `kerbline answer` have written, for a town that needs two short shifts or one long."""
    folder, (places, roads), (lat, lon) = tmp_path_factory.mktemp("sweep"), grid(4, 4, 300), lat_lon(0, 0)
    write_osm(folder / "town.osm", places, {way: (one["nodes"], {}) for way, one in enumerate(roads, 1)})
    (path := folder / "town.toml").write_text(
        f'streets = "town.osm"\nshift = "6:00"\ndepot = {{ lat = {lat}, lon = {lon} }}\nwaste = {{ total_kg = 4000 }}'
    )
    quick = ["--iterations", "3000", "--threads", "1"]
    assert (
        main(["sweep", str(path), "--out", str(folder), "--shift", "2:00,6:00", "--break-even", *quick]) == 0
    )
    assert main(["answer", str(folder), "--no-sensitivity"]) == 0
    return folder


@pytest.fixture(scope="module")
def streets(folder):
    return solver.read_streets(folder / "town.osm")


@pytest.fixture(scope="module")
def sweep(folder, streets):
    return read_sweep(next(folder.glob("*.kerbline")), streets)


def test_the_points_that_were_asked_for_are_the_rows_of_sweep_csv(folder, sweep):
    frame = solver.sweep_frame(sweep)
    assert not frame.asked.all()
    asked = frame[frame.asked].drop(columns="asked").reset_index(drop=True)
    pd.testing.assert_frame_equal(asked, pd.read_csv(folder / "sweep.csv"), check_dtype=False)


def test_with_the_streets_it_has_the_figures_of_options_csv(folder, sweep, streets):
    written = pd.read_csv(folder / "options.csv").sort_values("shift_min", ignore_index=True)
    pd.testing.assert_frame_equal(
        solver.sweep_frame(sweep, streets)[written.columns], written, check_dtype=False
    )


@pytest.mark.parametrize("measure", ["trucks", "shifts", "trips", "hours", "km"])
def test_a_chart_shows_the_column_of_its_measure(sweep, measure):
    frame, points = solver.sweep_frame(sweep), solver.sweep_figure(sweep, measure).data[-1]
    assert list(points.x) == frame.shift_min.tolist()
    assert list(points.y) == pytest.approx(frame[measure].tolist(), abs=0.01)
    assert "Click" not in points.hovertemplate


def test_the_chart_of_costs_shows_the_expected_costs(folder, sweep, streets):
    figure = solver.sweep_figure(sweep, "expected_cost", streets)
    size = 1000 if "thousands" in figure.layout.title.text else 1
    written = pd.read_csv(folder / "options.csv").sort_values("shift_min")
    assert [size * cost for cost in figure.data[-1].y] == pytest.approx(written.expected_cost.tolist())


def test_a_sweep_of_two_inputs_is_a_heat_map_without_its_break_evens(sweep, streets):
    axes = [sweep.axes[0], solver.find_kind(sweep.scenario, "payload").axis("1000, 9000")]
    both = solver.run_sweep(
        sweep.scenario, streets, axes, solver.Budget(iterations=3000, threads=1), break_even=True
    )
    table = (
        solver.sweep_frame(both).query("asked").pivot(index="payload_kg", columns="shift_min", values="trips")
    )
    figure = solver.sweep_figure(both, "trips", units="us")
    assert [list(row) for row in figure.data[0].z] == table.to_numpy().tolist()
    assert figure.layout.yaxis.ticktext == ("2,205 lb", "19,842 lb")


@pytest.mark.parametrize(("measure", "words"), [("truck", "trucks"), ("expected_cost", "needs the streets")])
def test_a_measure_that_cannot_be_drawn_is_explained(sweep, measure, words):
    with pytest.raises(solver.InputError, match=words):
        solver.sweep_figure(sweep, measure)
