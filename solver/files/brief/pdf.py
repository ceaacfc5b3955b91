"""Lay out the brief as a PDF of three pages: the decision; the routes, costs and risks; and the assumptions."""

import math
from collections.abc import Sequence
from itertools import groupby, pairwise

from solver.files.brief import basis, chart_data, map_layers, pdf_figures, tables
from solver.files.brief.content import Brief, BriefOption
from solver.files.brief.contrast import HEADING, Contrast, contrast
from solver.files.pdf.document import MARGIN, ROW_HEIGHT, SMALL, Box, PdfDocument, PrintedTable, Style
from solver.model.palette import AMBER, AMBER_TINT, BACKGROUND, BRAND, BRAND_TINT, MUTED, PRINTED_ROUTES, TEXT
from solver.studies.advice.option_names import some_names
from solver.studies.advice.ranges import METHOD, Sensitivity

_MOST_OPTIONS = 10
#: Options side by side in the table of what differs.
_MOST_COLUMNS = 4
#: Between two columns of a page.
_GAP = 8.0
#: The least height of a row of assumptions.
_LEAST_ROW = 3.9
_BASIS_COLOURS = {"given": TEXT, "sourced": BRAND, "assumed": AMBER}
_HTML_FILE = "the HTML version of this brief"


class _BriefPages(PdfDocument):
    """A document in which each page has the brief's band and footer."""

    def __init__(self, brief: Brief, pages: int) -> None:
        super().__init__(brief.units.paper, brief.title)
        self._footer, self._pages = basis.footer(brief), pages

    def new_page(self) -> float:
        """Add a page, and return the y at which its text begins."""
        self.add_page()
        self.fill_box(Box(0, 0, self.page_width, 4), BRAND)
        y, style = self.bottom + 4, Style(7, MUTED)
        self.text(MARGIN, y, self.width - 20, self._footer, style)
        self.text(MARGIN, y, self.width, f"Page {self.page_count} of {self._pages}", style, "R")
        return 13


def brief_pdf(brief: Brief) -> bytes:
    """The brief on three pages, and more only for a long table of what differs between the options.

    Where another list does not fit, the page says how much more the HTML file has.
    """
    pdf = _draw_pages(brief, 3)
    if pdf.page_count > 3:  # drawn again, since every footer gives the number of pages
        pdf = _draw_pages(brief, pdf.page_count)
    return pdf.to_bytes()


def _draw_pages(brief: Brief, pages: int) -> PdfDocument:
    pdf = _BriefPages(brief, pages)
    for draw in (_draw_decision_page, _draw_routes_page, _draw_basis_pages):
        pdf.new_page()
        draw(pdf, brief)
    if pdf.lacks_letters:
        note = f"Letters that no font at hand has are printed as boxes. They can be read in {_HTML_FILE}."
        pdf.text(MARGIN, pdf.bottom + 7.5, pdf.width, note, Style(7, AMBER))
    return pdf


def _draw_decision_page(pdf: PdfDocument, brief: Brief) -> None:
    width, shown = pdf.width, _options_that_fit(brief)
    pdf.text(MARGIN, 13, width, "COUNCIL BRIEF", Style(8, BRAND, True))
    pdf.text(MARGIN, 13, width, f"{brief.date.day} {brief.date:%B %Y}", Style(8, MUTED), "R")
    y = pdf.paragraph(MARGIN, 17, width, brief.title, Style(19, TEXT, True), 2)
    y = pdf.paragraph(MARGIN, y, width, brief.town, Style(11, MUTED), 1)
    y = _draw_recommendation(pdf, y + 4, brief) + 4

    tile_width = (width - 9) / 4
    for number, tile in enumerate(tables.tiles(brief, brief.featured)):
        x = MARGIN + number * (tile_width + 3)
        pdf.fill_box(Box(x, y, tile_width, 20), BACKGROUND)
        large = pdf.shrunk_to_fit(tile.value, tile_width - 6, Style(15, TEXT, True))
        pdf.text(x + 3, y + 2, tile_width - 4, tile.label, SMALL)
        pdf.text(x + 3, y + 6.3, tile_width - 6, tile.value, large)
        small = pdf.shrunk_to_fit(tile.detail, tile_width - 4, SMALL)
        pdf.text(x + 3, y + 14.3, tile_width - 4, tile.detail, small)

    y = _draw_options(pdf, pdf.heading(MARGIN, y + 25, tables.options_heading(brief)), brief, shown) + 5

    left = Box(MARGIN, y, (width - _GAP) / 2, min(pdf.bottom - y, 100))
    right = left._replace(x=MARGIN + left.width + _GAP)
    if len(shown) > 1:
        pdf_figures.cost_chart(pdf, left, brief, shown)
        pdf_figures.risk_chart(pdf, right, shown)
    else:
        parts = chart_data.cost_bars(brief)
        largest = max((bar.size for bar in parts), default=1)
        pdf_figures.horizontal_bars(pdf, left, tables.cost_heading(brief), parts, largest)
        pdf_figures.horizontal_bars(pdf, right, chart_data.RISK_TITLE, chart_data.risk_bars(brief), 1)


