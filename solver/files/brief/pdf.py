"""The brief on three pages: the decision; the routes, costs and risks; and what it all rests on."""

from collections.abc import Sequence
from itertools import groupby, pairwise

from solver.files.brief import basis, chart_data, map_layers, pdf_figures, tables
from solver.files.brief.content import Brief, BriefOption
from solver.files.brief.contrast import HEADING, Contrast, contrast
from solver.files.pdf.document import (
    AMBER,
    BODY,
    BRAND,
    GROUND,
    INK,
    MARGIN,
    MUTED,
    ROW,
    SMALL,
    WASH,
    Box,
    PdfDocument,
    PrintedTable,
    Style,
)
from solver.model.palette import PRINTED_ROUTES
from solver.studies.advice.option_names import some_names
from solver.studies.advice.ranges import METHOD, Sensitivity

_MOST_OPTIONS, _MOST_COLUMNS, _GAP = 10, 4, 8.0
#: The least height of a row of assumptions.
_LEAST_ROW = 3.9
_BASIS_COLOURS = {"given": INK, "sourced": BRAND, "assumed": AMBER}
_REST = "the HTML version of this brief"


class _Pages(PdfDocument):
    """Paper on which each page has the brief's band and footer."""

    def __init__(self, brief: Brief, pages: int) -> None:
        super().__init__(brief.units.paper)
        self._footer, self._pages = basis.footer(brief), pages

    def new_page(self) -> float:
        """Returns where its text begins."""
        self.pdf.add_page()
        self.fill(Box(0, 0, self.pdf.w, 4), BRAND)
        y, style = self.bottom + 4, Style(7, MUTED)
        self.line(MARGIN, y, self.width - 20, self._footer, style)
        self.line(MARGIN, y, self.width, f"Page {self.pdf.pages_count} of {self._pages}", style, "R")
        return 13


def brief_pdf(brief: Brief) -> bytes:
    """Three pages, and more only for a long table of what differs between the options.

    Where another list does not fit, the page says how much more the HTML file has.
    """
    # The last part is laid out once beforehand, to learn how many pages it takes.
    trial = _Pages(brief, 0)
    trial.new_page()
    _grounds(trial, brief)
    sheet = _Pages(brief, 2 + trial.pdf.pages_count)
    sheet.pdf.set_title(brief.title.encode(errors="replace").decode())
    sheet.pdf.set_creator("Kerbline")
    sheet.pdf.set_lang("en")
    for draw in (_decision, _routes, _grounds):
        sheet.new_page()
        draw(sheet, brief)
    if sheet.lacks_letters:
        note = f"Letters that no font at hand has are printed as boxes. They can be read in {_REST}."
        sheet.line(MARGIN, sheet.bottom + 7.5, sheet.width, note, Style(7, AMBER))
    return bytes(sheet.pdf.output())


def _decision(sheet: PdfDocument, brief: Brief) -> None:
    width, shown = sheet.width, _shown(brief)
    sheet.line(MARGIN, 13, width, "COUNCIL BRIEF", Style(8, BRAND, True))
    sheet.line(MARGIN, 13, width, f"{brief.date.day} {brief.date:%B %Y}", Style(8, MUTED), "R")
    y = sheet.paragraph(MARGIN, 17, width, brief.title, Style(19, INK, True), 2)
    y = sheet.paragraph(MARGIN, y, width, brief.town, Style(11, MUTED), 1)
    y = _recommendation(sheet, y + 4, brief) + 4

    tile_width = (width - 9) / 4
    for number, tile in enumerate(tables.tiles(brief, brief.featured)):
        x = MARGIN + number * (tile_width + 3)
        sheet.fill(Box(x, y, tile_width, 20), GROUND)
        large = sheet.fitted(tile.value, tile_width - 6, Style(15, INK, True))
        sheet.line(x + 3, y + 2, tile_width - 4, tile.label, SMALL)
        sheet.line(x + 3, y + 6.3, tile_width - 6, tile.value, large)
        sheet.line(
            x + 3, y + 14.3, tile_width - 4, tile.detail, sheet.fitted(tile.detail, tile_width - 4, SMALL)
        )

    y = _options(sheet, sheet.heading(MARGIN, y + 25, tables.options_heading(brief)), brief, shown) + 5

    left = Box(MARGIN, y, (width - _GAP) / 2, min(sheet.bottom - y, 100))
    right = left._replace(x=MARGIN + left.width + _GAP)
    if len(shown) > 1:
        pdf_figures.cost_chart(sheet, left, brief, shown)
        pdf_figures.risk_chart(sheet, right, shown)
    else:
        parts = chart_data.cost_bars(brief)
        largest = max((bar.size for bar in parts), default=1)
        pdf_figures.bars_across(sheet, left, f"Cost a year ({brief.currency})", parts, largest)
        pdf_figures.bars_across(sheet, right, "Chance that a shift…", chart_data.risk_bars(brief), 1)


