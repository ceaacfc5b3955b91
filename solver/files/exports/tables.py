"""Write a plan as six tables, in a workbook or as CSV files."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver.files.directions.legs import drivers_side
from solver.files.directions.reverse_register import RegisteredReverse
from solver.files.maps import CREDIT
from solver.files.names import safe_text, street_name, time_of_day
from solver.files.route_book import RouteBook
from solver.files.writers.text import Cell, Degrees, csv_text
from solver.files.writers.xlsx import Column, Tab, workbook
from solver.model.plan import Shift, Stand, Step, Unserved
from solver.model.plan_details.evenness import spread_s
from solver.model.text.naming import crew_name, day_name, name_columns, round_name
from solver.model.text.vocabulary import HOUSEHOLDS
from solver.routing.tidiness import tidiness

_WHOLE, _TENTHS, _HUNDREDTHS = "#,##0", "#,##0.0", "#,##0.00"  # number formats


class _Filled(NamedTuple):
    """A column with its cells. One with an empty heading is left out of its table."""

    head: str
    cells: Sequence[Cell]
    form: str = "@"  # Excel's number format; "@" is text


def routes_xlsx(book: RouteBook) -> bytes:
    return workbook([tab for tab in _tabs(book) if book.lists_reverses or tab.name != "Reverses"])


def routes_csv(book: RouteBook) -> list[str]:
    return [csv_text([[column.head for column in tab.columns], *tab.rows]) for tab in _tabs(book)]


def _tabs(book: RouteBook) -> list[Tab]:
    tables = _summary_tab, _shifts_tab, directions_tab, _streets_tab, _unserved_tab, reverses_tab
    return [table(book) for table in tables]


def _tab(name: str, *columns: _Filled) -> Tab:
    shown = [column for column in columns if column.head]
    rows = zip(*(column.cells for column in shown), strict=True)
    return Tab(name, [Column(column.head, column.form) for column in shown], list(rows))


def _summary_tab(book: RouteBook) -> Tab:
    plan, units = book.plan, book.units
    rows: list[tuple[str, Cell]] = [
        ("Town", book.town),
        (f"{book.words.vehicle.capitalize()}s", plan.trucks),
        ("Collection days", book.days),
        ("Shifts", len(plan.shifts)),
        ("Trips", plan.trips),
        ("Hours", round(plan.seconds / 3600, 3)),
        (f"Distance ({units.length.symbol})", round(plan.metres / units.length.size, 3)),
        (_load_heading(book, book.words.worked), round(plan.kg / units.load.size, 3)),
        (_load_heading(book, "Unserved"), round(plan.unserved_kg / units.load.size, 3)),
        ("Shift limit (hours)", round(book.limit_s / 3600, 3)),
        ("Longest less shortest shift of a class (minutes)", round(spread_s(plan.shifts) / 60, 1)),
    ]
    if book.words != HOUSEHOLDS:
        rows = [row for row in rows if row[0] and not row[0].startswith(("Collection", "Longest"))]
        rows += [
            (f"{book.words.day} {number}", safe_text(name)) for number, name in enumerate(book.words.days, 1)
        ]
    elif (tidy := tidiness(plan, book.streets)) is not None:
        rows.append(("Tidiness (%)", round(100 * tidy, 1)))
    if book.lists_reverses:
        register, (count, length) = book.register, _reversing_headings(book)
        rows += [(count, len(register.reverses)), (length, round(register.metres / units.short.size, 1))]
        rows += [("Note", sentence) for sentence in register.sentences(units)]
    rows += [("Note", safe_text(note)) for note in plan.notes]
    if book.streets.from_osm:
        rows.append(("Source", CREDIT))
    return Tab("Summary", (Column("Figure"), Column("Value", "General")), rows)


def _shifts_tab(book: RouteBook) -> Tab:
    figures, length, (count, reversing) = book.figures.shifts, book.units.length, _reversing_headings(book)
    shifts, totals = [one.shift for one in figures], [one.total for one in figures]
    reverses = [book.register.of(shift) for shift in shifts]
    reversed_m = [sum(entry.metres or 0 for entry in entries) for entries in reverses]
    working = f"While {book.words.working.lower()} ({length.symbol})"
    return _tab(
        "Shifts",
        *_crew_columns(book, shifts),
        _Filled("Round", [safe_text(shift.name) for shift in shifts]),
        _Filled("Vehicle class", [safe_text(shift.vehicle_class) for shift in shifts]),
        _Filled("Start", [time_of_day(book.start_of(shift)) for shift in shifts]),
        _Filled("Finish", [time_of_day(book.start_of(one.shift) + one.total.seconds) for one in figures]),
        _Filled("Hours", [total.seconds / 3600 for total in totals], _HUNDREDTHS),
        _Filled("Trips", [len(one.trips) for one in figures], "0"),
        _load_column(book, book.words.worked, [total.kg for total in totals], _WHOLE),
        _Filled(f"Distance ({length.symbol})", [total.metres / length.size for total in totals], _TENTHS),
        _Filled(working, [total.collecting_metres / length.size for total in totals], _TENTHS),
        _Filled(count, [len(entries) for entries in reverses], _WHOLE),
        _Filled(reversing, [metres / book.units.short.size for metres in reversed_m], _WHOLE),
        *_town_name_columns(book, shifts),
    )


def directions_tab(book: RouteBook) -> Tab:
    short, length = book.units.short, book.units.length
    shifts = [directions.shift for directions in book.shifts for _ in directions.rows]
    rows = [row for directions in book.shifts for row in directions.rows]
    return _tab(
        "Directions",
        *_crew_columns(book, shifts),
        _Filled("Trip", [row.trip for row in rows], "0"),
        _Filled("Step", [row.number for row in rows], "0"),
        _Filled("Go", [row.words.instruction for row in rows]),
        _Filled("Street", [row.words.place for row in rows]),
        _Filled("Hint", [row.words.hint for row in rows]),
        _Filled("Do", [row.words.action for row in rows]),
        _Filled(f"Length ({short.symbol})", [row.metres / short.size for row in rows], _WHOLE),
        _Filled(f"So far ({length.symbol})", [row.run_metres / length.size for row in rows], _TENTHS),
        _load_column(book, "Load", [row.load_kg for row in rows], _WHOLE),
        _Filled("Time", [row.ends for row in rows]),
        _Filled("Hazard note", [row.words.hazard for row in rows]),
        *_town_name_columns(book, shifts),
    )


class _Collection(NamedTuple):
    """A step that collects a kerb, a junction or a container."""

    shift: Shift
    trip: int
    step: Step
    time: str


def _collections(book: RouteBook) -> Iterator[_Collection]:
    for index, shift in enumerate(one.shift for one in book.figures.shifts):
        clock = book.start_of(shift)
        # A container is emptied on the way along its street, and so before that step is over.
        rows = book.directions(index).rows if book.plan.has_stands else ()
        container_times = (row.starts for row in rows if row.steps[0].stand)
        for number, trip in enumerate(shift.trips, 1):
            for step in trip:
                if step.kind == "collect":
                    time = time_of_day(clock)
                    if step.stand:
                        time = next(container_times, time)
                    yield _Collection(shift, number, step, time)
                clock += step.seconds


def _streets_tab(book: RouteBook) -> Tab:
    # Containers come last, so that a street's own row decides its crew if the table is read as today's rounds.
    collections = sorted(_collections(book), key=lambda one: one.step.stand is not None)
    shifts, steps = [one.shift for one in collections], [one.step for one in collections]
    streets = [step.stand.street if step.stand else step.carried_from or step.street for step in steps]
    return _tab(
        "Streets",
        _Filled("Street id", streets),
        *_place_columns(steps),
        _Filled("Driver's side", [drivers_side(step) for step in steps]),
        *_crew_columns(book, shifts),
        _Filled("Round", [safe_text(shift.name) for shift in shifts]),
        _Filled("Vehicle class", [safe_text(shift.vehicle_class) for shift in shifts]),
        _Filled("Trip", [one.trip for one in collections], "0"),
        _Filled("Time", [one.time for one in collections]),
        _load_column(book, "Waste", [step.kg for step in steps], _TENTHS),
        _Filled("Stops", [step.stops for step in steps], _TENTHS),
        *_town_name_columns(book, shifts),
        *_container_columns(book, [step.stand for step in steps]),
    )


def _unserved_tab(book: RouteBook) -> Tab:
    return _tab(
        "Unserved",
        _Filled("Street id", [item.street for item in book.unserved]),
        *_place_columns(book.unserved),
        _load_column(book, "Waste", [item.kg for item in book.unserved], _TENTHS),
        _Filled("Reason", [safe_text(item.reason) for item in book.unserved]),
        *_container_columns(book, [item.stand for item in book.unserved]),
    )


def reverses_tab(book: RouteBook, entries: Sequence[RegisteredReverse] | None = None) -> Tab:
    """The table of `entries`, or of the whole register. Turns at the map's edge come last, with no length."""
    entries, short = book.register.entries if entries is None else entries, book.units.short
    lengths = [None if one.metres is None else one.metres / short.size for one in entries]
    return _tab(
        "Reverses",
        _Filled("Place", [one.place for one in entries]),
        _Filled(f"Length ({short.symbol})", lengths, _WHOLE),
        _Filled("Back to", [one.back_to for one in entries]),
        _Filled("Why", [one.why for one in entries]),
        _Filled("Weekday", [safe_text(day_name(one.shift, book.words)) for one in entries]),
        _Filled("Crew", [safe_text(crew_name(one.shift, book.words)) for one in entries]),
        _Filled("Round", [safe_text(round_name(one.shift)) for one in entries]),
        _Filled("Time", [time_of_day(book.start_of(one.shift) + one.elapsed_s) for one in entries]),
        _Filled("Hazard note", [one.hazard for one in entries]),
        _Filled("Street id", [one.street for one in entries]),
        _Filled("Latitude", [one.at[0] for one in entries], "0.00000"),
        _Filled("Longitude", [one.at[1] for one in entries], "0.00000"),
    )