def _draw_options(pdf: PdfDocument, top: float, brief: Brief, shown: list[BriefOption]) -> float:
    """Draw the table of options with its note, and return the y at which they end."""
    table, advice = tables.options_table(brief, shown), brief.recommendation
    if letters := pdf_figures.option_letters(shown):
        pairs = zip(letters, table.rows, strict=True)
        table = table._replace(rows=tuple((f"{letter}. {row[0]}", *row[1:]) for letter, row in pairs))
    verdict_width = [25.0] if advice.is_a_choice else []
    figures = len(table.head) - 2 - len(verdict_width)
    name_width = min(max(24, *(pdf.text_width(row[0], Style(8.5, bold=True)) + 3 for row in table.rows)), 62)
    figure_width = (pdf.width - name_width - 12 - sum(verdict_width)) / figures
    widths = [name_width, 12, *[figure_width] * figures, *verdict_width]
    marked = shown.index(brief.featured) if advice.choice and advice.is_a_choice else None
    y = pdf.table(MARGIN, top - 1, widths, table, marked)
    note = tables.options_note(brief)
    if hidden := [entry.name for entry in brief.entries if entry not in shown]:
        more = f"Another {len(hidden)} options are" if len(hidden) > 1 else "One more option is"
        note += f" {more} in {_HTML_FILE}: {some_names(hidden)}."
    return pdf.paragraph(MARGIN, y + 1.5, pdf.width, note, SMALL, 3)


def _draw_recommendation(pdf: PdfDocument, top: float, brief: Brief) -> float:
    first, *others = brief.recommendation.sentences
    x, width, lead, rest = MARGIN + 6, pdf.width - 11, Style(13, TEXT, True), Style(9.5)
    blocks = [(first, lead, 2), (" ".join(others), rest, 9 if len(brief.entries) > 4 else 14)]
    if brief.sensitivity:
        blocks.append((f"How sure is it? {brief.sensitivity.sentence}", Style(9.5, TEXT, True), 3))
    height = 10 + sum(pdf.paragraph_height(text, width, style, most) + 1 for text, style, most in blocks)
    colour, tint = (BRAND, BRAND_TINT) if brief.recommendation.choice else (AMBER, AMBER_TINT)
    pdf.fill_box(Box(MARGIN, top, pdf.width, height), tint)
    pdf.fill_box(Box(MARGIN, top, 1.4, height), colour)
    pdf.text(x, top + 3, width, brief.recommendation.heading.upper(), Style(8, colour, True))
    y = top + 7.5
    for text, style, most in blocks:
        y = pdf.paragraph(x, y, width, text, style, most) + 1
    return top + height


def _draw_routes_page(pdf: PdfDocument, brief: Brief) -> None:
    entry, width = brief.examined, pdf.width
    y = pdf.heading(MARGIN, 13, f"The routes for {entry.name}" if len(brief.entries) > 1 else "The routes")
    grouping, unserved_layers = map_layers.usual_grouping(brief), 1 if entry.option.plan.unserved else 0
    colours = f"Each colour is one {grouping}'s streets."
    if len(map_layers.route_layers(entry, grouping)) - unserved_layers > len(PRINTED_ROUTES):
        colours += " Colours repeat."
    y = pdf.paragraph(MARGIN, y - 1, width, f"{colours} {entry.moves.sentence if entry.moves else ''}") + 2

    costs, risks = tables.cost_table(brief, entry), tables.risk_table(brief, entry)
    bottom = _draw_sensitivity(pdf, brief.sensitivity) if brief.sensitivity else pdf.bottom
    top = bottom - 27 - ROW_HEIGHT * max(len(costs.rows), len(risks.rows))
    pdf_figures.route_map(pdf, Box(MARGIN, y, width, top - y - 1), brief, entry)
    x = MARGIN
    for heading, table, share, note in (
        ("Where the money goes", costs, 0.45, tables.PARTS_NOTE),
        ("What can go wrong", risks, 0.55, basis.STRESS),
    ):
        table_width, figures = share * (width - _GAP), len(table.head) - 1
        widths = [table_width - 21 * figures, *[21.0] * figures]
        y = pdf.table(x, pdf.heading(x, top, heading), widths, table)
        pdf.paragraph(x, y + 1.5, table_width, note, SMALL, 3)
        x += table_width + _GAP


