"""Put the waiting sites back: each on its cheapest days, or with its load shared among the cheapest trips."""

import numpy as np

from solver.search.kernels.jit import inline, inner
from solver.search.kernels.tours.state import NOW, TourWork, below, refresh, touch, uniform

#: One place in so many is overlooked.
_BLINK = 100


@inline
def _offer(work: TourWork, cost: float, room: float, tour: int, place: int, new_trip: int) -> None:
    dials = work.dials[0]
    if dials.options < len(work.options):
        option = work.options[dials.options]
        option.cost, option.room, option.tour, option.place, option.new_trip = (
            cost,
            room,
            tour,
            place,
            new_trip,
        )
        dials.options += 1


@inline
def _priced(work: TourWork, tour: int, time: float, amount: float) -> float:
    dials, record = work.dials[0], work.tours[NOW, tour]
    over = time + dials.per_load * amount - record.slack
    return time + dials.late_weight * (max(over, 0.0) - record.late)


@inline
def _own_trip(work: TourWork, site: int, before: int, after: int) -> float:
    least = np.inf
    for landfill in range(len(work.loads), len(work.service) - 1):
        least = min(least, work.times[site, landfill] + work.service[landfill] + work.times[landfill, after])
    return work.times[before, site] + work.service[site] + least


@inner
def _list_options(work: TourWork, site: int, day: int, amount: float) -> None:
    """The best place in each trip of the day, a new trip in each tour, and a new tour."""
    dials, times, sites, depot = work.dials[0], work.times, len(work.loads), len(work.service) - 1
    capacity, seen_empty, blink = work.capacity[day], False, below(work, 2 * _BLINK)
    dials.options = 0
    for tour in range(day * dials.slots, day * dials.slots + dials.vehicles):
        length, stops, amounts = work.tours[NOW, tour].length, work.stops[NOW, tour], work.amounts[NOW, tour]
        if not length:
            if not seen_empty:
                time = _own_trip(work, site, depot, depot)
                _offer(work, dials.tour_cost + _priced(work, tour, time, amount), capacity, tour, 0, 1)
            seen_empty = True
            continue
        if length + 2 > len(stops) or (dials.split and dials.one_trip and amounts[length - 1] >= capacity):
            continue
        least, best, before = np.inf, 0, depot
        own, own_place = np.inf, length
        for at in range(length):
            after = stops[at]
            time = times[before, site] + times[site, after] - times[before, after] + work.service[site]
            time = 0.0 if after == site else time
            blink -= 1
            if blink < 0:
                blink = below(work, 2 * _BLINK)
            elif time < least:
                least, best = time, at
            if before >= sites and not dials.one_trip:
                time = _own_trip(work, site, before, after) - times[before, after]
                own, own_place = (time, at) if time < own else (own, own_place)
            if after >= sites:
                _offer(
                    work, _priced(work, tour, min(least, 1e12), amount), capacity - amounts[at], tour, best, 0
                )
                least, best = np.inf, at + 1
            before = after
        if not dials.one_trip:
            time = _own_trip(work, site, before, depot) - times[before, depot]
            own, own_place = (time, length) if time < own else (own, own_place)
            _offer(work, _priced(work, tour, own, amount), capacity, tour, own_place, 1)


@inner
def _put(work: TourWork, site: int, amount: float, option: np.record) -> None:
    tour, place = option.tour, option.place
    touch(work, tour)
    stops, amounts, record = work.stops[NOW, tour], work.amounts[NOW, tour], work.tours[NOW, tour]
    if not option.new_trip and stops[place] == site:
        amounts[place] += amount
    elif not option.new_trip and place and stops[place - 1] == site:
        amounts[place - 1] += amount
    else:
        step = 1 + option.new_trip
        for at in range(record.length - 1, place - 1, -1):
            stops[at + step], amounts[at + step] = stops[at], amounts[at]
        stops[place + step - 1] = len(work.loads)
        stops[place], amounts[place] = site, amount
        record.length += step
        work.holds[site, tour] += 1
    work.days[NOW, site] |= 1 << (tour // work.dials[0].slots)
    refresh(work, tour)


@inner
def _cheapest(work: TourWork, amount: float, but: int) -> tuple[int, float]:
    """The option that takes the whole amount at the least cost, overloading included."""
    dials, best, least = work.dials[0], -1, np.inf
    for number in range(dials.options):
        option = work.options[number]
        cost = option.cost + dials.overload_weight * max(amount - max(option.room, 0.0), 0.0)
        if cost < least and number != but:
            best, least = number, cost
    return best, least


@inner
def _on_its_days(work: TourWork, site: int) -> None:
    """Of the patterns that include the days that it still has."""
    dials, has, load = work.dials[0], work.days[NOW, site], work.loads[site]
    patterns, possible = work.patterns[work.first_pattern[site] : work.first_pattern[site + 1]], 0
    for pattern in patterns:
        possible |= pattern & ~has if pattern & has == has else 0
    for day in range(len(work.limit)):
        if possible >> day & 1:
            _list_options(work, site, day, load)
            number, cost = _cheapest(work, load, -1)
            work.choices[day] = work.options[number]
            work.choices[day].cost = cost
    best, least, noise = 0, np.inf, dials.temperature * (uniform(work) < 0.3)
    for pattern in patterns:
        if pattern & has == has:
            cost = 3 * noise * uniform(work)
            for day in range(len(work.limit)):
                cost += work.choices[day].cost if (pattern & ~has) >> day & 1 else 0.0
            best, least = (pattern & ~has, cost) if cost < least else (best, least)
    if not dials.absent_weight or least < dials.absent_weight:
        for day in range(len(work.limit)):
            if best >> day & 1:
                _put(work, site, load, work.choices[day])


@inner
def _in_parts(work: TourWork, site: int, amount: float, greedy: bool) -> None:
    """A part goes to a trip that it fills if that, with the best place for the rest, is cheaper than the whole."""
    dials = work.dials[0]
    while amount > 0:
        _list_options(work, site, 0, min(amount, work.capacity[0]))
        best, least = _cheapest(work, amount, -1)
        part = amount
        for number in range(dials.options):
            option = work.options[number]
            if 0 < option.room < amount and option.cost < least:
                if greedy or amount - option.room > work.capacity[0]:
                    cost = option.cost * amount / option.room
                else:
                    cost = option.cost + _cheapest(work, amount - option.room, number)[1]
                if cost < least:
                    best, least, part = number, cost, option.room
        _put(work, site, part, work.options[best])
        amount -= part


@inner
def recreate(work: TourWork) -> None:
    dials, depot = work.dials[0], len(work.service) - 1
    waiting, order, greedy = work.waiting[: dials.waiting], below(work, 11), uniform(work) < 0.3
    for count in range(len(waiting)):
        other = below(work, count + 1)
        waiting[count], waiting[other] = waiting[other], waiting[count]
    for count in range(len(waiting)):
        # At random, the heaviest, the farthest or the nearest comes first.
        first, most = count, -np.inf
        for at in range(count, len(waiting) if order >= 4 else count):
            way = work.times[depot, waiting[at]]
            key = work.loads[waiting[at]] if order < 8 else way if order < 10 else -way
            first, most = (at, key) if key > most else (first, most)
        site, waiting[first] = waiting[first], waiting[count]
        if dials.split:
            _in_parts(work, site, work.owed[site], greedy)
        else:
            _on_its_days(work, site)
        work.owed[site] = -1
    dials.waiting = 0
