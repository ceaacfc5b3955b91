"""Write scenarios for the `small_town` fixture, run commands on them, and read what they write."""

import csv
import json
from pathlib import Path

from solver.cli import main

QUICK = ["--iterations", "600", "--threads", "1"]


def write_scenario(name, *lines, shift="1:10"):
    head = ['streets = "town.osm"', f'shift = "{shift}"', "waste = { total_kg = 9000 }"]
    Path(name).write_text("\n".join([*head, *lines]))


def run(command, *more):
    return main([*command.split(), *more, "--out", "out", *QUICK])


def rows(name):
    return list(csv.DictReader(Path("out", name).read_text("utf-8-sig").splitlines()))


def data(name):
    return json.loads(Path("out", name).read_text())
