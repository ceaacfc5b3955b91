"""The PDF's charts and map, as lines and shapes that stay sharp in print."""

import math
from collections.abc import Callable, Iterable, Sequence
from string import ascii_uppercase

from fpdf.enums import StrokeCapStyle, StrokeJoinStyle

from solver.files.brief import chart_data, map_layers
from solver.files.brief.content import Brief, BriefOption
from solver.files.maps import SHORT_CREDIT, round_step
from solver.files.pdf.document import GROUND, INK, MUTED, RULE, WHITE, Box, PdfDocument, Style
from solver.model.geometry import METRES_PER_DEGREE
from solver.model.palette import PRINTED_ROUTES, UNSERVED
from solver.model.streets import LatLon

_TITLE, _LABEL = Style(9, INK, True), Style(7, MUTED)
#: A shorter step along a street cannot be seen on paper.
_FINEST_MM = 0.15
#: So many letters fit beneath a chart, on all its lines together.
_MOST_LETTERS_ACROSS = 170


def letters(entries: Sequence[BriefOption]) -> list[str]:
    """A letter for each option if their names are too long to stand beneath a chart; otherwise none."""
    longest = max(len(entry.label) for entry in entries)
    return list(ascii_uppercase[: len(entries)]) if len(entries) * longest > _MOST_LETTERS_ACROSS else []


def cost_chart(sheet: PdfDocument, box: Box, brief: Brief, entries: Sequence[BriefOption]) -> None:
    """The bars start at zero, so that a small difference looks small."""
    costs = [entry.option.expected_cost for entry in entries]
    step = round_step(max(*costs, 1) * 1.12 / 5)
    ticks = [step * number for number in range(math.ceil(max(*costs, 1) * 1.12 / step) + 1)]
    kinds = [chart_data.bar_kind(brief, entry) for entry in entries]
    key = [(kind, colour) for kind, colour in chart_data.BARS.items() if kind in kinds] + [chart_data.BOUND]
    title = f"Cost a year ({brief.currency}), with the number of trucks"
    plot, middles = _frame(
        sheet, box, title, key, entries, {tick / ticks[-1]: f"{tick:,.10g}" for tick in ticks}
    )
    width = min(0.68 * plot.width / len(entries), 14)
    for entry, cost, kind, middle in zip(entries, costs, kinds, middles, strict=True):
        height = plot.height * cost / ticks[-1]
        top = plot.y + plot.height - height
        sheet.fill(Box(middle - width / 2, top, width, height), chart_data.BARS[kind])
        least = plot.y + plot.height * (1 - entry.option.lower_bound_cost / ticks[-1])
        sheet.stroke([(middle - width / 2, least), (middle + width / 2, least)], chart_data.BOUND[1], 0.5)
        sheet.line(middle - 6, top - 4, 12, f"{entry.option.plan.trucks:,}", Style(8, INK, True), "C")


def risk_chart(sheet: PdfDocument, box: Box, entries: Sequence[BriefOption]) -> None:
    lines = chart_data.risk_lines(entries)
    key = [(line.label, line.colour) for line in lines]
    ticks = {quarter / 4: f"{quarter / 4:.0%}" for quarter in range(5)}
    plot, middles = _frame(sheet, box, "Chance that a shift…", key, entries, ticks)
    for number, line in enumerate(lines):
        points = [(x, plot.y + plot.height * (1 - y)) for x, y in zip(middles, line.chances, strict=True)]
        if chart_data.lie_on_a_scale(entries):
            # Each is thinner than the one before, so that equal chances do not hide each other.
            sheet.stroke(points, line.colour, 0.8 - 0.15 * number)
            for point in points:
                sheet.dot(*point, 1.15 - 0.2 * number, line.colour)
        else:
            width = min(0.8 * plot.width / len(entries) / len(lines), 7)
            for x, y in points:
                top = min(y, plot.y + plot.height - 0.3)  # a chance of nothing still shows as a line
                left = x + (number - len(lines) / 2) * width
                sheet.fill(Box(left, top, 0.9 * width, plot.y + plot.height - top), line.colour)


def bars_across(
    sheet: PdfDocument, box: Box, title: str, bars: Sequence[chart_data.Bar], longest: float
) -> None:
    """A bar of the size `longest` fills the room between the labels and the figures."""
    sheet.line(box.x, box.y, box.width, title, _TITLE)
    label = _LABEL._replace(size=8, colour=INK)
    indent = max((sheet.measure(bar.label, label) for bar in bars), default=0) + 2
    room = box.width - indent - max((sheet.measure(bar.text, label) for bar in bars), default=0) - 2
    for number, bar in enumerate(bars):
        y, length = box.y + 8 + 7 * number, room * max(bar.size, 0) / longest
        sheet.line(box.x, y, indent, bar.label, label)
        sheet.fill(Box(box.x + indent, y - 0.3, max(length, 0.3), 4.6), bar.colour)
        sheet.line(box.x + indent + length + 1.5, y, box.width, bar.text, label)


