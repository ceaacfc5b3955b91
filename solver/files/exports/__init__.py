"""Export a plan in the formats that other programs read. docs/crews.md describes them."""

from collections.abc import Iterable

from solver.files.exports.formats import FORMATS, formats_named
from solver.model.plan import Plan
from solver.model.scenario import Scenario
from solver.model.streets import Streets

__all__ = ["export_plan"]


def export_plan(
    scenario: Scenario,
    streets: Streets,
    plan: Plan,
    formats: Iterable[str] = FORMATS,
    *,
    units: str = "metric",
) -> dict[str, bytes]:
    """The content of each file of these formats, by file name. `units` is "metric" or "us"."""
    from solver.files.route_book import RouteBook

    chosen = formats_named(formats)
    book = RouteBook(scenario, streets, plan, units=units)
    return {name: content for one in chosen for name, content in one.files(book).items()}
