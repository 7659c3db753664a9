"""Timing a draft where no leg depends on the hour. The best departure then follows from the windows alone."""

import numpy as np

from routing.engine.model.hours import ROUNDING
from routing.engine.numerics.arrays import Records
from routing.engine.numerics.compiling import inner


@inner
def time_steadily(stops: Records, tour: np.void, shift: np.void, start: int, since: int, until: int) -> None:
    """The tour is as it was up to the stop `since`, and after the stop `until`."""
    stop, number, was_late = stops[since], np.uint32(since), tour["late"] > 0
    if since == start:
        stop["earliest_leave"], stop["latest_leave"] = tour["earliest"], tour["latest"]
    earliest, latest, busy, late = stop["earliest_leave"], stop["latest_leave"], stop["busy"], stop["late"]
    while number != start + 1:
        number, stop = stop["after"], stops[stop["after"]]
        begin = max(earliest + stop["leg"], stop["opens"])
        late += begin - stop["closes"] if begin > stop["closes"] + ROUNDING else 0.0
        # A stop that cannot be on time must at least get no later.
        latest = min(latest + stop["leg"], max(stop["closes"], begin)) + stop["service"]
        earliest, busy = begin + stop["service"], busy + stop["leg"] + stop["service"]
        stop["earliest_leave"], stop["latest_leave"], stop["busy"], stop["late"] = earliest, latest, busy, late
    tour["departure"], tour["busy"], tour["late"] = max(min(earliest, latest) - busy, tour["earliest"]), busy, late
    tour["minutes"] = busy + max(earliest - latest, 0.0)
    tour["excess"] = max(earliest - shift["end"], tour["minutes"] - shift["longest"])

    number, opens, closes, late_stops = np.uint32(start + 1 if was_late or late else until), -np.inf, np.inf, 0.0
    if number != start + 1:
        stop = stops[stops[number]["after"]]
        opens, closes = stop["earliest_ready"] - stop["leg"], stop["latest_ready"] - stop["leg"]
    while True:
        stop = stops[number]
        begin = stop["earliest_leave"] - stop["service"]
        late_stops += begin > stop["closes"] + ROUNDING
        opens = max(stop["opens"], opens - stop["service"])
        closes = min(max(stop["closes"], begin), closes - stop["service"])
        stop["earliest_ready"], stop["latest_ready"], stop["late_stops"] = opens, closes, late_stops
        if number == start:
            return
        number, opens, closes = stop["before"], opens - stop["leg"], closes - stop["leg"]
