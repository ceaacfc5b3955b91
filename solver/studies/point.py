"""The name by which the dashboard still makes a sweep's points."""

from typing import Any

from solver.studies.option import Option


class _Point(Option):
    def __init__(self, scenario: Any, plan: Any, values: Any = ()) -> None:
        super().__init__(scenario, plan, values=values)


SweepPoint = _Point