def route_map(sheet: PdfDocument, box: Box, brief: Brief, entry: BriefOption) -> None:
    """With its key beneath it, within `box`."""
    layers, pins = (
        map_layers.route_layers(entry, map_layers.usual_grouping(brief)),
        map_layers.site_pins(entry),
    )
    key = [(layer.label, layer.colour) for layer in layers]
    if len(key) > 2 * len(PRINTED_ROUTES):
        key = [item for item in key if item[1] == UNSERVED]
    box = box._replace(height=box.height - 9)
    streets = entry.streets.by_id
    shown = [point for layer in layers for street in layer.streets for point in streets[street].points]
    place, mm_per_metre = _projection(box, [*shown, *(pin.at for pin in pins)])
    weight = min(max(22 * mm_per_metre, 0.25), 0.7)

    sheet.fill(box, GROUND)
    rounded = {"stroke_cap_style": StrokeCapStyle.ROUND, "stroke_join_style": StrokeJoinStyle.ROUND}
    with sheet.pdf.local_context(**rounded), sheet.pdf.rect_clip(*box):
        for layer in (map_layers.Layer("", "#c9cfd6", tuple(streets)), *layers):
            lines = (map(place, streets[street].points) for street in layer.streets)
            _streets(sheet, box, lines, layer.colour, weight if layer.label else weight / 2)
    for pin in pins:
        x, y = place(pin.at)
        sheet.dot(x, y, 2.7, WHITE)
        sheet.dot(x, y, 2.3, INK)
        sheet.line(x - 2, y - 2, 4, pin.letter, Style(8, WHITE, True), "C")
    _scale(sheet, box, brief, mm_per_metre)
    foot = box.y + box.height
    if entry.streets.from_osm:
        sheet.fill(Box(box.x + box.width - 38, foot - 4.2, 38, 4.2), WHITE)
        sheet.line(box.x, foot - 3.8, box.width - 1, SHORT_CREDIT, _LABEL, "R")
    sites = "D: depot. L: landfill." if len(pins) > 1 else "D: depot."
    sheet.line(box.x, foot + 1.5, box.width, sites, _LABEL, "R")
    _key(sheet, box.x, foot + 1.5, box.width - 26, key)


def _frame(
    sheet: PdfDocument,
    box: Box,
    title: str,
    key: Sequence[tuple[str, str]],
    entries: Sequence[BriefOption],
    ticks: dict[float, str],
) -> tuple[Box, list[float]]:
    """Draws all but the data. Returns the room left for them, and the middle of each option's column."""
    sheet.line(box.x, box.y, box.width, title, _TITLE)
    _key(sheet, box.x, box.y + 5, box.width, key)
    indent = max(sheet.measure(text, _LABEL) for text in ticks.values()) + 2
    plot = Box(box.x + indent, box.y + 15, box.width - indent, box.height - 27)
    for share, text in ticks.items():
        y = plot.y + plot.height * (1 - share)
        sheet.stroke([(plot.x, y), (plot.x + plot.width, y)], RULE if share else MUTED, 0.15)
        sheet.line(box.x, y - _LABEL.leading / 2, indent - 1.5, text, _LABEL, "R")
    column = plot.width / len(entries)
    small = _LABEL._replace(size=min(7, 0.74 * column))
    for number, label in enumerate(letters(entries) or [entry.label for entry in entries]):
        x, y = plot.x + number * column, plot.y + plot.height + 1
        # Smaller type for a long word, which would otherwise be cut in two.
        widest = max((sheet.measure(word, small) for word in label.split()), default=0)
        size = small.size * max(0.96 * column / widest, 0.75) if widest > 0.96 * column else small.size
        sheet.paragraph(x, y, column, label, small._replace(size=size), 4, "C")
    return plot, [plot.x + (number + 0.5) * column for number in range(len(entries))]


def _key(sheet: PdfDocument, left: float, y: float, width: float, key: Iterable[tuple[str, str]]) -> None:
    x = left
    for label, colour in key:
        if x + 3.4 + sheet.measure(label, _LABEL) > left + width:
            x, y = left, y + 3.8
        sheet.fill(Box(x, y + 0.5, 2.4, 2.4), colour)
        x += 6.6 + sheet.line(x + 3.4, y, width, label, _LABEL)


def _projection(box: Box, points: Sequence[LatLon]) -> tuple[Callable[[LatLon], tuple[float, float]], float]:
    """From a place to the paper, so that the points fill the box; and millimetres to a metre."""
    lats, lons = zip(*points, strict=True)
    lat, lon = (min(lats) + max(lats)) / 2, (min(lons) + max(lons)) / 2
    squeeze = math.cos(math.radians(lat))
    scale = min(
        (box.width - 10) / max((max(lons) - min(lons)) * squeeze, 1e-3),
        (box.height - 10) / max(max(lats) - min(lats), 1e-3),
    )
    x, y = box.x + box.width / 2, box.y + box.height / 2

    def place(point: LatLon) -> tuple[float, float]:
        return x + (point[1] - lon) * squeeze * scale, y - (point[0] - lat) * scale

    return place, scale / METRES_PER_DEGREE


def _streets(
    sheet: PdfDocument, box: Box, lines: Iterable[Iterable[tuple[float, float]]], colour: str, weight: float
) -> None:
    for line in lines:
        *points, last = line
        kept = points[:1]
        for point in points:
            if math.dist(point, kept[-1]) > _FINEST_MM:
                kept.append(point)
        kept.append(last)
        if any(0 <= x - box.x <= box.width and 0 <= y - box.y <= box.height for x, y in kept):
            sheet.stroke(kept, colour, weight)


def _scale(sheet: PdfDocument, box: Box, brief: Brief, mm_per_metre: float) -> None:
    mm_per_unit = mm_per_metre * brief.units.length.size
    length = round_step(12 / mm_per_unit)
    x, y, end = box.x + 4, box.y + box.height - 3, box.x + 4 + length * mm_per_unit
    sheet.stroke([(x, y - 1), (x, y), (end, y), (end, y - 1)], INK, 0.25)
    sheet.line(x, y - 4, end - x, f"{length:g} {brief.units.length.symbol}", _LABEL._replace(colour=INK), "C")
