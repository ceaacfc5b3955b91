"""Write a plan as six tables, in a workbook or as CSV files."""

from collections.abc import Iterator, Sequence
from itertools import compress

from solver.files.directions.legs import drivers_side
from solver.files.exports.reverses import reverses_tab
from solver.files.maps import CREDIT
from solver.files.names import name_cells_for, safe_text, street_name, time_of_day
from solver.files.route_book import RouteBook
from solver.files.writers.text import Cell, Degrees, csv_text
from solver.files.writers.xlsx import Column, Tab, workbook
from solver.model.plan import Stand
from solver.model.plan_details.evenness import spread_s
from solver.model.text.naming import name_columns
from solver.model.text.vocabulary import HOUSEHOLDS
from solver.routing.tidiness import tidiness

_WHOLE, _TENTHS, _HUNDREDTHS = "#,##0", "#,##0.0", "#,##0.00"  # number formats


def routes_xlsx(book: RouteBook) -> bytes:
    return workbook([tab for tab in _tabs(book) if book.lists_reverses or tab.name != "Reverses"])


def routes_csv(book: RouteBook) -> list[str]:
    return [csv_text([[column.head for column in tab.columns], *tab.rows]) for tab in _tabs(book)]


def _tabs(book: RouteBook) -> list[Tab]:
    return [
        _summary_tab(book),
        _shifts_tab(book),
        directions_tab(book),
        _streets_tab(book),
        _unserved_tab(book),
        reverses_tab(book),
    ]


def _crew_columns(book: RouteBook) -> tuple[Column, Column]:
    return Column(book.words.day, "0"), Column(book.words.vehicle.capitalize(), "0")


def _town_name_columns(book: RouteBook) -> list[Column]:
    """The columns for the town's names of weekday and crew. They come last, so that no other column moves."""
    return [Column(head.capitalize()) for head in name_columns(book.plan)]


def _load_heading(book: RouteBook, head: str) -> str:
    """The heading of a column of loads. It is "" if the service carries nothing, which drops the column."""
    return book.units.load.symbol and f"{head} ({book.units.load.symbol})"


def _pruned_tab(name: str, columns: Sequence[Column], rows: Sequence[Sequence[Cell]]) -> Tab:
    """A table without the columns whose heading is empty."""
    kept = [bool(column.head) for column in columns]
    return Tab(name, [*compress(columns, kept)], [tuple(compress(row, kept)) for row in rows])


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
        register, (count, length) = book.register, _reversing_columns(book)
        rows += [
            (count.head, len(register.reverses)),
            (length.head, round(register.metres / units.short.size, 1)),
        ]
        rows += [("Note", sentence) for sentence in register.sentences(units)]
    rows += [("Note", safe_text(note)) for note in plan.notes]
    if book.streets.from_osm:
        rows.append(("Source", CREDIT))
    return Tab("Summary", (Column("Figure"), Column("Value", "General")), rows)


def _shifts_tab(book: RouteBook) -> Tab:
    units, names = book.units, name_cells_for(book.plan)
    columns = (
        *_crew_columns(book),
        Column("Round"),
        Column("Vehicle class"),
        Column("Start"),
        Column("Finish"),
        Column("Hours", _HUNDREDTHS),
        Column("Trips", "0"),
        Column(_load_heading(book, book.words.worked), _WHOLE),
        Column(f"Distance ({units.length.symbol})", _TENTHS),
        Column(f"While {book.words.working.lower()} ({units.length.symbol})", _TENTHS),
        *_reversing_columns(book),
        *_town_name_columns(book),
    )
    rows: list[tuple[Cell, ...]] = [
        (
            each.shift.day,
            each.shift.truck,
            safe_text(each.shift.name),
            safe_text(each.shift.vehicle_class),
            time_of_day(book.start_of(each.shift)),
            time_of_day(book.start_of(each.shift) + each.total.seconds),
            each.total.seconds / 3600,
            len(each.trips),
            each.total.kg / units.load.size,
            each.total.metres / units.length.size,
            each.total.collecting_metres / units.length.size,
            len(reverses := book.register.of(each.shift)),
            sum(entry.metres or 0 for entry in reverses) / units.short.size,
            *names(each.shift),
        )
        for each in book.figures.shifts
    ]
    return _pruned_tab("Shifts", columns, rows)


