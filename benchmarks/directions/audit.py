"""Hold every line of a plan's directions against the map file, and look for turns that have no line."""

import cmath
import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from benchmarks.directions.exits import Exit, exit_taken
from benchmarks.directions.kerbs import kerb_faults
from benchmarks.directions.printed import PrintedLine, PrintedRun, hops, runs
from benchmarks.directions.roads import MapRoads, leftward, vector

#: A turn is judged over each of these lengths of road. Its words must fit at one of them at least.
SIGHTS_M = (8, 16)
#: What each instruction claims of a turn to the left, in degrees: the least, the most typical and the most.
_CLAIMS = {"Keep": (-55, 0, 55), "Bear": (30, 45, 95), "Turn": (30, 90, 145), "Sharp": (85, 150, 180)}
_STRAIGHT_DEGREES = 50
#: Another road misleads if it fits the words better by this much.
_BETTER_DEGREES = 10
_COMPASS = ("east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east")
_NO_NAME = re.compile(r"Unnamed .*|Slip road|Roundabout")
_TURNS_BACK = re.compile(
    r"Turn (round|in the|at the|where|or reverse)|Make a U-turn|Use the turning|Reverse "
)
#: A turning circle is mapped at its middle, which may be this far from the end of the road.
_CIRCLE_M = 15


@dataclass
class AuditReport:
    """How much the audit checked, and the faults that it found."""

    checked: Counter[str] = field(default_factory=Counter)  # by the kind of thing
    faults: list[str] = field(default_factory=list)

    def add(self, line: PrintedLine, fault: str) -> None:
        lon, lat = line.nodes[0]
        self.faults.append(f'{line.label} at {lat}, {lon}: "{line.go} | {line.street} | {line.do}": {fault}')


def audit(files: Mapping[str, bytes], roads: MapRoads, driving_side: str) -> AuditReport:
    """`files` holds directions.csv and routes.geojson."""
    report, lines = AuditReport(), list[PrintedLine]()
    for run in runs(files):
        _Walk(roads, run, driving_side, report).check()
        lines += run.lines.values()
    report.checked["instructions"] = len(lines)
    report.checked["kerbs"] = sum(line.do.endswith(("left", "right", "both")) for line in lines)
    for line, fault in kerb_faults(roads, lines, driving_side):
        report.add(line, fault)
    return report


