"""Turn a geo file's features, each a shape with attributes, into a Table within the size limits."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import shapely

from solver.model.errors import InputError
from solver.readers.limits import MOST_CELLS, MOST_COLUMNS, MOST_ROWS, MOST_VERTICES, check_count
from solver.readers.table import Table, clean_cell, distinct_names

Feature = tuple[Any, Mapping[str, Any]]  # a shapely geometry or None, and its attributes


def feature_table(features: Iterable[Feature], name: str, crs: str = "", layer: str = "") -> Table:
    shapes, records = [], []
    keys: dict[str, Any] = {}
    for shape, attributes in features:
        shapes.append(None if shape is None or shape.is_empty else shape)
        records.append(attributes)
        keys.update(attributes)
        check_count(len(records), MOST_ROWS, "features", name)
        check_count(len(keys), MOST_COLUMNS, "attributes", name)
    check_count(len(keys) * len(records), MOST_CELLS, "cells", name)
    check_count(int(shapely.get_num_coordinates(shapes).sum()), MOST_VERTICES, "points", name)
    xy, owners = shapely.get_coordinates(shapes, return_index=True)
    if len(broken := owners[~(np.abs(xy) < 1e9).all(axis=1)]):
        raise InputError(f"{name}, feature {broken[0] + 1}: its coordinates are not a place on Earth.")
    columns = distinct_names([clean_cell(key) for key in keys])
    rows = [tuple(clean_cell(record.get(key)) for key in keys) for record in records]
    numbers = range(1, len(records) + 1)
    return Table(name, columns, rows, numbers, layer, shapes=list(shapely.force_2d(shapes)), crs=crs)


def layer_label(name: str, layer: str, layers: int) -> str:
    """What messages call a layer. A file's only layer goes by the file's name."""
    return f'{name}, layer "{layer}"' if layers > 1 else name