def _options(sheet: PdfDocument, top: float, brief: Brief, shown: list[BriefOption]) -> float:
    """The table with its note. Returns where they end."""
    table, advice = tables.options_table(brief, shown), brief.recommendation
    if letters := pdf_figures.letters(shown):
        pairs = zip(letters, table.rows, strict=True)
        table = table._replace(rows=tuple((f"{letter}. {row[0]}", *row[1:]) for letter, row in pairs))
    verdict = [25.0] if advice.is_a_choice else []
    figures = len(table.head) - 2 - len(verdict)
    named = min(max(24, *(sheet.measure(row[0], Style(8.5, bold=True)) + 3 for row in table.rows)), 62)
    widths = [named, 12, *[(sheet.width - named - 12 - sum(verdict)) / figures] * figures, *verdict]
    marked = shown.index(brief.featured) if advice.choice and advice.is_a_choice else None
    y = sheet.table(MARGIN, top - 1, widths, table, marked)
    note = tables.options_note(brief)
    if hidden := [entry.name for entry in brief.entries if entry not in shown]:
        more = f"Another {len(hidden)} options are" if len(hidden) > 1 else "One more option is"
        note += f" {more} in {_REST}: {some_names(hidden)}."
    return sheet.paragraph(MARGIN, y + 1.5, sheet.width, note, SMALL, 3)


def _recommendation(sheet: PdfDocument, top: float, brief: Brief) -> float:
    first, *others = brief.recommendation.sentences
    x, width, lead, rest = MARGIN + 6, sheet.width - 11, Style(13, INK, True), Style(9.5)
    blocks = [(first, lead, 2), (" ".join(others), rest, 9 if len(brief.entries) > 4 else 14)]
    if brief.sensitivity:
        blocks.append((f"How sure is it? {brief.sensitivity.sentence}", Style(9.5, INK, True), 3))
    height = (
        10
        + len(blocks)
        + sum(len(sheet.wrap(text, width, style, most)) * style.leading for text, style, most in blocks)
    )
    chosen = brief.recommendation.choice is not None
    sheet.fill(Box(MARGIN, top, sheet.width, height), WASH if chosen else "#fbf1e2")
    sheet.fill(Box(MARGIN, top, 1.4, height), BRAND if chosen else AMBER)
    label = brief.recommendation.heading.upper()
    sheet.line(x, top + 3, width, label, Style(8, BRAND if chosen else AMBER, True))
    y = top + 7.5
    for text, style, most in blocks:
        y = sheet.paragraph(x, y, width, text, style, most) + 1
    return top + height


