"""Draw the charts and the map of the brief's PDF, as lines and shapes that stay sharp in print."""

import math
from collections.abc import Sequence
from string import ascii_uppercase

from solver.files.brief import chart_data, map_layers, tables
from solver.files.brief.chart_data import BAR_COLOURS, LOWER_BOUND, KeyEntry
from solver.files.brief.content import Brief, BriefOption
from solver.files.maps import SHORT_CREDIT, round_step
from solver.files.pdf.document import Box, PdfDocument, Style
from solver.files.pdf.map_view import MapView, map_metres
from solver.files.pdf.polylines import thinned
from solver.model.geometry import METRES_PER_DEGREE, Plane
from solver.model.palette import BACKGROUND, BASE_MAP, MUTED, PRINTED_ROUTES, RULE, TEXT, UNSERVED, WHITE

_TITLE = Style(9, TEXT, True)
_LABEL = Style(7, MUTED)
#: A shorter step along a street cannot be seen on paper.
_FINEST_MM = 0.15
#: A map takes in at least this much each way.
_LEAST_SPAN_M = METRES_PER_DEGREE / 1000
#: So many letters fit beneath a chart, on all its lines together.
_MOST_LETTERS_ACROSS = 170


def option_letters(entries: Sequence[BriefOption]) -> list[str]:
    """A letter for each option if their names are too long to stand beneath a chart; otherwise none."""
    longest = max(len(entry.label) for entry in entries)
    return list(ascii_uppercase[: len(entries)]) if len(entries) * longest > _MOST_LETTERS_ACROSS else []


def cost_chart(pdf: PdfDocument, box: Box, brief: Brief, entries: Sequence[BriefOption]) -> None:
    """Draw each option's cost as a bar. The bars start at zero, so that a small difference looks small."""
    costs = [entry.option.expected_cost for entry in entries]
    reach = max(*costs, 1) * 1.12  # with room for the trucks above the highest bar
    step = round_step(reach / 5)
    ticks = [step * number for number in range(math.ceil(reach / step) + 1)]
    kinds = [chart_data.bar_kind(brief, entry) for entry in entries]
    key = [KeyEntry(kind, colour) for kind, colour in BAR_COLOURS.items() if kind in kinds] + [LOWER_BOUND]
    title = f"{tables.cost_heading(brief)}, with the number of trucks"
    labels = {tick / ticks[-1]: f"{tick:,.10g}" for tick in ticks}
    plot, middles = _draw_axes(pdf, box, title, key, entries, labels)
    width = min(0.68 * plot.width / len(entries), 14)
    for entry, cost, kind, middle in zip(entries, costs, kinds, middles, strict=True):
        height = plot.height * cost / ticks[-1]
        top = plot.bottom - height
        pdf.fill_box(Box(middle - width / 2, top, width, height), BAR_COLOURS[kind])
        least = plot.y + plot.height * (1 - entry.option.lower_bound_cost / ticks[-1])
        pdf.line([(middle - width / 2, least), (middle + width / 2, least)], LOWER_BOUND.colour, 0.5)
        pdf.text(middle - 6, top - 4, 12, f"{entry.option.plan.trucks:,}", Style(8, TEXT, True), "C")


def risk_chart(pdf: PdfDocument, box: Box, entries: Sequence[BriefOption]) -> None:
    """Draw each option's chances: as lines if the options lie on a scale, and otherwise as bars."""
    lines = chart_data.risk_lines(entries)
    key = [KeyEntry(line.label, line.colour) for line in lines]
    ticks = {quarter / 4: f"{quarter / 4:.0%}" for quarter in range(5)}
    plot, middles = _draw_axes(pdf, box, chart_data.RISK_TITLE, key, entries, ticks)
    for number, line in enumerate(lines):
        points = [(x, plot.y + plot.height * (1 - y)) for x, y in zip(middles, line.chances, strict=True)]
        if chart_data.lie_on_a_scale(entries):
            # Each is thinner than the one before, so that equal chances do not hide each other.
            pdf.line(points, line.colour, 0.8 - 0.15 * number)
            for point in points:
                pdf.dot(*point, 1.15 - 0.2 * number, line.colour)
        else:
            width = min(0.8 * plot.width / len(entries) / len(lines), 7)
            for x, y in points:
                top = min(y, plot.bottom - 0.3)  # a chance of nothing still shows as a line
                left = x + (number - len(lines) / 2) * width
                pdf.fill_box(Box(left, top, 0.9 * width, plot.bottom - top), line.colour)


def horizontal_bars(
    pdf: PdfDocument, box: Box, title: str, bars: Sequence[chart_data.Bar], longest: float
) -> None:
    """Draw labelled bars. One of the size `longest` fills the room between the labels and the figures."""
    pdf.text(box.x, box.y, box.width, title, _TITLE)
    label = _LABEL._replace(size=8, colour=TEXT)
    indent = max((pdf.text_width(bar.label, label) for bar in bars), default=0) + 2
    room = box.width - indent - max((pdf.text_width(bar.text, label) for bar in bars), default=0) - 2
    for number, bar in enumerate(bars):
        y, length = box.y + 8 + 7 * number, room * max(bar.size, 0) / longest
        pdf.text(box.x, y, indent, bar.label, label)
        pdf.fill_box(Box(box.x + indent, y - 0.3, max(length, 0.3), 4.6), bar.colour)
        pdf.text(box.x + indent + length + 1.5, y, box.width, bar.text, label)


