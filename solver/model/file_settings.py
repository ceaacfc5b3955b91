"""Settings for reading a user's street file or list of waste, where its format cannot be guessed."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PlainSerializer

from solver.model.descriptions import declare
from solver.model.validation import Settings


def _as_pairs(table: Any) -> Any:
    if not isinstance(table, Mapping):
        return table
    return tuple(sorted((str(key), str(value)) for key, value in table.items()))


#: A table of texts, kept as pairs so that it can be hashed.
Pairs = Annotated[
    tuple[tuple[str, str], ...], BeforeValidator(_as_pairs), PlainSerializer(dict, return_type=dict[str, str])
]
Text = Annotated[str, BeforeValidator(str), Field(max_length=200)]
#: The keys, of any of these tables, that each answer the question of the same name.
_REPLIES = ("sheet", "encoding", "decimal", "crs", "axes", "crossings", "holds", "use", "per")


class Reading(Settings):
    """Replies to the questions that a file may raise. An empty one is not given."""

    columns: Pairs = ()  # the header for each field; "" for none
    units: Pairs = ()
    sheet: Text = ""
    encoding: Text = ""
    decimal: Literal["", ".", ","] = ""
    crs: Text = ""
    axes: Literal["", "swapped", "as_given"] = ""

    @property
    def answers(self) -> dict[str, str]:
        """The replies by question, as solver.readers takes them."""
        given = {key: reply for key, reply in self if key in _REPLIES and reply}
        return given | {f"{key.lower()}_unit": unit for key, unit in self.units}

    @classmethod
    def keys_for(cls, answers: Mapping[str, str]) -> dict[str, Any]:
        """Turn replies by question back into the keys of this table."""
        keys: dict[str, Any] = {}
        for key, reply in answers.items():
            table, is_entry, value = key.partition("=")
            if is_entry:
                keys.setdefault(table, {})[value] = reply
            elif key.endswith("_unit"):
                keys.setdefault("units", {})[key.removesuffix("_unit")] = reply
            else:
                keys[key] = reply
        return keys


class StreetFile(Reading):
    """How to read a city's street file or a network in tables. An OpenStreetMap file needs none of it."""

    one_way: Pairs = ()  # what each value of that column means
    kind: Pairs = ()
    crossings: Literal["", "junctions", "bridges"] = ""
    truck_bans: Literal["apply", "exempt"] = "apply"
    snap_m: float = declare(2, "Join line ends that are within", "m", ge=0, le=20)


def _as_lists(table: Any) -> Any:
    if not isinstance(table, Mapping):
        return table
    return {key: one if isinstance(one, list | tuple) else [one] for key, one in table.items()}


class WasteFile(Reading):
    """How to read a list of addresses, bins or weights."""

    holds: Literal["", "addresses", "bins", "containers", "tonnages", "total"] = ""
    use: Literal["", "alone", "instead", "on_top"] = ""
    #: The values that a row may have in each of these columns.
    only: Annotated[dict[str, tuple[Text, ...]], BeforeValidator(_as_lists)] = Field(default_factory=dict)
    per: Literal["", "round", "day", "week", "month", "year"] = ""
    #: For a bin with no weight or volume.
    kg_each: float | None = declare(None, "Waste in each, each cycle", "kg", gt=0, le=100_000)
    kg_per_m3: float = declare(100, "Waste per cubic metre of bin", "kg", gt=0, le=2_000)
    reach_m: float = declare(150, "Farthest that a row may lie from its street", "m", ge=1, le=2_000)