def _routes(sheet: PdfDocument, brief: Brief) -> None:
    entry, width = brief.examined, sheet.width
    y = sheet.heading(MARGIN, 13, f"The routes for {entry.name}" if len(brief.entries) > 1 else "The routes")
    colours = f"Each colour is one {map_layers.usual_grouping(brief)}'s streets."
    if len(map_layers.route_layers(entry, map_layers.usual_grouping(brief))) > len(PRINTED_ROUTES) + bool(
        entry.option.plan.unserved
    ):
        colours += " Colours repeat."
    y = sheet.paragraph(MARGIN, y - 1, width, f"{colours} {entry.moves.sentence if entry.moves else ''}") + 2

    costs, risks = tables.cost_table(brief, entry), tables.risk_table(brief, entry)
    bottom = _ranges(sheet, brief.sensitivity) if brief.sensitivity else sheet.bottom
    top = bottom - 27 - ROW * max(len(costs.rows), len(risks.rows))
    pdf_figures.route_map(sheet, Box(MARGIN, y, width, top - y - 1), brief, entry)
    x = MARGIN
    for heading, table, share, note in (
        ("Where the money goes", costs, 0.45, tables.PARTS_NOTE),
        ("What can go wrong", risks, 0.55, basis.STRESS),
    ):
        own, figures = share * (width - _GAP), len(table.head) - 1
        widths = [own - 21 * figures, *[21.0] * figures]
        y = sheet.table(x, sheet.heading(x, top, heading), widths, table)
        sheet.paragraph(x, y + 1.5, own, note, SMALL, 3)
        x += own + _GAP


def _ranges(sheet: PdfDocument, sensitivity: Sensitivity) -> float:
    """At the foot of the page. Returns where they begin."""
    text, indent = Style(8.5), 32.0
    width = sheet.width - indent
    lines = sum(len(sheet.wrap(one.line, width, text, 4)) for one in sensitivity.ranges)
    top = sheet.bottom - 8 - SMALL.leading - lines * text.leading - len(sensitivity.ranges)
    y = sheet.heading(MARGIN, top, "How sure is it?")
    for one in sensitivity.ranges:
        sheet.line(MARGIN, y, indent, one.label, text._replace(bold=True))
        y = sheet.paragraph(MARGIN + indent, y, width, one.line, text, 4) + 1
    sheet.paragraph(MARGIN, y, sheet.width, METHOD, SMALL, 1)
    return top


def _grounds(sheet: _Pages, brief: Brief) -> None:
    width, text = sheet.width, Style(8.5)
    y = sheet.heading(MARGIN, 13, "What was planned")
    y = sheet.paragraph(MARGIN, y - 1, width, " ".join(basis.service(brief)), text, 6)

    y = sheet.heading(MARGIN, y + 4, "How far to trust the figures") - 1
    cautions = basis.cautions(brief)
    for number, caution in enumerate(cautions):
        if y > 0.42 * sheet.bottom and number < len(cautions) - 1:
            y = sheet.paragraph(MARGIN, y, width, f"Another {len(cautions) - number} are in {_REST}.", SMALL)
            break
        sheet.dot(MARGIN + 1, y + text.leading / 2, 0.55, BRAND)
        y = sheet.paragraph(MARGIN + 4, y, width - 4, caution, text, 3) + 0.6

    differing, items = contrast(brief), basis.assumptions(brief)
    if differing and y + _height_of(sheet, differing) + _room_for(sheet, items) < sheet.bottom:
        y, differing = _contrast(sheet, y + 3.5, differing), None
    y = sheet.heading(MARGIN, y + 3.5, basis.assumptions_heading(brief))
    bases = f"{basis.BASES} The next page gives the other options' figures." if differing else basis.BASES
    y = sheet.paragraph(MARGIN, y - 1, width, bases, BODY._replace(size=8.5)) + 2
    _assumptions(sheet, y, items)
    if differing:
        _contrast(sheet, sheet.new_page(), differing)


