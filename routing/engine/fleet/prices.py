"""What a tour costs, and what more stops would add to that.

The second keeps every other leg as long as it is now, so it is an estimate.
"""

from typing import NamedTuple

import numpy as np

from routing.engine.fleet.day import FleetDay
from routing.engine.fleet.retime import leg_minutes
from routing.engine.fleet.state import FleetState, Weights
from routing.engine.model.hours import ROUNDING, window_at
from routing.engine.numerics.compiling import inlined


@inlined
def cost_of(tour: np.void, van: np.void) -> float:
    """With the rates of any van."""
    moving = van["per_minute"] * tour["minutes"] + van["per_km"] * tour["km"]
    return van["fixed"] + moving + van["per_stranger"] * tour["strangers"] if tour["count"] else 0.0


@inlined
def length_of(day: FleetDay, tour: np.void) -> float:
    """As balancing sees it."""
    return tour["minutes"] + day.keep_minutes * tour["strangers"]


@inlined
def unfairness(state: FleetState, weights: Weights, length: float) -> float:
    return weights.unfairness * max(length - state.tally[0]["fair_minutes"], 0.0)


@inlined
def overload_price(weights: Weights, overload: float) -> float:
    return weights.overload * overload if overload > 0 else 0.0


@inlined
def added_price(day: FleetDay, state: FleetState, weights: Weights) -> float:
    """Of the draft's tours over the kept ones."""
    added = 0.0
    for k in range(state.tally[0]["touched"]):
        van = np.uint64(state.touched[k])
        new, old = state.draft.tours[van], state.kept.tours[van]
        added += cost_of(new, day.vans[van]) - cost_of(old, day.vans[van])
        added += weights.van * ((new["count"] > 0) - (old["count"] > 0))
        added += weights.lateness * (new["late"] - old["late"])
        added += overload_price(weights, new["overload"]) - overload_price(weights, old["overload"])
        if day.balance:
            added += unfairness(state, weights, length_of(day, new)) - unfairness(state, weights, length_of(day, old))
            added += weights.door * (new["doors"] - old["doors"])
    return added


class Detour(NamedTuple):
    """A van's way from a stop of its tour through new stops, as it leaves the last of them."""

    row: np.uint32
    now: float
    """Only for looking up the traffic."""
    earliest: float
    latest: float
    late: float
    minutes: float
    km: float
    """These three are what it adds to the tour so far."""


@inlined
def drive_to(day: FleetDay, state: FleetState, way: Detour, row: int) -> Detour:
    leg = leg_minutes(day, state, way.row, row, way.now) if day.corners else day.least_from[way.row, row]
    km = way.km + day.km_from[way.row, row] if day.has_km else 0.0
    return Detour(np.uint32(row), way.now + leg, way.earliest + leg, way.latest + leg, way.late, way.minutes + leg, km)


@inlined
def serve(way: Detour, opens: float, closes: float, service: float) -> Detour:
    begin = max(way.earliest, opens)
    latest, late = min(way.latest, max(closes, begin)) + service, way.late + max(begin - closes, 0.0)
    return Detour(way.row, max(way.now, opens) + service, begin + service, latest, late, way.minutes + service, way.km)


@inlined
def visit(day: FleetDay, state: FleetState, way: Detour, stop: np.void) -> Detour:
    """A customer who is on no tour."""
    way = drive_to(day, state, way, stop["row"])
    opens, closes = window_at(stop, way.earliest)
    return serve(way, opens, closes, stop["service"])


@inlined
def rejoin(day: FleetDay, state: FleetState, way: Detour, target: np.void) -> Detour:
    """On arrival at a stop of the tour, in place of the leg that leads there now."""
    row, now, earliest, latest, late, minutes, km = drive_to(day, state, way, target["row"])
    return Detour(row, now, earliest, latest, late, minutes - target["leg"], km - target["km"])


@inlined
def pass_through(state: FleetState, way: Detour, stop: np.void) -> Detour:
    """From arriving at a customer of the tour to leaving it. Lateness counts only where it grows."""
    stops = state.draft.stops
    spent = stop["busy"] - stops[stop["before"]]["busy"] - stop["leg"]
    opens, closes = window_at(stop, way.earliest)
    on = serve(way, opens, max(closes, stop["earliest_leave"] - spent), spent)
    return Detour(stop["row"], on.now, on.earliest, on.latest, on.late, way.minutes, way.km)


@inlined
def price_of(day: FleetDay, state: FleetState, weights: Weights, way: Detour, target: np.void) -> tuple[float, float]:
    """For a way that has rejoined its tour at `target`: the added price, and when the van would then best leave."""
    tour, van = state.draft.tours[target["van"]], day.vans[target["van"]]
    before = tour["minutes"] if tour["count"] else tour["busy"]
    minutes, late = before + way.minutes, 0.0
    departure = min(tour["departure"], van["end"] - tour["busy"] - way.minutes)
    if day.has_windows:
        late = way.late + max(way.earliest - target["latest_ready"], 0.0) * max(target["late_stops"], 1)
        ahead = state.draft.stops[target["before"]]["busy"] + target["leg"]
        if (late > ROUNDING and weights.punctual) or way.earliest + tour["busy"] - ahead > van["end"] + ROUNDING:
            return np.inf, departure
        first = max(way.earliest, target["earliest_ready"])
        last = min(way.latest, max(way.earliest, target["latest_ready"]))
        minutes = tour["busy"] + way.minutes + max(first - last, 0.0)
        departure = min(max(departure, first - ahead - way.minutes), last - ahead - way.minutes)
    if minutes > van["longest"] + ROUNDING or tour["km"] + way.km > van["max_km"]:
        return np.inf, departure
    price = van["per_minute"] * (minutes - before) + van["per_km"] * way.km + weights.lateness * late
    if day.balance:
        length = length_of(day, tour)
        price += unfairness(state, weights, length + minutes - tour["minutes"]) - unfairness(state, weights, length)
    return price, departure
