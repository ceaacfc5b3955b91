"""The sentences about a plan's quality claim no more than the bounds prove."""

from types import SimpleNamespace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pages.widgets import quality_wording
from solver.model.units import METRIC
from solver.notebook import sweep_figures
from solver.studies.advice.missed_waste import missed_kg


def points(*rows, cause="too_far"):
    """From (shift in hours, trucks) or (shift in hours, trucks, kg left behind)."""
    return [
        SimpleNamespace(
            shift_min=round(60 * hours),
            scenario=SimpleNamespace(waste=None),
            plan=SimpleNamespace(
                unserved=[SimpleNamespace(kg=kg, cause=cause) for kg in left],
                trucks=trucks,
                notes=(),
                shifts=range(trucks),
                unserved_kg=sum(left),
                seconds=36_000,
                lower_bound=SimpleNamespace(trucks=3, shifts=3, seconds=35_999, hours=9.9),
            ),
        )
        for hours, trucks, *left in rows
    ]


def chart(sweep, measure):
    minutes = [point.shift_min for point in sweep]
    labels, ticked = list(map(str, minutes)), list(range(len(sweep)))
    along = sweep_figures.Scale("Shift length", minutes, labels, missed_kg(sweep), ticked)
    return sweep_figures.chart(sweep, measure, along, large=True)


@pytest.mark.parametrize(
    ("used", "bound", "words"),
    [
        (4, 4, "4 trucks is the fewest possible: no plan with 3 trucks exists."),
        (1, 1, "1 truck is the fewest possible."),
        (5, 4, "No plan with 3 trucks exists. A plan with 4 trucks was not found, but is not ruled out."),
        (4, 1, "A plan with 1 to 3 trucks was not found, but is not ruled out."),
    ],
)
def test_only_what_the_bound_proves_is_called_impossible(used, bound, words):
    assert quality_wording.fewest("truck", used, bound) == words


@settings(derandomize=True)
@given(st.integers(1, 10**8), st.integers(1, 10**7))
def test_the_gap_in_hours_is_rounded_up_and_no_further(bound, extra):
    percent = int(quality_wording.hours_gap(bound + extra, bound).split("at most ")[1].split("%")[0])
    assert (percent - 1) * bound < 100 * extra <= percent * bound


def test_the_verdict_names_the_nearest_shifts_that_change_the_trucks():
    sweep = points((6.5, 6), (7, 5), (7.5, 5), (8, 4), (8.5, 4), (9, 3))
    assert quality_wording.shift_length_verdict(sweep, 450) == (
        "Shifts of 8 h 00 take 4 trucks, against 5 with your 7 h 30. At 9 h 00 it is 3 trucks. "
        "Cut to 6 h 30, they take 6 trucks."
    )
    assert quality_wording.fewer_trucks_caveat(sweep, 450).endswith(
        "3 to 4 trucks was not found, but is not ruled out."
    )


def test_a_plan_that_leaves_waste_behind_is_never_offered_as_a_saving():
    sweep = points((4, 1, 900), (7.5, 3, 20), (8, 3, 20))
    assert quality_wording.shift_length_verdict(sweep, 450) == (
        "Your 7 h 30 shifts take 3 trucks. No plan with fewer was found for shifts up to 8 h 00."
    )
    assert (
        quality_wording.shift_length_verdict(sweep, 240)
        == "Your 4 h 00 shifts leave waste behind. Shifts of 7 h 30 take 3 trucks."
    )
    line = chart(sweep, sweep_figures.measures(METRIC)[0]).data[-1]
    assert line.marker.symbol == ("x", "circle", "circle")
    assert line.text[0] == "1 (waste left)"


def test_a_fleet_that_is_short_at_every_length_is_not_called_enough_at_the_longest():
    sweep = points((7, 2, 900), (8, 2, 300), cause="fleet")
    assert missed_kg(sweep) == [900, 300]
    assert "leave waste behind at every one" in quality_wording.shift_length_verdict(sweep, 420)


def test_the_band_runs_from_the_bound_to_the_plan_and_is_rounded_down():
    sweep = points((7, 5), (8, 4))
    trucks, _, _, hours, _ = sweep_figures.measures(METRIC)
    bound, band, *_ = chart(sweep, trucks).data
    assert (bound.y, band.y, band.fill) == ((3, 3), (5, 4), "tonexty")
    assert chart(sweep, hours).data[0].y == (9.9, 9.9)
