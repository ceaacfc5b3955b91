"""Read a town's own street file, or a network given as tables, in place of OpenStreetMap."""

from solver.streets.street_file.columns import node_id
from solver.streets.street_file.read import FileStreets, is_street_file, read_street_file, street_table

__all__ = ["FileStreets", "is_street_file", "node_id", "read_street_file", "street_table"]
