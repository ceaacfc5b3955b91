"""The recreate step of SISR for tours: put each site back on its cheapest days, or share its load among trips."""

import numpy as np

from solver.search.kernels.constants import NONE
from solver.search.kernels.jit import entry, inline, inner
from solver.search.kernels.rng import below
from solver.search.kernels.tours.state import NOW, TourState, save_tour, uniform, update_tour

#: One place in so many is overlooked.
_BLINK = 100


@inline
def _offer(state: TourState, cost: float, space: float, tour: int, place: int, new_trip: int) -> None:
    params = state.params[0]
    if params.options < len(state.options):
        option = state.options[params.options]
        option.cost, option.space = cost, space
        option.tour, option.place, option.new_trip = tour, place, new_trip
        params.options += 1


@inline
def _priced(state: TourState, tour: int, time: float, amount: float) -> float:
    """What it costs to add so much time and load to a tour, with lateness and without overload."""
    params, record = state.params[0], state.tours[NOW, tour]
    over = time + params.per_load * amount - record.slack
    return time + params.late_weight * (max(over, 0.0) - record.late)


@inline
def _own_trip_time(state: TourState, site: int, before: int, after: int) -> float:
    """The time from one place to another via the site and the best landfill."""
    least = np.inf
    for landfill in range(len(state.loads), len(state.service) - 1):
        time = state.times[site, landfill] + state.service[landfill] + state.times[landfill, after]
        least = min(least, time)
    return state.times[before, site] + state.service[site] + least


@entry
def list_options(state: TourState, site: int, day: int, amount: float) -> None:
    """Fill `state.options`: the best place in each trip of the day, a new trip in each tour, and a new tour."""
    params, times, sites, depot = state.params[0], state.times, len(state.loads), len(state.service) - 1
    capacity, seen_empty, blink = state.capacity[day], False, below(params, 2 * _BLINK)
    params.options = 0
    for tour in range(day * params.slots, day * params.slots + params.vehicles):
        stops, amounts = state.stops[NOW, tour], state.amounts[NOW, tour]
        length = state.tours[NOW, tour].length
        if not length:
            if not seen_empty:
                time = _own_trip_time(state, site, depot, depot)
                _offer(state, params.tour_cost + _priced(state, tour, time, amount), capacity, tour, 0, 1)
            seen_empty = True
            continue
        if length + 2 > len(stops) or (params.split and params.one_trip and amounts[length - 1] >= capacity):
            continue
        least, best, before = np.inf, 0, depot
        own, own_place = np.inf, length
        for at in range(length):
            after = stops[at]
            time = times[before, site] + times[site, after] - times[before, after] + state.service[site]
            time = 0.0 if after == site else time
            blink -= 1
            if blink < 0:
                blink = below(params, 2 * _BLINK)
            elif time < least:
                least, best = time, at
            if before >= sites and not params.one_trip:
                time = _own_trip_time(state, site, before, after) - times[before, after]
                own, own_place = (time, at) if time < own else (own, own_place)
            if after >= sites:
                cost = _priced(state, tour, min(least, 1e12), amount)
                _offer(state, cost, capacity - amounts[at], tour, best, 0)
                least, best = np.inf, at + 1
            before = after
        if not params.one_trip:
            time = _own_trip_time(state, site, before, depot) - times[before, depot]
            own, own_place = (time, length) if time < own else (own, own_place)
            _offer(state, _priced(state, tour, own, amount), capacity, tour, own_place, 1)


