"""Translate each row of a street file into the tags that OpenStreetMap would give its road."""

from collections import Counter
from itertools import compress

from solver.model.errors import InputError
from solver.model.streets import ROAD_KINDS
from solver.model.validation import suggest
from solver.readers.cells import NOTHING, YES_NO, choice_key
from solver.readers.columns import header_key
from solver.readers.questions import ask
from solver.readers.units import by_word
from solver.streets.osm.access import HGV_T
from solver.streets.street_file.columns import LIMITS, SPEED_LIMIT, StreetSheet

_DIRECTIONS = {
    "both": "Two-way",
    "forward": "One-way, in the direction that the line was drawn",
    "backward": "One-way, against that direction",
    "closed": "Closed both ways",
}
_DIRECTION_WORDS = by_word(
    ("both", "both b twoway 2way tw bidirectional bothways double doble"),
    ("forward", "forward ft tow with along oneway 1way positive"),
    ("backward", "backward tf against reverse negative -1"),
    ("closed", "closed"),
) | {word: "forward" if is_yes else "both" for word, is_yes in YES_NO.items() if word != "x"}
NO_STREET = "none"
_KIND_WORDS = {header_key(kind): kind for kind in ROAD_KINDS} | by_word(
    ("motorway", "freeway interstate expressway autobahn autopista"),
    ("motorway_link", "ramp sliproad"),
    ("primary", "arterial majorarterial principalarterial highway aroad"),
    ("secondary", "minorarterial broad"),
    ("tertiary", "collector majorcollector minorcollector"),
    ("residential", "local localroad localstreet street"),
    ("service", "serviceroad"),
    (NO_STREET, "footway footpath path pedestrian cycleway steps bridleway trail sidewalk walkway"),
    (NO_STREET, "track trackgrade1 trackgrade2 trackgrade3 trackgrade4 trackgrade5"),
    (NO_STREET, "driveway busway railway railroad ferry proposed construction paper"),
)
_ROUNDABOUT_WORDS = frozenset(
    {"roundabout", "circular", "trafficcircle", "rotary", "kreisverkehr", "rotonda"}
)
_LIMIT_FIELDS = dict(
    zip(("maxspeed", "maxweight", "maxwidth", "maxheight"), (SPEED_LIMIT, *LIMITS), strict=True)
)
_FLAG_TAGS = {"closed": {"access": "no"}, "bridge": {"bridge": "yes"}, "tunnel": {"tunnel": "yes"}}
#: A one-way column with more unknown values than this is some other column.
_MOST_MEANINGS = 12


def road_tags(sheet: StreetSheet) -> list[dict[str, str] | None]:
    """The tags for each row; None for one that is no road for motor vehicles."""
    rows = [{"name": name} for name in sheet.texts("name")]
    for tags, direction in zip(rows, _directions(sheet), strict=True):
        tags["oneway"] = {"forward": "yes", "backward": "-1"}.get(direction, "no")
        if direction == "closed":
            tags["access"] = "no"
    for tag, wanted in _LIMIT_FIELDS.items():
        for row, limit in enumerate(sheet.numbers(wanted)):
            if limit:
                rows[row][tag] = f"{limit:.4f}"
    for key, flag_tags in _FLAG_TAGS.items():
        for tags in compress(rows, _flags(sheet, key)):
            tags.update(flag_tags)
    if banned := list(compress(rows, _flags(sheet, "no_trucks"))):
        column, outcome = sheet.columns["no_trucks"], "Waste trucks are taken to be exempt."
        if sheet.settings.truck_bans == "apply":
            outcome = f"Trucks over {HGV_T:g} t keep off them."
            for tags in banned:
                tags["hgv"] = "no"
        sheet.notes.append(f'The column "{column}" bans trucks on {len(banned):,} lines. {outcome}')
    with_kinds = zip(rows, _kinds(sheet), strict=True)
    return [None if kind == NO_STREET else tags | {"highway": kind} for tags, kind in with_kinds]


