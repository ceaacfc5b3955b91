"""Cut a shift's legs where the truck stops for a container.

A plan lists a container after the whole pass along its street. A driver needs the way to it, the stop, and the
way on.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from solver.files.directions.legs import Ending, Leg
from solver.files.directions.roundabouts import RoundaboutPassage
from solver.files.directions.turn_back_wording import NO_TURNING_PLACE
from solver.model.geometry import metres_between, turn_degrees
from solver.model.plan import Step
from solver.model.streets import Arc, LatLon

#: A shorter way than this needs no row of its own.
_WORTH_A_ROW_M = 3


def set_containers_aside(steps: Sequence[Step]) -> tuple[list[Step], dict[int, list[Step]]]:
    """Split a shift into its other steps and, by an index among those, the container stops along that street.

    A break that comes before a container is taken there.
    """
    others: list[Step] = []
    stops: dict[int, list[Step]] = {}
    for step in steps:
        if step.stand is None:
            others.append(step)
            continue
        pause = [others.pop()] if others[-1].kind == "break" else []
        stops.setdefault(len(others) - 1, []).extend([*pause, step])
    return others, stops


def cut_at_containers(legs: Sequence[Leg], stops: Mapping[int, Sequence[Step]]) -> list[Leg]:
    """Put the stops that `set_containers_aside` took out into the legs that were made of the other steps."""
    cut, first = list[Leg](), 0
    for leg in legs:
        its_stops = {index: stops[first + index] for index in range(len(leg.steps)) if first + index in stops}
        cut += _cut_leg(leg, its_stops) if its_stops else [leg]
        first += len(leg.steps)
    return cut


def part_of(points: Sequence[LatLon], start: float, end: float) -> list[LatLon]:
    """The part of a line between two shares of its length."""
    if (start, end) == (0, 1):
        return list(points)
    reached = [*accumulate((metres_between(*pair) for pair in pairwise(points)), initial=0.0)]

    def point_at(metres: float) -> LatLon:
        for (one, other), (before, after) in zip(pairwise(points), pairwise(reached), strict=True):
            if before <= metres < after:
                part = (metres - before) / (after - before)
                return one[0] + part * (other[0] - one[0]), one[1] + part * turn_degrees(one[1], other[1])
        return points[-1]

    start_m, end_m = start * reached[-1], end * reached[-1]
    inner = (point for point, metres in zip(points, reached, strict=True) if start_m < metres < end_m)
    return [point_at(start_m), *inner, point_at(end_m)]


def _cut_leg(leg: Leg, stops: Mapping[int, Sequence[Step]]) -> list[Leg]:
    """The leg in pieces, with its stops between them. `stops` are by an index among the leg's steps."""
    passage = RoundaboutPassage(way_out=leg.passage.way_out) if leg.passage else None
    carry_on = "Keep reversing" if leg.is_reversing else "Carry on"
    pieces, piece = list[Leg](), replace(leg, steps=[], arcs=[])
    for index, (step, arc) in enumerate(zip(leg.steps, leg.arcs, strict=True)):
        done, turn_s = 0.0, step.turn_s
        for share, stop in _stops_with_shares(step, stops.get(index, ())):
            if share > done or piece.steps or not pieces:
                _extend(piece, step, arc, (done, share), turn_s)
                pieces.append(piece)
                piece, done, turn_s = Leg("straight", passage, instruction=carry_on), share, 0
            pieces.append(Leg(steps=[stop], is_reversing=leg.is_reversing))
        if done < 1:
            _extend(piece, step, arc, (done, 1), turn_s)
    if piece.steps:
        pieces.append(piece)
    *earlier, last = (one for one in pieces if one.arcs)
    for one in earlier:
        one.ending = Ending(NO_TURNING_PLACE if leg.leads_to_a_reverse and one is earlier[0] else "")
    last.ending = leg.ending
    return pieces


def _stops_with_shares(step: Step, stops: Sequence[Step]) -> Iterator[tuple[float, Step]]:
    """Each stop with the share of the street that is then behind the truck. Those close together share a halt."""
    done_m = 0.0
    for index, stop in enumerate(stops):
        stand = next(one.stand for one in stops[index:] if one.stand)
        metres = stand.along_m if step.forward else step.metres - stand.along_m
        if step.metres - metres < _WORTH_A_ROW_M:
            done_m = step.metres
        elif metres - done_m >= _WORTH_A_ROW_M:
            done_m = metres
        yield (done_m / step.metres if step.metres else 1), stop


def _extend(leg: Leg, step: Step, arc: Arc, shares: tuple[float, float], turn_s: int) -> None:
    """Add to the leg the part of a step that lies between two shares of its street."""
    (start, end), moving_s = shares, step.seconds - step.turn_s
    part = replace(
        step,
        seconds=round(end * moving_s) - round(start * moving_s) + turn_s,
        turn_s=turn_s,
        metres=(end - start) * step.metres,
        kg=(end - start) * step.kg,
        stops=(end - start) * step.stops,
    )
    leg.start, leg.end = leg.start if leg.steps else start, end
    leg.steps.append(part)
    leg.arcs.append(arc)
