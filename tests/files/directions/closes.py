"""A block of roads with closes off it, and helpers to read what its plans say about turning back."""

import io

import openpyxl
import pypdfium2

from solver.files.route_book import RouteBook
from solver.model.scenario import Scenario
from solver.model.street_edits.edits import Edits
from solver.model.street_edits.hazards import set_hazards
from solver.model.work import Budget
from solver.planning import plan
from solver.streets.turning_places import mark_turning_places, spot_at
from tests.streets.sketch import Sketch, lat_lon

DEPOT = dict(zip(("lat", "lon"), lat_lon(0, 0), strict=True))
RULES = Scenario.from_dict({"depot": DEPOT, "aim": "fewest_shifts", "driving_side": "left"})
NOTE = 'School gate <b>&amp;</b> {{7*7}} "=1+1" </script> Οδός улица'


def block(folder):
    """A ring of roads, which needs no turning back. Side streets go north from (100..500, 0)."""
    town = Sketch(folder)
    town.road(*((x, 0) for x in range(0, 700, 100)), name="Main Street")
    town.road((600, 0), (600, -200), (0, -200), (0, 0), name="Back Lane")
    return town


def close(town, *points, name="Elm Close", **tags):
    town.road(*points, name=name, **tags)
    (x, y), (end_x, end_y) = points[-2:]
    town.address((x + end_x) / 2 + 6, (y + end_y) / 2 + 6, addr__street=name)


def planned(streets, rules=RULES):
    return RouteBook(rules, streets, plan(rules, streets, Budget(iterations=200, threads=1)))


def lengths(book):
    return [(entry.place, round(entry.metres)) for entry in book.register.reverses]


def pdf_text(content):
    pages = pypdfium2.PdfDocument(content)
    return " ".join(" ".join(page.get_textpage().get_text_range() for page in pages).split())


def marked(streets, changes, edits=None):
    spots = {spot_at(streets, lat_lon(*point), 10): can_turn for point, can_turn in changes.items()}
    return mark_turning_places(edits or Edits(), streets, spots)


def noted(streets, notes, edits=None):
    by_id = {street.id: notes[street.name] for street in streets.streets if street.name in notes}
    return set_hazards(edits or Edits(), streets, by_id)


def filled(content, sheet, change):
    book = openpyxl.load_workbook(io.BytesIO(content))
    change(book[sheet])
    book.save(file := io.BytesIO())
    return file.getvalue()


def turns(book):
    """For each turn back: the hint on the way in, and the instruction and hint on the way out."""
    rows = [row for shift in book.shifts for row in shift.rows]
    return [
        (rows[at - 1].words.hint, row.words.instruction, row.words.hint)
        for at, row in enumerate(rows)
        if row.turn == "round"
    ]