class _Walk:
    """Follows one run, node by node."""

    def __init__(self, roads: MapRoads, run: PrintedRun, driving_side: str, report: AuditReport) -> None:
        self._roads, self._side, self._report = roads, driving_side, report
        self._route, self._lines = run

    def check(self) -> None:
        line, begun, passage = self._lines[0], 0, Exit(0, -1)
        for at in range(len(self._route) - 1):
            entered = exit_taken(self._roads, self._route, at, self._side)
            if entered:
                passage = entered
                self._report.checked["roundabouts"] += 1
            # Turnings are counted from the last instruction, or from the roundabout that it led through.
            begun = max(begun, passage.leaves_at) if passage.leaves_at <= at else begun
            if at in self._lines:
                line = self._lines[at]
                faults = [*self._instruction(line, at, begun, passage, entered), *self._names(line, passage)]
                begun = at
            elif entered:
                faults = ["it enters a roundabout unannounced"]
            elif at < passage.leaves_at or (at == passage.leaves_at and passage.number):
                faults = []
            else:
                faults = [*self._unannounced(at)]
            for fault in faults:
                self._report.add(line, fault)

    def _instruction(
        self, line: PrintedLine, at: int, begun: int, passage: Exit, entered: Exit | None
    ) -> Iterator[str]:
        go, route = line.go, self._route
        if go == "Keep reversing":
            yield from self._unannounced(at)
        elif go.startswith("Keep reversing, "):
            side = go.split()[-1]
            if all(any(self._turn(line, f"{kind} {side}", at)) for kind in _CLAIMS):
                yield f"it does not reverse to the {side}"
        elif entered or at < passage.leaves_at:
            said = re.fullmatch(r"Roundabout, (\d+)\w\w exit|Follow the roundabout", go)
            wanted = entered.number if entered else 0
            if not said or int(said[1] or 0) != wanted:
                yield f"it is exit {wanted}" if wanted else "it follows a roundabout"
        elif at == passage.leaves_at and passage.number:
            if go not in ("Take the exit", "From the exit"):
                yield "it leaves a roundabout"
        elif at == 0:
            if not (go.startswith("Head ") and self._heads(go.removeprefix("Head "), at)):
                yield "it does not set off that way"
        elif route[at - 1] == route[at + 1] or _TURNS_BACK.match(go):
            if not (route[at - 1] == route[at + 1] and _TURNS_BACK.match(go)):
                yield "the words and the route disagree about turning back"
            elif go.startswith("Turn in the") and not any(
                abs(vector(route[at], circle)) < _CIRCLE_M for circle in self._roads.turning_circles
            ):
                yield "no turning circle is mapped there"
        elif counted := re.fullmatch(r"Take the (\d)\w\w (left|right)", go):
            yield from self._turn(line, f"Turn {counted[2]}", at)
            if (passed := self._turnings(begun, at, counted[2])) + 1 != int(counted[1]):
                yield f"it passes {passed} turnings"
        else:
            yield from self._turn(line, go, at)

    def _turn(self, line: PrintedLine, go: str, at: int) -> Iterator[str]:
        own, others = self._angles(at), self._other_ways(at)
        if go == "Straight on":
            before, here, after = self._route[at - 1 : at + 2]
            names = {arm.name for arm in self._roads.streets_at(here)}
            if len(names) == 1 and not self._roads.streets_at(here, before, after):
                return  # one street's own bend
            least, typical, most = -_STRAIGHT_DEGREES, 0, _STRAIGHT_DEGREES
        elif said := re.fullmatch(rf"({'|'.join(_CLAIMS)}) (left|right)", go):
            least, typical, most = _CLAIMS[said[1]]
            if said[2] == "right":
                own, others = _mirrored(own), [(name, _mirrored(angles)) for name, angles in others]
        else:
            yield "these words do not fit here"
            return
        if not any(least <= angle <= most for angle in own):
            yield f"the turn is {self._angles(at)[0]:.0f} degrees to the left"
        elif go.startswith("Keep"):
            every = (angles for _, angles in self._other_ways(at, private_too=True))
            forks = [one if "left" in go else _mirrored(one) for one in every if min(map(abs, one)) < 90]
            if not any(theirs < ours for angles in forks for ours, theirs in zip(own, angles, strict=True)):
                yield "no road forks off on the other side"
        elif not _compass_in(line.hint):
            name = _name(line.street)
            if any(other == name and _fits_better(angles, own, typical) for other, angles in others):
                yield "another road of that name fits the words better"

    def _unannounced(self, at: int) -> Iterator[str]:
        """With no instruction, a driver takes the straightest road."""
        if self._route[at - 1] == self._route[at + 1]:
            yield "it turns back unannounced"
        elif others := self._other_ways(at):
            self._report.checked["junctions passed"] += 1
            own = self._angles(at)
            if min(map(abs, own)) > _STRAIGHT_DEGREES or any(_fits_better(one, own, 0) for _, one in others):
                lon, lat = self._route[at]
                yield f"it turns {own[0]:.0f} degrees to the left unannounced at {lat}, {lon}"

    def _names(self, line: PrintedLine, passage: Exit) -> Iterator[str]:
        roads = self._roads
        along = [hop for hop in hops(line) if not roads.is_ring(*hop)]
        if not along and passage.number and line.do == "Drive" and line.go.startswith("Roundabout"):
            along = [(self._route[passage.leaves_at], self._route[passage.leaves_at + 1])]
        name = _name(line.street)
        for hop in along or hops(line)[-1:]:
            if not (names := {arm.name for arm in roads.between(*hop)}) & {name, line.street}:
                yield f"the street is {names or 'not on the map'}"
                break
        *_, before, end = line.nodes
        if "to the dead end" in line.hint and roads.streets_at(end, before):
            yield "it does not reach a dead end"
        landmark = re.search(r"(?:^|, )to (?!the |where )(.+)", line.hint)
        if landmark and landmark[1] not in {arm.name for arm in roads.arms[end]}:
            yield f"it does not end at {landmark[1]}"
        if line.hint.startswith("leave by "):
            way_out = roads.between(*self._route[passage.leaves_at : passage.leaves_at + 2])
            if _name(line.hint.removeprefix("leave by ")) not in {arm.name for arm in way_out}:
                yield "it leaves by another street"
        if point := _compass_in(line.hint):
            at = next(at for at, one in self._lines.items() if one is line)
            if not self._heads(point, max(at, passage.leaves_at)):
                yield f"it does not head {point}"

    def _turnings(self, begun: int, at: int, side: str) -> int:
        """The nodes between two places of the route at which a road leads off to that side."""
        sign, count = 1 if side == "left" else -1, 0
        for before, here, after in (self._route[one - 1 : one + 2] for one in range(begun + 1, at)):
            arms = [arm for arm in self._roads.arms[here] if arm.outward or not arm.car_park]
            ahead = sign * leftward(before, here, after)
            count += any(sign * leftward(before, here, arm.to) > ahead for arm in arms if arm.to != before)
        return count

    def _heads(self, point: str, at: int) -> bool:
        if point not in _COMPASS:
            return False
        wanted = cmath.rect(1, -math.pi / 4 * _COMPASS.index(point))
        seen = (self._roads.direction(self._route[at], self._route[at + 1], metres) for metres in SIGHTS_M)
        return any(abs(math.degrees(cmath.phase(one * wanted))) <= 35 for one in seen)

    def _angles(self, at: int) -> list[float]:
        before, here, after = self._route[at - 1 : at + 2]
        return [self._roads.angle(before, here, after, metres) for metres in SIGHTS_M]

    def _other_ways(self, at: int, *, private_too: bool = False) -> list[tuple[str, list[float]]]:
        """The name and the angles of each other road that a driver could take there."""
        before, here, after = self._route[at - 1 : at + 2]
        return [
            (arm.name, [self._roads.angle(before, here, arm.to, metres) for metres in SIGHTS_M])
            for arm in self._roads.streets_at(here, before, after)
            if arm.outward and (arm.public or private_too)
        ]


def _name(printed: str) -> str:
    """As the map has it."""
    return "" if _NO_NAME.fullmatch(printed) else printed


def _mirrored(angles: list[float]) -> list[float]:
    return [-angle for angle in angles]


def _fits_better(other: list[float], own: list[float], typical: float) -> bool:
    pairs = zip(other, own, strict=True)
    return all(abs(theirs - typical) + _BETTER_DEGREES < abs(ours - typical) for theirs, ours in pairs)


def _compass_in(hint: str) -> str:
    return next((part for part in hint.split(", ") if part in _COMPASS), "")
