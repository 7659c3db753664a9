"""Moves between two vans: exchanging the rest of their tours, and giving a tour to a van of another size."""

import numpy as np

from routing.engine.fleet.day import BARRED, FleetDay
from routing.engine.fleet.links import move, spare_van, start_of, take, touch
from routing.engine.fleet.prices import cost_of, overload_price
from routing.engine.fleet.reschedule import refresh_all
from routing.engine.fleet.state import ABOARD, MOST_AFTER, OUT, FleetState, Weights
from routing.engine.model.hours import ROUNDING
from routing.engine.numerics.compiling import inlined, inner, typed
from routing.engine.numerics.random_numbers import below, uniform

# Chances: that a tail goes to a spare van, that a whole tour does, and that a larger van then draws in other tours.
_TAIL_TO_A_SPARE_VAN, _TOUR_TO_A_SPARE_VAN, _DRAWING_IN = 0.2, 0.7, 0.7
# Those tours may hold so much more than it has room for, as some of their customers will find a place elsewhere.
_OVERFILLED = 1.2


@inner
def _exchange_tails(day: FleetDay, state: FleetState, one: int, other: int) -> None:
    """Swap all that follows two stops of different vans. Customers whom their new van may not serve are removed."""
    stops, first = state.draft.stops, day.curves.size
    moved = middle = first
    for cut in (one, other):
        middle = moved
        touch(state, stops[cut]["van"])
        while stops[cut]["after"] != start_of(day, stops[cut]["van"]) + 1:
            state.removed[moved], moved = stops[cut]["after"], moved + 1
            move(day, state, state.removed[moved - 1], OUT)
    for k in range(moved - 1, first - 1, -1):
        stop, cut = state.removed[k], one if k >= middle else other
        van = day.vans[stops[cut]["van"]]
        if stop >= day.curves.size:
            if van["reload"] >= 0:
                move(day, state, stop, cut)
        elif day.suits[stop, van["kind"]] == BARRED:
            take(state, stop)
        else:
            move(day, state, stop, cut)


@inlined
def exchange_tails(day: FleetDay, state: FleetState, cut: int, other: int) -> None:
    """At two cuts that the ruin made, or with a spare van. `other` is `OUT` if it made only one."""
    stops, generator = state.draft.stops, state.generator
    if uniform(generator) < _TAIL_TO_A_SPARE_VAN:
        van = spare_van(day, state, below(generator, len(state.spare)))
        if van == OUT:
            return
        other, state.draft.tours[van]["departure"] = start_of(day, van), stops[cut]["leave"]
        touch(state, van)
    if other != OUT and stops[other]["van"] != OUT and stops[other]["van"] != stops[cut]["van"]:
        _exchange_tails(day, state, cut, other)


@inlined
def _excess_load(day: FleetDay, state: FleetState, van: int, other: int) -> float:
    """What another van could not take of this one's first trip."""
    start, excess = start_of(day, van), 0.0
    for kind in range(day.goods.shape[2]):
        most = state.draft.loads[start, MOST_AFTER if day.intricate else ABOARD, kind]
        excess += max(most - day.capacities[other, kind], 0.0)
    return excess


@inlined
def _room_in(day: FleetDay, state: FleetState, van: int) -> float:
    """In usual orders."""
    room = np.inf
    for kind in range(day.goods.shape[2]):
        room = min(room, day.capacities[van, kind] - state.draft.loads[start_of(day, van), ABOARD, kind])
    return room


@inner
def _shed(day: FleetDay, state: FleetState, van: int, everyone: bool) -> None:
    """Remove customers from one end of the tour, until it is empty or its load fits."""
    stops, tour, start = state.draft.stops, state.draft.tours[van], start_of(day, van)
    from_start = uniform(state.generator) < 0.5
    while tour["count"] and (everyone or (tour["overload"] > 0 and not day.intricate)):
        stop = typed(stops[start]["after"] if from_start else stops[start + 1]["before"])
        move(day, state, stop, OUT)
        if stop < day.curves.size:
            take(state, stop)


@inlined
def change_van(day: FleetDay, state: FleetState, van: int, centre: int) -> None:
    """Give the tour to a van of another kind. A smaller one sheds customers, and a larger one draws in whole tours."""
    stops, tours, generator = state.draft.stops, state.draft.tours, state.generator
    kind = below(generator, len(state.spare))
    other = spare_van(day, state, kind) if uniform(generator) < _TOUR_TO_A_SPARE_VAN else OUT
    if other == OUT:
        other = stops[state.customers[below(generator, state.tally[0]["customers"])]]["van"]
    if other == OUT or day.vans[other]["kind"] == day.vans[van]["kind"]:
        return
    other, room = typed(other), _room_in(day, state, van)
    if not tours[other]["count"]:
        tours[other]["departure"] = tours[van]["departure"]
    _exchange_tails(day, state, start_of(day, van), start_of(day, other))
    for each in (van, other):
        _shed(day, state, each, np.bool_(False))
    gained = (_room_in(day, state, other) - room) * _OVERFILLED if room < np.inf else 0.0
    for rank in range(day.neighbours.shape[1] if uniform(generator) < _DRAWING_IN else 0):
        small = typed(stops[day.neighbours[centre, rank]]["van"])
        if small != OUT and small != other and day.goods.shape[2]:
            load = state.draft.loads[start_of(day, small), ABOARD, 0]
            if load > gained:
                break
            gained -= load
            _shed(day, state, small, np.bool_(True))


@inner
def refit(day: FleetDay, state: FleetState, weights: Weights, van: int) -> None:
    """Move the tour to the spare van of its family on which it costs least."""
    stops, tour, own = state.draft.stops, state.draft.tours[van], day.vans[van]
    least, best = cost_of(tour, own) + overload_price(weights, tour["overload"]) - ROUNDING, OUT
    for kind in range(len(state.spare)):
        other = day.kinds[kind]
        price = cost_of(tour, day.vans[other]) + overload_price(weights, _excess_load(day, state, van, other))
        if price < least and day.vans[other]["family"] == own["family"]:
            stop = typed(stops[start_of(day, van)]["after"])
            while stop < day.curves.size and day.suits[stop, kind] != BARRED:
                stop = stops[stop]["after"]
            other = spare_van(day, state, kind) if stop == start_of(day, van) + 1 else OUT
            if other != OUT:
                least, best = price, other
    if best != OUT:
        state.draft.tours[best]["departure"] = tour["departure"]
        _exchange_tails(day, state, start_of(day, van), start_of(day, best))
        for each in (van, best):
            refresh_all(day, state, each)
