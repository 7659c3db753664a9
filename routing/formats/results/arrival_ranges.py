"""How early or late each arrival of a tour may be, given how legs have turned out against their predictions."""

import numpy as np

from routing.engine.model.clock import clock_with_day
from routing.engine.numerics.arrays import Floats
from routing.formats.results.tour_json import StopJson, TourJson

Range = tuple[float, float]

COVERAGE_PERCENT = 80
_DAYS_DRAWN = 1000
# Legs of one day share a driver and the weather, so their errors do not all cancel. Assumed, not learned.
_SHARED = 0.2


def ranges_of(tour: TourJson, ratios: Floats) -> list[Range]:
    """For each stop, the arrival minutes that hold `COVERAGE_PERCENT` of drawn days, and the planned arrival.

    `ratios` are driven over predicted minutes, in order, at evenly spaced quantiles. Service takes as long as planned.
    """
    stops, random, tail = tour["stops"], np.random.default_rng(0), (100 - COVERAGE_PERCENT) / 2
    of_the_day = np.sqrt(_SHARED) * random.standard_normal(_DAYS_DRAWN)
    in_order = ratios[np.arange(_DAYS_DRAWN) * len(ratios) // _DAYS_DRAWN]
    leaves = np.full(_DAYS_DRAWN, stops[0]["departure_minutes"])
    ranges = [(stops[0]["arrival_minutes"],) * 2]
    for stop in stops[1:]:
        slowness = of_the_day + np.sqrt(1 - _SHARED) * random.standard_normal(_DAYS_DRAWN)
        arrives = leaves + (stop["leg"]["minutes"] if stop["leg"] else 0) * in_order[slowness.argsort().argsort()]
        planned, (early, late) = stop["arrival_minutes"], np.percentile(arrives, [tail, 100 - tail])
        ranges.append((min(float(early), planned), max(float(late), planned)))
        leaves = np.maximum(arrives, _waits_until(stop)) + stop["departure_minutes"] - planned - stop["wait_minutes"]
    return ranges


def add_ranges(tour: TourJson, ratios: Floats | None) -> TourJson:
    """Gives each stop after the first its `arrival_range`, if there are `ratios`."""
    if ratios is not None:
        for stop, span in zip(tour["stops"][1:], ranges_of(tour, ratios)[1:], strict=True):
            stop["arrival_range"] = span
    return tour


def range_text(span: Range | None) -> str:
    """`09:05–09:20`, or nothing if both ends are the same minute."""
    early, late = map(clock_with_day, span or (0, 0))
    return "" if early == late else f"{early}–{late}"


def _waits_until(stop: StopJson) -> float:
    """Arriving before this gains nothing."""
    ready, setup = stop["arrival_minutes"] + stop["wait_minutes"], stop.get("setup_minutes", 0.0)
    if stop["wait_minutes"] > 0:
        return ready
    openings = (opens - setup for opens in (stop["window_start"], stop.get("window2_start")) if opens is not None)
    return max((opens for opens in openings if opens <= ready), default=-np.inf)
