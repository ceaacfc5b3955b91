"""Read the formats that list links as `(u, v) cost c demand q`: classic, Danish, mixed and landfill."""

import re
from collections import Counter
from typing import NamedTuple

from solver.bench.instance import Instance, InstanceTask, Link, cheapest, last_listed
from solver.bench.parsing import Header, NumberedLine, plain_key


class _LinkList(NamedTuple):
    title: str
    count_key: str
    required: bool
    two_way: bool

    @property
    def description(self) -> str:
        return f"{'required' if self.required else 'other'} {'edges' if self.two_way else 'arcs'}"


_CLASSIC = (
    _LinkList("LISTA_ARISTAS_REQ", "ARISTAS_REQ", required=True, two_way=True),
    _LinkList("LISTA_ARISTAS_NOREQ", "ARISTAS_NOREQ", required=False, two_way=True),
)
_DANISH = (
    _LinkList("EDGE_REQ_LIST", "EDGES_REQ", required=True, two_way=True),
    _LinkList("EDGE_NOREQ_LIST", "EDGES_NOREQ", required=False, two_way=True),
)
_MIXED = (
    _LinkList("LIST_REQ_EDGES", "REQ_EDGES", required=True, two_way=True),
    _LinkList("LIST_NOREQ_EDGES", "NOREQ_EDGES", required=False, two_way=True),
    _LinkList("LIST_REQ_ARCS", "REQ_ARCS", required=True, two_way=False),
    _LinkList("LIST_NOREQ_ARCS", "NOREQ_ARCS", required=False, two_way=False),
)
_LINK = re.compile(r"\( ?([^ ,]+) ?, ?([^ )]+) ?\)(.*)")
_FIELDS = {"coste": "cost", "trav_cost": "cost", "trave_cost": "cost", "demanda": "demand"}


def read_classic(lines: list[NumberedLine], header: Header) -> Instance:
    """The classic format, whose keys are Spanish, and the Danish one, which has the same in English."""
    lists = _DANISH if header.find("EDGES_REQ") else _CLASSIC
    links, tasks = _read_lists(lines, header, lists, ("cost", "demand"))
    depot, capacity = header.whole("DEPOT", "DEPOSITO"), header.amount("CAPACITY", "CAPACIDAD")
    return Instance(tasks, last_listed(links), depot, capacity)


def read_mixed(lines: list[NumberedLine], header: Header) -> Instance:
    """The mixed format, and the landfill one, which adds dumping sites and a shift limit."""
    links, tasks = _read_lists(lines, header, _MIXED, ("serv_cost", "cost", "demand"))
    sites = header.find("DUMPING_SITES")
    return Instance(
        tasks,
        # Of these sets only Act-IF and Cen-IF have parallel links, and no published cost ties them to a rule.
        cheapest(links),
        header.whole("DEPOT"),
        header.amount("CAPACITY"),
        dumping_cost=header.amount("DUMPING_COST") if header.find("DUMPING_COST") else 0,
        dumping_sites=_read_sites(sites) if sites else (),
        shift_limit=header.amount("MAX_TRIP") if sites else None,
    )


def _read_sites(line: NumberedLine) -> tuple[int, ...]:
    words = line.text.replace(",", " ").split()
    if not words:
        raise line.error("DUMPING_SITES names no node.")
    return tuple(dict.fromkeys(line.whole(word, "a dumping site") for word in words))


def _read_lists(
    lines: list[NumberedLine], header: Header, lists: tuple[_LinkList, ...], task_fields: tuple[str, ...]
) -> tuple[list[Link], tuple[InstanceTask, ...]]:
    titles = {plain_key(each.title): each for each in lists}
    links, tasks = [], []
    counts: Counter[_LinkList] = Counter()
    current = None
    for line in lines:
        if not line.text.startswith("("):
            if (title := plain_key(line.text)) in titles or ":" in line.text:
                current = titles.get(title)
            elif current and line.text.strip("-") and not line.text.startswith("#"):
                raise line.unexpected("a link such as (1, 2)")
            continue
        if current is None:
            raise line.error(f"this link is under no title such as {lists[0].title}.")
        tail, head, values = _read_link(line, task_fields if current.required else ("cost",))
        links.append(link := Link(tail, head, current.two_way, values["cost"]))
        counts[current] += 1
        if current.required:
            service = values.get("serv_cost", link.cost)
            tasks.append(InstanceTask(link, values["demand"], service, line.number))
    for each in lists:
        header.expect(counts[each], each.description, each.count_key)
    header.expect_nodes({node for link in links for node in (link.tail, link.head)}, "NODES", "VERTICES")
    return links, tuple(tasks)


def _read_link(line: NumberedLine, fields: tuple[str, ...]) -> tuple[int, int, dict[str, int]]:
    match = _LINK.fullmatch(line.text)
    words = match[3].lower().split() if match else []
    names = [_FIELDS.get(word, word) for word in words[::2]]
    if not match or len(words) % 2 or sorted(names) != sorted(fields):
        raise line.unexpected(f"two nodes in brackets, then {' and '.join(fields)} with a number each")
    values = {name: line.amount(word, name) for name, word in zip(names, words[1::2], strict=True)}
    return line.whole(match[1], "a node"), line.whole(match[2], "a node"), values