def roundabout_rows(sheet: StreetSheet) -> set[int]:
    """The rows that the column marks as parts of a roundabout, by that word or by a word for yes."""
    # In OpenStreetMap's column "junction", a yes means any junction.
    takes_yes = header_key(sheet.columns.get("roundabout", "")) != "junction"
    keys = enumerate(map(_key, sheet.texts("roundabout")))
    return {row for row, key in keys if key in _ROUNDABOUT_WORDS or (takes_yes and YES_NO.get(key))}


def _key(text: str) -> str:
    return "" if text.casefold() in NOTHING else choice_key(text)


def _flags(sheet: StreetSheet, field_key: str) -> list[bool]:
    """Anything but a blank or a word for no counts as yes, so that an unknown code errs on the safe side."""
    return [YES_NO.get(key, bool(key)) for key in map(_key, sheet.texts(field_key))]


def _directions(sheet: StreetSheet) -> list[str]:
    """Each row's key in _DIRECTIONS, or "" if it is blank. Asks what an unknown or ambiguous value means."""
    table, column, texts = sheet.table, sheet.columns.get("one_way"), sheet.texts("one_way")
    if not column:
        sheet.notes.append("No column tells which streets are one-way, so all are taken to be two-way.")
        return ["both"] * len(table)
    written = {_key(text): text for text in texts if _key(text)}
    meanings = {key: _DIRECTION_WORDS[key] for key in written if key in _DIRECTION_WORDS}
    # Beside B, the letters F and T are "from" and "to". Beside FT, an N is "no travel". Beside 2, a 1 may be either.
    if "b" in written:
        meanings |= {"f": "forward", "t": "backward"}
    for ambiguous, alongside in (("n", {"ft", "tf", "b"}), ("1", {"2"})):
        if alongside & written.keys():
            meanings.pop(ambiguous, None)
    given = {_key(value): meaning for value, meaning in sheet.settings.one_way}
    if len(unclear := [key for key in written if key not in meanings or key in given]) > _MOST_MEANINGS:
        raise InputError(
            f'{table.name}, column "{column}" has {len(written):,} different values, so it does not say which '
            "streets are one-way. Choose another column, or none."
        )
    for key in unclear:
        question = f'{table.where(texts.index(written[key]), column)}: what does "{written[key]:.40}" mean?'
        name = f"one_way={written[key]}"
        meanings[key] = ask({name: given.get(key, "")}, name, question, _DIRECTIONS)
    found = [meanings.get(_key(text), "") for text in texts]
    counts = Counter(found)
    blank = f" The {counts['']:,} with no value are taken to be two-way." if counts[""] else ""
    sheet.notes.append(
        f'By the column "{column}", {counts["forward"]:,} lines are one-way as drawn and {counts["backward"]:,} '
        f"against it.{blank}"
    )
    return found


def _kinds(sheet: StreetSheet) -> list[str]:
    meanings = dict(_KIND_WORDS)
    for value, kind in sheet.settings.kind:
        if kind not in (*ROAD_KINDS, NO_STREET):
            raise InputError(
                f'kind: "{kind}" is no kind of road. {suggest(kind, [*sorted(ROAD_KINDS), NO_STREET])}'
            )
        meanings[_key(value)] = kind
    texts = sheet.texts("kind")
    if unknown := sorted({text for text in texts if _key(text) and _key(text) not in meanings}):
        listed = ", ".join(f'"{text:.30}"' for text in unknown[:6]) + ("..." if len(unknown) > 6 else "")
        sheet.notes.append(
            f"These kinds of road are not known, and are taken for residential streets: {listed}."
        )
    fallbacks = ["secondary" if major else "residential" for major in _flags(sheet, "major")]
    kinds = [meanings.get(_key(text), fallback) for text, fallback in zip(texts, fallbacks, strict=True)]
    if paths := kinds.count(NO_STREET):
        sheet.notes.append(f"Left out as paths or other ways that are no streets: {paths:,} lines.")
    return kinds
