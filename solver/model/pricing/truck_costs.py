"""The cost inputs of one vehicle class, with one set of figures for diesel and another for electricity."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal

from pydantic import (
    Field,
    SerializationInfo,
    SerializerFunctionWrapHandler,
    model_serializer,
    model_validator,
)

from solver.model.descriptions import declare
from solver.model.validation import Settings

Money = Annotated[float, Field(ge=0, le=1e12)]
Use = Annotated[float, Field(ge=0, le=2000)]  # litres of diesel, or kWh, per 100 km
Energy = Literal["diesel", "electric"]
ENERGIES: tuple[Energy, ...] = ("diesel", "electric")
#: As the context of a dump, this writes every figure under the name of its energy.
BY_ENERGY = {"by_energy": True}
#: The order in which these keys are stored, on which the digests of projects depend. Any others follow.
_ORDER = (
    *("energy", "price", "life_years", "upkeep_per_year", "spare_trucks", "crew", "wage_per_h"),
    *("collecting_per_100km", "driving_per_100km", "idling_per_h"),
)


class EnergyFigures(Settings):
    """The figures that depend on what a truck runs on. None takes the default in solver.model.pricing.defaults."""

    price: Money | None = declare(None, "Purchase price", "{money}", large=True)
    life_years: float | None = declare(None, "Life", "years", ge=1, le=50)
    upkeep_per_year: Money | None = declare(
        None, "Upkeep", "{money} a year", "Repairs, tyres, insurance and tax.", large=True
    )
    collecting_per_100km: Use | None = declare(None, "Use while collecting", "{energy} per 100 km")
    driving_per_100km: Use | None = declare(None, "Use while driving", "{energy} per 100 km")
    idling_per_h: float | None = declare(
        None, "Use while standing", "{energy} an hour", "At stops and while unloading.", ge=0, le=200
    )


_NOT_GIVEN = EnergyFigures()


class TruckCosts(Settings):
    """The cost inputs of a vehicle class. None takes the default for its size, in solver.model.pricing.defaults.

    A key of EnergyFigures may be given, and read, on this table too. It then means the energy that is chosen.
    """

    shorthand: ClassVar[type[Settings]] = EnergyFigures

    energy: Energy | None = declare(None, "Runs on", choices={"diesel": "Diesel", "electric": "Electricity"})
    spare_trucks: float | None = declare(
        None, "Spare trucks of this type", help="In place of the fleet's share.", ge=0, le=1000, role="terms"
    )
    crew: int | None = declare(None, "Crew size", help="The driver included.", ge=1, le=20, role="terms")
    wage_per_h: Money | None = declare(None, "Wage", "{money} an hour", "What one person costs the employer.")
    diesel: EnergyFigures = _NOT_GIVEN
    electric: EnergyFigures = _NOT_GIVEN

    @property
    def runs_on(self) -> Energy:
        return self.energy or "diesel"

    def __getattr__(self, key: str) -> Any:
        if key in EnergyFigures.model_fields:
            return getattr(getattr(self, self.runs_on), key)
        return super().__getattr__(key)  # type: ignore[misc]

    @model_validator(mode="before")
    @classmethod
    def _file_under_the_energy(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        figures = {key: value for key, value in data.items() if key in EnergyFigures.model_fields}
        energy = "electric" if data.get("energy") == "electric" else "diesel"
        table = data.get(energy, _NOT_GIVEN)
        EnergyFigures.model_validate(figures)  # here, so that an error names the key as it was given
        for key, value in figures.items():
            if isinstance(table, Mapping) and table.get(key, value) != value:
                raise ValueError(f"{key} is given twice, once under {energy}. Keep one.")
        rest = {key: value for key, value in data.items() if key not in figures}
        if not (figures and isinstance(table, Mapping | EnergyFigures)):
            return rest
        return {**rest, energy: {**dict(table), **figures}}

    @model_serializer(mode="wrap")
    def _as_stored(self, dump: SerializerFunctionWrapHandler, info: SerializationInfo) -> dict[str, Any]:
        """The chosen energy's figures are stored as keys of this table, and an energy with none is left out."""
        data = dump(self)
        if info.context != BY_ENERGY:
            data |= data.pop(self.runs_on, {})
        unused = [energy for energy in ENERGIES if getattr(self, energy) == _NOT_GIVEN]
        return {key: data[key] for key in sorted(data, key=stored_position) if key not in unused}


def stored_position(key: str) -> int:
    """Where a key of `TruckCosts` comes when it is stored or listed."""
    return _ORDER.index(key) if key in _ORDER else len(_ORDER)
