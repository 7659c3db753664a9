"""A tour as a ring of linked stops, each knowing its times and what a delay there would cost."""

import numpy as np

from routing.engine.numerics.arrays import Records
from routing.engine.numerics.compiling import inlined, inner
from routing.engine.search.day import TourDay, drive

# One link for each place. The depot's `departure` is the start, and its other times are the return's.
LINK = np.dtype(
    [
        ("before", "i8"),
        ("after", "i8"),  # OUT while the stop is not in the ring
        ("departure", "f8"),
        ("onward", "f8"),  # arrival at the next stop
        ("rate", "f8"),  # of `onward` to `departure`
        ("arrival", "f8"),
        ("weight", "f8"),  # minutes on the return for each minute of delay here, waiting aside
        ("waits", "f8"),  # minutes of waiting from here on
        ("slack", "f8"),  # the delay that makes a punctual stop late
        ("late_stops", "f8"),  # those that a delay here would make later still
    ]
)
OUT = -1
# Delay that later waiting absorbs is not free: it uses up room that another customer may need.
_ABSORBED = 0.7


@inlined
def join(day: TourDay, chain: Records, origin: int, target: int) -> None:
    link = chain[origin]
    link["after"], chain[target]["before"] = target, origin
    link["onward"], link["rate"] = drive(day, origin, target, link["departure"])


@inner
def retime(day: TourDay, chain: Records, stop: int, reach: int) -> None:
    """Bring times up to date for `reach` stops after `stop`, and the costs of delay for as many on either side."""
    steps = 0
    departure = chain[stop]["departure"]
    while steps < reach:
        link = chain[stop]
        arrival, link["rate"] = drive(day, stop, link["after"], departure)
        link["onward"] = arrival
        stop = link["after"]
        chain[stop]["arrival"] = arrival
        steps += 1
        if stop == 0:
            break
        place = day.places[stop]
        departure = max(arrival, place["opens"]) + place["service"]
        chain[stop]["onward"] += departure - chain[stop]["departure"]
        chain[stop]["departure"] = departure

    weight, waits, slack, late_stops = 1.0, 0.0, np.inf, 0.0
    if stop != 0:
        link = chain[chain[stop]["after"]]
        weight, waits, slack, late_stops = link["weight"], link["waits"], link["slack"], link["late_stops"]
    for _ in range(steps + reach):
        link, place = chain[stop], day.places[stop]
        rate = max(link["rate"], 0.1) if stop != 0 else 1.0
        weight *= rate
        link["weight"] = weight
        if day.has_windows:
            wait = max(place["opens"] - link["arrival"], 0.0)
            spare = place["closes"] - link["arrival"] - wait
            waits += wait
            slack = wait + min(slack * (1 / rate), spare if spare >= 0 else np.inf)
            late_stops = 0.0 if wait > 0 else late_stops + (spare < 0)
            link["waits"], link["slack"], link["late_stops"] = waits, slack, late_stops
        stop = link["before"]
        if stop == 0:
            break


@inlined
def insertion_cost(day: TourDay, chain: Records, customer: int, origin: int, penalty: float, to_beat: float) -> float:
    """An estimate for serving `customer` straight after `origin`, with `penalty` for each minute late."""
    link, place = chain[origin], day.places[customer]
    begin = max(drive(day, origin, customer, link["departure"])[0], place["opens"])
    cost = penalty * max(begin - place["closes"], 0.0)
    if cost > to_beat:
        return cost
    delay = drive(day, customer, link["after"], begin + place["service"])[0] - link["onward"]
    following = chain[link["after"]]
    if day.has_windows:
        cost += penalty * (following["late_stops"] * delay + max(delay - following["slack"], 0.0))
        delay -= _ABSORBED * min(delay, following["waits"])
    return cost + following["weight"] * delay