def route_map(pdf: PdfDocument, box: Box, brief: Brief, entry: BriefOption) -> None:
    """Draw an option's routes, with the key beneath them, all within `box`."""
    layers, pins = map_layers.route_layers(entry, map_layers.usual_grouping(brief)), entry.pins
    box, streets = box._replace(height=box.height - 9), entry.streets.by_id
    shown = [point for layer in layers for street in layer.streets for point in streets[street].points]
    shown += [pin.at for pin in pins]
    plane = Plane(((min(shown)[0] + max(shown)[0]) / 2, shown[0][1]))
    largest_scale = (min(box.width, box.height) - 10) / _LEAST_SPAN_M
    view = MapView.fitting(box, map_metres(plane, shown), 5, largest_scale)
    weight = min(max(22 * view.scale, 0.25), 0.7)

    pdf.fill_box(box, BACKGROUND)
    with pdf.map_frame(box):
        for layer in (map_layers.Layer("", BASE_MAP, tuple(streets)), *layers):
            for street in layer.streets:
                line = thinned(view.on_paper(map_metres(plane, streets[street].points)), _FINEST_MM)
                if any(box.x <= x <= box.right and box.y <= y <= box.bottom for x, y in line):
                    pdf.line(line, layer.colour, weight if layer.label else weight / 2)
    for pin, (x, y) in zip(pins, view.on_paper(map_metres(plane, [pin.at for pin in pins])), strict=True):
        pdf.dot(x, y, 2.7, WHITE)
        pdf.dot(x, y, 2.3, TEXT)
        pdf.text(x - 2, y - 2, 4, pin.letter, Style(8, WHITE, True), "C")
    x, y = box.x + 4, box.bottom - 3
    bar, length = view.scale_bar(x, y, 12, brief.units.length)
    pdf.line(bar, TEXT, 0.25)
    pdf.text(x, y - 4, bar[-1][0] - x, length, _LABEL._replace(colour=TEXT), "C")
    if entry.streets.from_osm:
        pdf.fill_box(Box(box.right - 38, box.bottom - 4.2, 38, 4.2), WHITE)
        pdf.text(box.x, box.bottom - 3.8, box.width - 1, SHORT_CREDIT, _LABEL, "R")
    sites = "D: depot. L: landfill." if len(pins) > 1 else "D: depot."
    pdf.text(box.x, box.bottom + 1.5, box.width, sites, _LABEL, "R")
    if len(layers) > 2 * len(PRINTED_ROUTES):  # too many for a key
        layers = [layer for layer in layers if layer.colour == UNSERVED]
    key = [KeyEntry(layer.label, layer.colour) for layer in layers]
    _draw_key(pdf, box.x, box.bottom + 1.5, box.width - 26, key)


def _draw_axes(
    pdf: PdfDocument,
    box: Box,
    title: str,
    key: Sequence[KeyEntry],
    entries: Sequence[BriefOption],
    ticks: dict[float, str],
) -> tuple[Box, list[float]]:
    """Draw all of a chart but its data. Returns the room left for them, and the middle of each option's column."""
    pdf.text(box.x, box.y, box.width, title, _TITLE)
    _draw_key(pdf, box.x, box.y + 5, box.width, key)
    indent = max(pdf.text_width(text, _LABEL) for text in ticks.values()) + 2
    plot = Box(box.x + indent, box.y + 15, box.width - indent, box.height - 27)
    for share, text in ticks.items():
        y = plot.y + plot.height * (1 - share)
        pdf.line([(plot.x, y), (plot.right, y)], RULE if share else MUTED, 0.15)
        pdf.text(box.x, y - _LABEL.leading / 2, indent - 1.5, text, _LABEL, "R")
    column = plot.width / len(entries)
    small = _LABEL._replace(size=min(7, 0.74 * column))
    for number, label in enumerate(option_letters(entries) or [entry.label for entry in entries]):
        x, y = plot.x + number * column, plot.bottom + 1
        # Smaller type for a long word, which would otherwise be cut in two.
        widest = max((pdf.text_width(word, small) for word in label.split()), default=0)
        size = small.size * max(0.96 * column / widest, 0.75) if widest > 0.96 * column else small.size
        pdf.paragraph(x, y, column, label, small._replace(size=size), 4, "C")
    return plot, [plot.x + (number + 0.5) * column for number in range(len(entries))]


def _draw_key(pdf: PdfDocument, left: float, y: float, width: float, key: Sequence[KeyEntry]) -> None:
    x = left
    for label, colour in key:
        if x + 3.4 + pdf.text_width(label, _LABEL) > left + width:
            x, y = left, y + 3.8
        pdf.fill_box(Box(x, y + 0.5, 2.4, 2.4), colour)
        x += 6.6 + pdf.text(x + 3.4, y, width, label, _LABEL)
