"""Values that are allowed one by one are doubted only if they contradict each other."""

import pytest

from solver.model.contradictions import contradictions
from solver.model.scenario import Scenario


@pytest.mark.parametrize(
    ("settings", "doubted"),
    [
        ({}, []),
        ({"start": "22:00", "landfills": [{"lat": 0, "lon": 0, "closes": "5:00"}]}, []),
        ({"landfills": [{"lat": 0, "lon": 0, "closes": "7:00"}]}, ["closes"]),
        ({"vehicle_classes": [{"payload_kg": 2500, "gross_t": 26}]}, ["gross_t"]),
        ({"vehicle_classes": [{"collect_kmh": 40, "max_kmh": 30}]}, ["collect_kmh"]),
        ({"even_days": {"target": "9:00"}}, ["target"]),
    ],
)
def test_only_values_that_contradict_each_other_are_doubted(settings, doubted):
    assert [doubt.address[-1] for doubt in contradictions(Scenario.from_dict(settings))] == doubted
