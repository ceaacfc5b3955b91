"""Streets and plans as GeoDataFrames."""

from geopandas import GeoDataFrame

from solver.files.exports.layers import line_of, plan_layers
from solver.files.route_book import RouteBook
from solver.model.errors import InputError
from solver.model.plan import Plan
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.validation import suggest

_STREET_FIELDS = (
    *("way", "name", "kind", "metres", "speed_kmh", "forward", "backward", "closed", "roundabout", "inside"),
    *("homes", "homes_left", "homes_right", "homes_from"),
)


def streets_frame(streets: Streets) -> GeoDataFrame:
    """One row for each street, indexed by its id, in WGS 84. Forward is the direction of its line."""
    rows = [
        {
            "street": street.id,
            **{field: getattr(street, field) for field in _STREET_FIELDS},
            **{f"max_{measure}": limit for measure, limit in street.limits._asdict().items()},
            "from_junction": street.nodes[0],
            "to_junction": street.nodes[-1],
            "geometry": line_of(street.points),
        }
        for street in streets.streets
    ]
    return GeoDataFrame(rows, crs="EPSG:4326").set_index("street")


def plan_frame(scenario: Scenario, streets: Streets, plan: Plan, layer: str = "steps") -> GeoDataFrame:
    """One layer of the plan, with the rows and columns that it has in the GeoPackage export."""
    layers = plan_layers(RouteBook(scenario, streets, plan))
    if layer not in layers:
        raise InputError(f'A plan has no layer "{layer:.40}". {suggest(layer, list(layers))}')
    return layers[layer]
