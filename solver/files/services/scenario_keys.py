"""Declare the services' tables in a scenario file, with the keys that name spreadsheets."""

from pathlib import Path

from solver.model.file_settings import Reading
from solver.model.services import Barges, Containers, Sweepers
from solver.model.validation import Settings


class _Containers(Containers):
    sites_file: Path | None = None
    from_map: bool = False
    reading: Reading = Reading()


class _Barges(Barges):
    stations_file: Path | None = None
    times_file: Path | None = None
    tides_file: Path | None = None
    reading: Reading = Reading()


class _Sweepers(Sweepers):
    kerbs_file: Path | None = None
    reading: Reading = Reading()


class ServiceTables(Settings):
    """The tables [containers], [barges] and [sweepers] as a file gives them."""

    containers: _Containers = _Containers()
    barges: _Barges = _Barges()
    sweepers: _Sweepers = _Sweepers()
