"""Read the formats made of tables: node-edge-arc and turn-penalty. Both count the cost of driving only."""

import re
from collections.abc import Iterator

from solver.bench.instance import Instance, InstanceTask, Link, Turn, last_listed
from solver.bench.parsing import Header, NumberedLine, plain_key

#: A row's label, without its number, says what it is; the columns follow.
_COLUMNS_BY_LABEL = {
    "N": ("demand", "service cost"),
    "E": ("from", "to", "cost", "demand", "service cost"),
    "A": ("from", "to", "cost", "demand", "service cost"),
    "NRE": ("from", "to", "cost"),
    "NRA": ("from", "to", "cost"),
}
_LABEL = re.compile(rf"({'|'.join(_COLUMNS_BY_LABEL)})([0-9]+)")
_COLUMNS_BY_TITLE = {
    "NODES": ("node", "demand", "required", "x", "y"),
    "EDGES": ("from", "to", "demand", "required", "cost"),
    "ARCS": ("from", "to", "demand", "required", "cost"),
    "TURNS": ("from", "via", "to", "cost", "type"),
}
_UNUSED_COLUMNS = {"service cost", "x", "y", "type"}


def read_node_edge_arc(lines: list[NumberedLine], header: Header) -> Instance:
    links, tasks = [], []
    # Titles and the free text after the tables are passed over; the counts show if a row went with them.
    for line in lines:
        first, *words = line.text.split()
        if not (label := _LABEL.fullmatch(first.upper())):
            continue
        row = _read_row(line, words, _COLUMNS_BY_LABEL[label[1]])
        if label[1] == "N":
            tasks.append(InstanceTask.at_node(line.whole(label[2], "a node"), row["demand"], line.number))
            continue
        links.append(link := Link(row["from"], row["to"], label[1].endswith("E"), row["cost"]))
        if "demand" in row:
            tasks.append(InstanceTask(link, row["demand"], link.cost, line.number))
    return _assemble(header, links, tasks, None)


def read_turn_penalty(lines: list[NumberedLine], header: Header) -> Instance:
    links, tasks, turns = [], [], []
    for title, line, row in _titled_rows(lines):
        if title == "TURNS":
            turns.append((line, (row["from"], row["via"], row["to"]), row["cost"]))
            continue
        if row["required"] > 1:
            raise line.error(f"the required flag must be 0 or 1, not {row['required']}.")
        if title == "NODES":
            task = InstanceTask.at_node(row["node"], row["demand"], line.number)
        else:
            links.append(link := Link(row["from"], row["to"], title == "EDGES", row["cost"]))
            task = InstanceTask(link, row["demand"], link.cost, line.number)
        if row["required"]:
            tasks.append(task)
    instance = _assemble(header, links, tasks, {turn: cost for _, turn, cost in turns})
    header.expect(len(turns), "turns", "#Nb-Turns")
    for line, turn, _ in turns:
        for arc in turn[:2], turn[1:]:
            if arc not in instance.deadhead:
                raise line.error(f"this turn needs a link from {arc[0]} to {arc[1]}, and there is none.")
    return instance


def _titled_rows(lines: list[NumberedLine]) -> Iterator[tuple[str, NumberedLine, dict[str, int]]]:
    title = None
    for line in lines:
        if line.text[0].isdigit() and title:
            yield title, line, _read_row(line, line.text.split(), _COLUMNS_BY_TITLE[title])
        elif plain_key(line.text) in _COLUMNS_BY_TITLE and ":" not in line.text:
            title = plain_key(line.text)


def _read_row(line: NumberedLine, words: list[str], columns: tuple[str, ...]) -> dict[str, int]:
    if len(words) != len(columns):
        raise line.unexpected(f"the columns {', '.join(columns)}")
    pairs = zip(columns, words, strict=True)
    return {name: line.amount(word, f'"{name}"') for name, word in pairs if name not in _UNUSED_COLUMNS}


def _assemble(
    header: Header, links: list[Link], tasks: list[InstanceTask], turns: dict[Turn, int] | None
) -> Instance:
    required = [task.link for task in tasks if not task.is_node]
    header.expect(len(tasks) - len(required), "required nodes", "#Required N")
    header.expect(sum(link.two_way for link in required), "required edges", "#Required E")
    header.expect(sum(not link.two_way for link in required), "required arcs", "#Required A")
    header.expect(sum(link.two_way for link in links), "edges", "#Edges")
    header.expect(sum(not link.two_way for link in links), "arcs", "#Arcs")
    header.expect_nodes({node for link in links for node in (link.tail, link.head)}, "#Nodes")
    vehicles = header.whole("#Vehicles")
    return Instance(
        tuple(tasks),
        last_listed(links),
        header.whole("Depot Node", "Depot"),
        header.amount("Capacity"),
        most_vehicles=vehicles if vehicles >= 0 else None,
        turns=turns,
    )