def _reversing_columns(book: RouteBook) -> list[Column]:
    at_most = "" if book.register.is_certain else ", at most"
    heads = f"Reverses{at_most}", f"Reversing{at_most} ({book.units.short.symbol})"
    return [Column(head if book.lists_reverses else "", _WHOLE) for head in heads]


def directions_tab(book: RouteBook) -> Tab:
    units, names = book.units, name_cells_for(book.plan)
    columns = (
        *_crew_columns(book),
        Column("Trip", "0"),
        Column("Step", "0"),
        Column("Go"),
        Column("Street"),
        Column("Hint"),
        Column("Do"),
        Column(f"Length ({units.short.symbol})", _WHOLE),
        Column(f"So far ({units.length.symbol})", _TENTHS),
        Column(_load_heading(book, "Load"), _WHOLE),
        Column("Time"),
        Column("Hazard note"),
        *_town_name_columns(book),
    )
    rows: list[tuple[Cell, ...]] = [
        (
            shift.day,
            shift.truck,
            row.trip,
            row.number,
            row.words.instruction,
            row.words.place,
            row.words.hint,
            row.words.action,
            row.metres / units.short.size,
            row.run_metres / units.length.size,
            row.load_kg / units.load.size,
            row.ends,
            row.words.hazard,
            *names(shift),
        )
        for shift, _, trips in book.shifts
        for trip in trips
        for row in trip.rows
    ]
    return _pruned_tab("Directions", columns, rows)


def _streets_tab(book: RouteBook) -> Tab:
    columns = (
        Column("Street id"),
        Column("Name"),
        Column("Junction"),
        Column("Side"),
        Column("Driver's side"),
        *_crew_columns(book),
        Column("Round"),
        Column("Vehicle class"),
        Column("Trip", "0"),
        Column("Time"),
        Column(_load_heading(book, "Waste"), _TENTHS),
        Column("Stops", _TENTHS),
        *_town_name_columns(book),
        *_container_columns(book),
    )
    # Containers come last, so that a street's own row decides its crew if the table is read as today's rounds.
    return _pruned_tab("Streets", columns, sorted(_collections(book), key=lambda row: row[-1] is not None))


def _container_columns(book: RouteBook) -> list[Column]:
    """The columns for a container's position. Their headings are empty unless the plan has containers."""
    columns = [Column("Stands on"), Column("Latitude", "0.000000"), Column("Longitude", "0.000000")]
    return columns if book.plan.has_stands else [Column("")] * len(columns)


def _container_cells(book: RouteBook, stand: Stand | None) -> tuple[Cell, ...]:
    if not stand:
        return None, None, None
    return street_name(book.streets.by_id[stand.street]), *map(Degrees, stand.container)


def _collections(book: RouteBook) -> Iterator[tuple[Cell, ...]]:
    """A row for each kerb, junction or container that a shift collects."""
    names = name_cells_for(book.plan)
    for index, shift in enumerate(each.shift for each in book.figures.shifts):
        clock = book.start_of(shift)
        crew = shift.day, shift.truck, safe_text(shift.name), safe_text(shift.vehicle_class)
        # A container is emptied on the way along its street, and so before that step is over.
        rows = book.directions(index).rows if book.plan.has_stands else ()
        container_times = (row.starts for row in rows if row.steps[0].stand)
        for number, trip in enumerate(shift.trips, 1):
            for step in trip:
                if step.kind == "collect":
                    street, junction = step.carried_from or step.street, step.junction
                    where = (street, safe_text(step.name), None if junction is None else str(junction))
                    time = time_of_day(clock)
                    if step.stand:
                        where, time = (
                            (step.stand.street, safe_text(step.name), None),
                            next(container_times, time),
                        )
                    waste: tuple[Cell, ...] = (step.kg / book.units.load.size, step.stops, *names(shift))
                    waste += _container_cells(book, step.stand)
                    yield *where, step.kerb, drivers_side(step), *crew, number, time, *waste
                clock += step.seconds


def _unserved_tab(book: RouteBook) -> Tab:
    heads = ("Street id", "Name", "Junction", "Side")
    columns = (
        *map(Column, heads),
        Column(_load_heading(book, "Waste"), _TENTHS),
        Column("Reason"),
        *_container_columns(book),
    )
    rows = [
        (
            item.street,
            safe_text(item.name),
            None if item.junction is None or item.stand else str(item.junction),
            item.kerb,
            item.kg / book.units.load.size,
            safe_text(item.reason),
            *_container_cells(book, item.stand),
        )
        for item in book.unserved
    ]
    return _pruned_tab("Unserved", columns, rows)