def _draw_sensitivity(pdf: PdfDocument, sensitivity: Sensitivity) -> float:
    """Write how sure the answer is at the foot of the page, and return the y at which that begins."""
    text, indent = Style(8.5), 32.0
    width = pdf.width - indent
    lines = sum(len(pdf.wrap(one.line, width, text, 4)) for one in sensitivity.ranges)
    top = pdf.bottom - 8 - SMALL.leading - lines * text.leading - len(sensitivity.ranges)
    y = pdf.heading(MARGIN, top, "How sure is it?")
    for one in sensitivity.ranges:
        pdf.text(MARGIN, y, indent, one.label, text._replace(bold=True))
        y = pdf.paragraph(MARGIN + indent, y, width, one.line, text, 4) + 1
    pdf.paragraph(MARGIN, y, pdf.width, METHOD, SMALL, 1)
    return top


def _draw_basis_pages(pdf: _BriefPages, brief: Brief) -> None:
    width, text = pdf.width, Style(8.5)
    y = pdf.heading(MARGIN, 13, "What was planned")
    y = pdf.paragraph(MARGIN, y - 1, width, " ".join(basis.service(brief)), text, 6)

    y = pdf.heading(MARGIN, y + 4, "How far to trust the figures") - 1
    cautions = basis.cautions(brief)
    for number, caution in enumerate(cautions):
        if y > 0.42 * pdf.bottom and number < len(cautions) - 1:
            more = f"Another {len(cautions) - number} are in {_HTML_FILE}."
            y = pdf.paragraph(MARGIN, y, width, more, SMALL)
            break
        pdf.dot(MARGIN + 1, y + text.leading / 2, 0.55, BRAND)
        y = pdf.paragraph(MARGIN + 4, y, width - 4, caution, text, 3) + 0.6

    differing, items = contrast(brief), basis.assumptions(brief)
    if differing and y + _contrast_height(pdf, differing) + _assumptions_height(pdf, items) < pdf.bottom:
        y, differing = _draw_contrast(pdf, y + 3.5, differing), None
    y = pdf.heading(MARGIN, y + 3.5, basis.assumptions_heading(brief))
    bases = f"{basis.BASES} The next page gives the other options' figures." if differing else basis.BASES
    y = pdf.paragraph(MARGIN, y - 1, width, bases, text) + 2
    _draw_assumptions(pdf, y, items)
    if differing:
        _draw_contrast(pdf, pdf.new_page(), differing)