@entry
def insert_site(state: TourState, site: int, amount: float, option: np.record) -> None:
    tour, place = option.tour, option.place
    save_tour(state, tour)
    stops, amounts, record = state.stops[NOW, tour], state.amounts[NOW, tour], state.tours[NOW, tour]
    if not option.new_trip and stops[place] == site:
        amounts[place] += amount
    elif not option.new_trip and place and stops[place - 1] == site:
        amounts[place - 1] += amount
    else:
        step = 1 + option.new_trip
        for at in range(record.length - 1, place - 1, -1):
            stops[at + step], amounts[at + step] = stops[at], amounts[at]
        stops[place + step - 1] = len(state.loads)
        stops[place], amounts[place] = site, amount
        record.length += step
        state.visits[site, tour] += 1
    state.days[NOW, site] |= 1 << (tour // state.params[0].slots)
    update_tour(state, tour)


@inner
def _cheapest(state: TourState, amount: float, but: int) -> tuple[int, float]:
    """The option that takes the whole amount at the least cost, overloading included, except number `but`."""
    params, best, least = state.params[0], NONE, np.inf
    for number in range(params.options):
        option = state.options[number]
        cost = option.cost + params.overload_weight * max(amount - max(option.space, 0.0), 0.0)
        if cost < least and number != but:
            best, least = number, cost
    return best, least


@inner
def _insert_on_days(state: TourState, site: int) -> None:
    """Give the site the cheapest of its patterns of days that include the days that it still has."""
    params, has, load = state.params[0], state.days[NOW, site], state.loads[site]
    patterns, possible = state.patterns[state.first_pattern[site] : state.first_pattern[site + 1]], 0
    for pattern in patterns:
        possible |= pattern & ~has if pattern & has == has else 0
    for day in range(len(state.limit)):
        if possible >> day & 1:
            list_options(state, site, day, load)
            number, cost = _cheapest(state, load, NONE)
            state.choices[day] = state.options[number]
            state.choices[day].cost = cost
    best, least, noise = 0, np.inf, params.temperature if uniform(params) < 0.3 else 0.0
    for pattern in patterns:
        if pattern & has == has:
            cost = 3 * noise * uniform(params)
            for day in range(len(state.limit)):
                cost += state.choices[day].cost if (pattern & ~has) >> day & 1 else 0.0
            best, least = (pattern & ~has, cost) if cost < least else (best, least)
    if not params.skip_weight or least < params.skip_weight:
        for day in range(len(state.limit)):
            if best >> day & 1:
                insert_site(state, site, load, state.choices[day])


@inner
def _insert_in_parts(state: TourState, site: int, amount: float, greedy: bool) -> None:
    """A part goes to a trip that it fills if that, with the best place for the rest, is cheaper than the whole."""
    params = state.params[0]
    while amount > 0:
        list_options(state, site, 0, min(amount, state.capacity[0]))
        best, least = _cheapest(state, amount, NONE)
        part = amount
        for number in range(params.options):
            option = state.options[number]
            if 0 < option.space < amount and option.cost < least:
                if greedy or amount - option.space > state.capacity[0]:
                    cost = option.cost * amount / option.space
                else:
                    cost = option.cost + _cheapest(state, amount - option.space, number)[1]
                if cost < least:
                    best, least, part = number, cost, option.space
        insert_site(state, site, part, state.options[best])
        amount -= part


@entry
def recreate(state: TourState) -> None:
    """Put back all of `state.waiting`."""
    params, depot = state.params[0], len(state.service) - 1
    waiting, order, greedy = state.waiting[: params.waiting], below(params, 11), uniform(params) < 0.3
    for count in range(len(waiting)):
        other = below(params, count + 1)
        waiting[count], waiting[other] = waiting[other], waiting[count]
    for count in range(len(waiting)):
        # At random, the heaviest, the farthest or the nearest comes first.
        first, most = count, -np.inf
        for at in range(count, len(waiting) if order >= 4 else count):
            way = state.times[depot, waiting[at]]
            key = state.loads[waiting[at]] if order < 8 else way if order < 10 else -way
            first, most = (at, key) if key > most else (first, most)
        site, waiting[first] = waiting[first], waiting[count]
        if params.split:
            _insert_in_parts(state, site, state.owed[site], greedy)
        else:
            _insert_on_days(state, site)
        state.owed[site] = -1
    params.waiting = 0