def _room_for(sheet: PdfDocument, items: Sequence[basis.Assumption]) -> float:
    """The least height of the assumptions, with their heading and their sources."""
    rows = len(items) + len({item.group for item in items})
    return (
        22
        + _LEAST_ROW * (rows // 2 + 2)
        + SMALL.leading * len(sheet.wrap(_sources(items)[1], sheet.width, SMALL))
    )


def _sources(items: Sequence[basis.Assumption]) -> tuple[list[str], str]:
    """Each source once, and all of them as numbered footnotes."""
    sources = [*dict.fromkeys(item.source for item in items if item.basis == "sourced")]
    return sources, " ".join(f"[{number}] {source}" for number, source in enumerate(sources, 1))


def _column_runs(table: PrintedTable) -> list[tuple[int, int]]:
    """The options' columns in even runs that each fit the page's width: the first, and the one after the last."""
    columns = len(table.head) - 1
    runs = -(-columns // _MOST_COLUMNS)
    return list(pairwise(1 + -(-columns * run // runs) for run in range(runs + 1)))


def _height_of(sheet: PdfDocument, differing: Contrast) -> float:
    note = SMALL.leading * len(sheet.wrap(differing.note, sheet.width, SMALL))
    return 10 + note + len(_column_runs(differing.table)) * (11 + ROW * len(differing.table.rows))


def _contrast(sheet: _Pages, top: float, differing: Contrast) -> float:
    """A few options side by side at a time, going on to further pages if need be. Returns where it ends."""
    table, y = differing.table, sheet.heading(MARGIN, top, HEADING)
    y = sheet.paragraph(MARGIN, y - 1, sheet.width, differing.note, SMALL, 12) + 1
    for first, last in _column_runs(table):
        head, *rows = ((row[0], *row[first:last]) for row in (table.head, *table.rows))
        column = min((sheet.width - 62) / (len(head) - 1), 52)
        widths = [sheet.width - column * (len(head) - 1), *[column] * (len(head) - 1)]
        while rows:
            if (fitting := int((sheet.bottom - y - 9) // ROW)) < min(len(rows), 6):
                y = sheet.new_page()
                continue
            y = sheet.table(MARGIN, y, widths, PrintedTable(head, tuple(rows[:fitting]))) + 2
            rows = rows[fitting:]
    return y


def _assumptions(sheet: PdfDocument, top: float, items: Sequence[basis.Assumption]) -> None:
    """In two columns, with the sources as footnotes."""
    sources, notes = _sources(items)
    room = sheet.bottom - top - SMALL.leading * (len(sheet.wrap(notes, sheet.width, SMALL)) + 1) - 2
    rows: list[basis.Assumption | str] = []
    for group, members in groupby(items, lambda item: item.group):
        rows += [group, *members]
    depth = min(len(rows) // 2 + 2, int(room // _LEAST_ROW))
    left = rows[: depth - isinstance(rows[depth - 1], str)]  # a heading stays with its first row
    if isinstance(first := rows[len(left)], basis.Assumption):
        rows.insert(len(left), f"{first.group}, continued")
    columns, width = (left, rows[len(left) : len(left) + depth]), (sheet.width - 6) / 2
    step, style = min(room / depth, 5.2), Style(7.3)
    for x, column in zip((MARGIN, MARGIN + width + 6), columns, strict=True):
        for number, row in enumerate(column):
            y = top + number * step
            at = y + (step - style.leading) / 2
            if isinstance(row, str):
                sheet.fill(Box(x, y, width, step), WASH)
                sheet.line(x + 1, at, width - 2, row, style._replace(colour=BRAND, bold=True))
                continue
            mark = f" [{sources.index(row.source) + 1}]" if row.basis == "sourced" else ""
            sheet.line(x + 1, at, width - 18 - sheet.measure(row.value, style), row.label, style)
            sheet.line(x, at, width - 16, row.value, style, "R")
            sheet.line(x, at, width, row.basis + mark, style._replace(colour=_BASIS_COLOURS[row.basis]), "R")
            sheet.stroke([(x, y + step), (x + width, y + step)], weight=0.12)
    y = top + depth * step + 2
    if hidden := sum(not isinstance(row, str) for row in rows[len(left) + depth :]):
        y = sheet.paragraph(MARGIN, y, sheet.width, f"Another {hidden} figures are in {_REST}.", SMALL)
    sheet.paragraph(MARGIN, y, sheet.width, notes, SMALL)


def _shown(brief: Brief) -> list[BriefOption]:
    """Those that bear most on the decision, and as many others as fit, evenly spread."""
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