def _crew_columns(book: RouteBook, shifts: Sequence[Shift]) -> Iterator[_Filled]:
    yield _Filled(book.words.day, [shift.day for shift in shifts], "0")
    yield _Filled(book.words.vehicle.capitalize(), [shift.truck for shift in shifts], "0")


def _town_name_columns(book: RouteBook, shifts: Sequence[Shift]) -> Iterator[_Filled]:
    """The columns for the town's names of weekday and crew. They come last, so that no other column moves."""
    for head, name_of in name_columns(book.plan).items():
        yield _Filled(head.capitalize(), [safe_text(name_of(shift)) for shift in shifts])


def _place_columns(items: Sequence[Step | Unserved]) -> Iterator[_Filled]:
    junctions = [None if one.junction is None or one.stand else str(one.junction) for one in items]
    yield _Filled("Name", [safe_text(one.name) for one in items])
    yield _Filled("Junction", junctions)
    yield _Filled("Side", [one.kerb for one in items])


def _container_columns(book: RouteBook, stands: Sequence[Stand | None]) -> Iterator[_Filled]:
    if book.plan.has_stands:
        by_id = book.streets.by_id
        yield _Filled("Stands on", [street_name(by_id[one.street]) if one else None for one in stands])
        yield _Filled("Latitude", [Degrees(one.container[0]) if one else None for one in stands], "0.000000")
        yield _Filled("Longitude", [Degrees(one.container[1]) if one else None for one in stands], "0.000000")


def _load_column(book: RouteBook, head: str, kilograms: Sequence[float], form: str) -> _Filled:
    return _Filled(_load_heading(book, head), [kg / book.units.load.size for kg in kilograms], form)


def _load_heading(book: RouteBook, head: str) -> str:
    """The heading with the unit of load. It is empty if the service carries nothing."""
    return book.units.load.symbol and f"{head} ({book.units.load.symbol})"


def _reversing_headings(book: RouteBook) -> tuple[str, str]:
    """The headings of the reverses' number and length. They are empty if the service lists no reverses."""
    if not book.lists_reverses:
        return "", ""
    at_most = "" if book.register.is_certain else ", at most"
    return f"Reverses{at_most}", f"Reversing{at_most} ({book.units.short.symbol})"
