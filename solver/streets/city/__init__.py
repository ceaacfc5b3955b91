"""A town's own street file, or a network in tables, in place of OpenStreetMap."""

from solver.streets.city.columns import STREET_FIELDS, node_id
from solver.streets.city.read import City, is_city_file, read_city, street_table

__all__ = ["STREET_FIELDS", "City", "is_city_file", "node_id", "read_city", "street_table"]
