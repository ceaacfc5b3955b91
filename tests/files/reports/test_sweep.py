"""sweep.csv and the sweep's table hold each point's own figures."""

from dataclasses import replace

from solver.files.reports.sweep import plan_table, sweep_csv
from solver.model.plan import LowerBound
from solver.studies.options.option import Option
from tests.routing.checker.test_figures import PLAN, SCENARIO

POINTS = [
    Option(SCENARIO.replace(shift="6:30"), PLAN),
    Option(
        SCENARIO.replace(shift="7:00"),
        replace(PLAN, shifts=PLAN.shifts * 3, unserved=(), lower_bound=LowerBound(2, 1, 3599)),
    ),
]


def test_the_fixed_columns_come_first_and_a_bound_is_rounded_down():
    assert sweep_csv(POINTS).splitlines() == [
        "shift_min,trucks,shifts,trips,hours,km,unserved_kg,lower_bound_trucks,lower_bound_shifts,lower_bound_hours",
        "390,1,1,1,0.38,2.60,20,1,1,0.37",
        "420,1,3,3,1.13,7.80,0,1,2,0.99",
    ]


def test_the_table_has_a_row_for_each_point():
    table = plan_table("Shift", [(point.scenario.shift, point.plan) for point in POINTS])
    assert [" ".join(line.split()) for line in table[1:3]] == [
        "6:30 1 (1) 1 (1) 1 0.4 (0.3) 2.6 20 kg",
        "7:00 1 (1) 3 (2) 3 1.1 (0.9) 7.8 0 kg",
    ]
