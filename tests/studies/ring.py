"""A one-way ring of 12 streets, on which a shift of n streets takes 30 n + 2 minutes.

A lap takes two minutes, and each street's 20 stops of 90 seconds take half an hour and hold 200 kg.
"""

from tests.towns import BARE, road, scenario, site, town

_PLACES = dict(
    enumerate(
        [(0, 0), (1, 0), (2, 0), (3, 0), (3, 1), (3, 2), (3, 3), (2, 3), (1, 3), (0, 3), (0, 2), (0, 1)], 1
    )
)
PLACES = {node: (100 * east, 100 * north) for node, (east, north) in _PLACES.items()}
ROADS = [road(node, node % 12 + 1, homes=10, backward=False) for node in PLACES]
RING = town(PLACES, ROADS)


def ring_rules(count=None, payload_kg=10_000, closes=None, **keys):
    truck = {"count": count, "payload_kg": payload_kg, "stop_s": 90, "collect_kmh": 36}
    landfill = site((0, 0), unload_min=0, closes=closes)
    return scenario(**BARE | {"landfills": [landfill], "vehicle_classes": [truck]} | keys)
