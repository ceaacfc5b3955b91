"""The register of reverses as a table, for the workbook, its CSV file and the screen."""

from collections.abc import Iterable

from solver.files.directions.reverse_register import RegisteredReverse
from solver.files.names import safe_text, time_of_day
from solver.files.route_book import RouteBook
from solver.files.writers.xlsx import Column, Tab
from solver.model.text.naming import crew_name, day_name, round_name


def reverses_tab(book: RouteBook, entries: Iterable[RegisteredReverse] | None = None) -> Tab:
    """The table of `entries`, or of the whole register. Turns at the map's edge come last, with no length."""
    units = book.units
    columns = (
        Column("Place"),
        Column(f"Length ({units.short.symbol})", "#,##0"),
        Column("Back to"),
        Column("Why"),
        Column("Weekday"),
        Column("Crew"),
        Column("Round"),
        Column("Time"),
        Column("Hazard note"),
        Column("Street id"),
        Column("Latitude", "0.00000"),
        Column("Longitude", "0.00000"),
    )
    rows = [
        (
            entry.place,
            None if entry.metres is None else entry.metres / units.short.size,
            entry.back_to,
            entry.why,
            safe_text(day_name(entry.shift, book.words)),
            safe_text(crew_name(entry.shift, book.words)),
            safe_text(round_name(entry.shift)),
            time_of_day(book.start_of(entry.shift) + entry.elapsed_s),
            entry.hazard,
            entry.street,
            *entry.at,
        )
        for entry in (book.register.entries if entries is None else entries)
    ]
    return Tab("Reverses", columns, rows)
