"""What one vehicle class costs. It has one set of figures for diesel and another for electricity."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal

from pydantic import (
    Field,
    SerializationInfo,
    SerializerFunctionWrapHandler,
    model_serializer,
    model_validator,
)

from solver.model.validation import Settings

Money = Annotated[float, Field(ge=0, le=1e12)]
Energy = Literal["diesel", "electric"]
ENERGIES: tuple[Energy, ...] = ("diesel", "electric")
#: As the context of a dump, this writes every figure under the name of its energy.
BY_ENERGY = {"by_energy": True}
#: The order of a dump, on which the digests of stored projects depend.
_ORDER = (
    *("energy", "price", "life_years", "upkeep_per_year", "spare_trucks", "crew", "wage_per_h"),
    *("collecting_per_100km", "driving_per_100km", "idling_per_h", *ENERGIES),
)


class EnergyFigures(Settings):
    """The figures that depend on what a truck runs on. None takes the default in solver.model.pricing.defaults."""

    price: Money | None = None
    life_years: float | None = Field(None, ge=1, le=50)
    upkeep_per_year: Money | None = None
    # In litres of diesel, or in kWh.
    collecting_per_100km: float | None = Field(None, ge=0, le=2000)
    driving_per_100km: float | None = Field(None, ge=0, le=2000)
    idling_per_h: float | None = Field(None, ge=0, le=200)


_NOT_GIVEN = EnergyFigures()


class TruckCosts(Settings):
    """None takes the default for the truck's size, in solver.model.pricing.defaults.

    A key of EnergyFigures may be given, and read, on this table too. It then means the energy that is chosen.
    """

    shorthand: ClassVar[type[Settings]] = EnergyFigures

    energy: Energy | None = None
    spare_trucks: float | None = Field(None, ge=0, le=1000)  # None: costs.spare_trucks_pct
    crew: int | None = Field(None, ge=1, le=20)
    wage_per_h: Money | None = None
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
        """The chosen energy's figures stand beside the other keys, and an energy with none is left out."""
        data = dump(self)
        if info.context != BY_ENERGY:
            data |= data.pop(self.runs_on, {})
        unused = [energy for energy in ENERGIES if getattr(self, energy) == _NOT_GIVEN]
        return {key: data[key] for key in _ORDER if key in data and key not in unused}
