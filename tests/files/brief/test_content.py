"""Which options a brief weighs and how, and its rounded costs."""

from dataclasses import replace

import pytest

from solver.files.brief import brief_pdf, tables
from solver.model.errors import Cancelled, InputError
from solver.model.work import Watch
from tests.files.brief.elbow import brief_of, sweep
from tests.studies.priced import FLEET, TRUCK


def test_the_rounded_components_add_up_to_the_total():
    prices = {"costs": {"spare_crew_pct": 13}, "variation": {}}
    options = [replace(one, scenario=one.scenario.replace(**prices)) for one in sweep()]
    brief = brief_of(options, options[1])
    for entry in brief.entries:
        table = tables.cost_table(brief, entry)
        *parts, total = (int(row[-1].replace(",", "")) for row in table.rows[: table.total + 1])
        assert sum(parts) == total == pytest.approx(entry.option.expected_cost, abs=50)


def test_the_options_are_stress_tested_before_one_is_recommended():
    """The single truck is cheaper on average days. On days this uneven, its overtime makes it dearer."""
    truck = {"name": "Big", "stop_s": 147, "costs": TRUCK | {"price": 0, "upkeep_per_year": 0}}
    changes = {
        "costs": FLEET | {"contracted": "8:40", "overtime_rate": 5, "crews_paid": "by_the_hour"},
        "variation": {"town_waste_pct": 50, "loading_pct": 100},
        "vehicle_classes": [truck],
    }
    _, today, longer = (replace(one, scenario=one.scenario.replace(**changes)) for one in sweep())
    assert longer.cost.total < today.cost.total
    brief = brief_of([today, longer])
    assert brief.featured.option.plan is today.plan
    assert "Heavy and slow days" in dict(row[:2] for row in tables.cost_table(brief, brief.entries[1]).rows)


def test_wrong_inputs_are_refused_and_cancelling_stops_it(monkeypatch, tmp_path):
    with pytest.raises(InputError, match="no option"):
        brief_of([])
    with pytest.raises(InputError, match="no default in JPY"):
        brief_of(sweep(currency="JPY"))
    watch = Watch(lambda _: watch.cancel())
    with pytest.raises(Cancelled):
        brief_of(sweep(), watch=watch)
    monkeypatch.setenv("KERBLINE_FONT", str(tmp_path / "none.ttf"))
    with pytest.raises(InputError, match="KERBLINE_FONT"):
        brief_pdf(brief_of(sweep(), town="渋谷"))
