"""A plan as five tables, for a workbook or for CSV files."""

from collections.abc import Iterator

from solver.files.maps import CREDIT
from solver.files.rows import Cell, csv_text
from solver.files.sheets.book import RouteBook
from solver.files.sheets.legs import drivers_side
from solver.files.sheets.names import safe, time_of_day
from solver.files.workbook import Column, Tab, workbook
from solver.model.evenness import spread_s
from solver.routing.tidiness import tidiness

_WHOLE, _TENTHS, _FINE = "#,##0", "#,##0.0", "#,##0.00"
_CREW = (Column("Day", "0"), Column("Truck", "0"))


def routes_xlsx(book: RouteBook) -> bytes:
    return workbook(_tabs(book))


def routes_csv(book: RouteBook) -> list[str]:
    return [csv_text([[column.head for column in tab.columns], *tab.rows]) for tab in _tabs(book)]


def _tabs(book: RouteBook) -> list[Tab]:
    return [_summary(book), _shifts(book), directions_tab(book), _streets(book), _unserved(book)]


def _summary(book: RouteBook) -> Tab:
    plan, units = book.plan, book.measures
    rows: list[tuple[str, Cell]] = [
        ("Town", book.town),
        ("Trucks", plan.trucks),
        ("Collection days", book.days),
        ("Shifts", len(plan.shifts)),
        ("Trips", plan.trips),
        ("Hours", round(plan.seconds / 3600, 3)),
        (f"Distance ({units.distance})", round(plan.metres / units.distance_m, 3)),
        (f"Collected ({units.load})", round(plan.kg / units.load_kg, 3)),
        (f"Unserved ({units.load})", round(plan.unserved_kg / units.load_kg, 3)),
        ("Shift limit (hours)", round(book.limit_s / 3600, 3)),
        ("Longest less shortest shift of a class (minutes)", round(spread_s(plan.shifts) / 60, 1)),
    ]
    if (tidy := tidiness(plan, book.streets)) is not None:
        rows.append(("Tidiness (%)", round(100 * tidy, 1)))
    rows += [("Note", safe(note)) for note in plan.notes]
    rows += [("Source", CREDIT)] * book.streets.from_osm
    return Tab("Summary", (Column("Figure"), Column("Value", "General")), rows)


def _shifts(book: RouteBook) -> Tab:
    units = book.measures
    columns = (
        *_CREW,
        Column("Round"),
        Column("Vehicle class"),
        Column("Start"),
        Column("Finish"),
        Column("Hours", _FINE),
        Column("Trips", "0"),
        Column(f"Collected ({units.load})", _WHOLE),
        Column(f"Distance ({units.distance})", _TENTHS),
        Column(f"While collecting ({units.distance})", _TENTHS),
    )
    rows = [
        (
            each.shift.day,
            each.shift.truck,
            safe(each.shift.name),
            safe(each.shift.vehicle_class),
            time_of_day(book.start_s),
            time_of_day(book.start_s + each.total.seconds),
            each.total.seconds / 3600,
            len(each.trips),
            each.total.kg / units.load_kg,
            each.total.metres / units.distance_m,
            each.total.collecting_metres / units.distance_m,
        )
        for each in book.figures.shifts
    ]
    return Tab("Shifts", columns, rows)


def directions_tab(book: RouteBook) -> Tab:
    units = book.measures
    columns = (
        *_CREW,
        Column("Trip", "0"),
        Column("Step", "0"),
        Column("Go"),
        Column("Street"),
        Column("Hint"),
        Column("Do"),
        Column(f"Length ({units.short})", _WHOLE),
        Column(f"So far ({units.distance})", _TENTHS),
        Column(f"Load ({units.load})", _WHOLE),
        Column("Time"),
    )
    rows = [
        (
            shift.day,
            shift.truck,
            row.trip,
            row.number,
            row.words.instruction,
            row.words.place,
            row.words.hint,
            row.words.action,
            row.metres / units.short_m,
            row.run_metres / units.distance_m,
            row.load_kg / units.load_kg,
            row.ends,
        )
        for shift, _, trips in book.shifts
        for trip in trips
        for row in trip.rows
    ]
    return Tab("Directions", columns, rows)


def _streets(book: RouteBook) -> Tab:
    columns = (
        Column("Street id"),
        Column("Name"),
        Column("Junction"),
        Column("Side"),
        Column("Driver's side"),
        *_CREW,
        Column("Round"),
        Column("Vehicle class"),
        Column("Trip", "0"),
        Column("Time"),
        Column(f"Waste ({book.measures.load})", _TENTHS),
        Column("Stops", _TENTHS),
    )
    return Tab("Streets", columns, list(_collections(book)))


def _collections(book: RouteBook) -> Iterator[tuple[Cell, ...]]:
    for shift in (each.shift for each in book.figures.shifts):
        clock, crew = book.start_s, (shift.day, shift.truck, safe(shift.name), safe(shift.vehicle_class))
        for number, trip in enumerate(shift.trips, 1):
            for step in trip:
                if step.kind == "collect":
                    street, junction = step.carried_from or step.street, step.junction
                    where = (street, safe(step.name), None if junction is None else str(junction))
                    waste = (step.kg / book.measures.load_kg, step.stops)
                    yield *where, step.kerb, drivers_side(step), *crew, number, time_of_day(clock), *waste
                clock += step.seconds


def _unserved(book: RouteBook) -> Tab:
    heads = ("Street id", "Name", "Junction", "Side")
    columns = (*map(Column, heads), Column(f"Waste ({book.measures.load})", _TENTHS), Column("Reason"))
    rows = [
        (
            item.street,
            safe(item.name),
            None if item.junction is None else str(item.junction),
            item.kerb,
            item.kg / book.measures.load_kg,
            safe(item.reason),
        )
        for item in book.unserved
    ]
    return Tab("Unserved", columns, rows)