def _assumptions_height(pdf: PdfDocument, items: Sequence[basis.Assumption]) -> float:
    """The least height of the assumptions, with their heading and their sources."""
    rows = len(items) + len({item.group for item in items})
    _, footnotes = _sources(items)
    return 22 + _LEAST_ROW * (rows // 2 + 2) + pdf.paragraph_height(footnotes, pdf.width, SMALL)


def _sources(items: Sequence[basis.Assumption]) -> tuple[list[str], str]:
    """Each source once, and all of them as numbered footnotes."""
    sources = [*dict.fromkeys(item.source for item in items if item.basis == "sourced")]
    return sources, " ".join(f"[{number}] {source}" for number, source in enumerate(sources, 1))


def _column_runs(table: PrintedTable) -> list[tuple[int, int]]:
    """The options' columns in even runs that each fit the page's width: the first, and the one after the last."""
    columns = len(table.head) - 1
    runs = math.ceil(columns / _MOST_COLUMNS)
    return list(pairwise(1 + math.ceil(columns * run / runs) for run in range(runs + 1)))


def _contrast_height(pdf: PdfDocument, differing: Contrast) -> float:
    note = pdf.paragraph_height(differing.note, pdf.width, SMALL)
    return 10 + note + len(_column_runs(differing.table)) * (11 + ROW_HEIGHT * len(differing.table.rows))


def _draw_contrast(pdf: _BriefPages, top: float, differing: Contrast) -> float:
    """Draw what differs, a few options at a time and on further pages if need be. Returns where it ends."""
    table, y = differing.table, pdf.heading(MARGIN, top, HEADING)
    y = pdf.paragraph(MARGIN, y - 1, pdf.width, differing.note, SMALL, 12) + 1
    for first, last in _column_runs(table):
        head, *rows = ((row[0], *row[first:last]) for row in (table.head, *table.rows))
        column = min((pdf.width - 62) / (len(head) - 1), 52)
        widths = [pdf.width - column * (len(head) - 1), *[column] * (len(head) - 1)]
        while rows:
            if (fitting := int((pdf.bottom - y - 9) // ROW_HEIGHT)) < min(len(rows), 6):
                y = pdf.new_page()
                continue
            y = pdf.table(MARGIN, y, widths, PrintedTable(head, tuple(rows[:fitting]))) + 2
            rows = rows[fitting:]
    return y


def _draw_assumptions(pdf: PdfDocument, top: float, items: Sequence[basis.Assumption]) -> None:
    """List the assumptions in two columns, with their sources as footnotes."""
    sources, notes = _sources(items)
    room = pdf.bottom - top - SMALL.leading * (len(pdf.wrap(notes, pdf.width, SMALL)) + 1) - 2
    rows: list[basis.Assumption | str] = []
    for group, members in groupby(items, lambda item: item.group):
        rows += [group, *members]
    depth = min(len(rows) // 2 + 2, int(room // _LEAST_ROW))
    ends_in_heading = isinstance(rows[depth - 1], str)  # a heading stays with its first row
    left = rows[: depth - 1 if ends_in_heading else depth]
    if isinstance(first := rows[len(left)], basis.Assumption):
        rows.insert(len(left), f"{first.group}, continued")
    columns, width = (left, rows[len(left) : len(left) + depth]), (pdf.width - 6) / 2
    step, style = min(room / depth, 5.2), Style(7.3)
    for x, column in zip((MARGIN, MARGIN + width + 6), columns, strict=True):
        for number, row in enumerate(column):
            y = top + number * step
            at = y + (step - style.leading) / 2
            if isinstance(row, str):
                pdf.fill_box(Box(x, y, width, step), BRAND_TINT)
                pdf.text(x + 1, at, width - 2, row, style._replace(colour=BRAND, bold=True))
                continue
            mark = f" [{sources.index(row.source) + 1}]" if row.basis == "sourced" else ""
            pdf.text(x + 1, at, width - 18 - pdf.text_width(row.value, style), row.label, style)
            pdf.text(x, at, width - 16, row.value, style, "R")
            pdf.text(x, at, width, row.basis + mark, style._replace(colour=_BASIS_COLOURS[row.basis]), "R")
            pdf.line([(x, y + step), (x + width, y + step)], weight=0.12)
    y = top + depth * step + 2
    if hidden := sum(not isinstance(row, str) for row in rows[len(left) + depth :]):
        y = pdf.paragraph(MARGIN, y, pdf.width, f"Another {hidden} figures are in {_HTML_FILE}.", SMALL)
    pdf.paragraph(MARGIN, y, pdf.width, notes, SMALL)


def _options_that_fit(brief: Brief) -> list[BriefOption]:
    """The options that bear most on the decision, and as many others as fit, evenly spread."""
    able = [entry for entry in brief.entries if not entry.option.short_of_trucks]
    where_trucks_fall = [
        after for before, after in pairwise(able) if after.option.plan.trucks < before.option.plan.trucks
    ]
    cheapest = sorted(able, key=lambda entry: entry.option.expected_cost)[:1]
    # Where the trucks fall often, the smallest fleets matter most.
    where_trucks_fall.sort(key=lambda entry: entry.option.plan.trucks)
    wanted = [brief.featured, brief.baseline or brief.featured, *cheapest, *able[:1], *where_trucks_fall]
    kept = list(dict.fromkeys(wanted))[:_MOST_OPTIONS]
    others = [entry for entry in brief.entries if entry not in kept]
    if len(others) > (room := _MOST_OPTIONS - len(kept)):
        others = [others[len(others) * (number + 1) // room - 1] for number in range(room)]
    return [entry for entry in brief.entries if entry in kept or entry in others]
