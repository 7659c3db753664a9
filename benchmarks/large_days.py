"""Days of any size in modelled traffic, for sizes that the reference data lacks."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks.growth import demo_day
from routing.engine.model.geometry import to_coordinates
from routing.engine.model.place import DEPOT, Place
from routing.engine.model.problem import Problem
from routing.engine.search import quick_tour
from routing.traffic.demo import CITIES
from routing.traffic.estimate import Area, EstimateSettings, EstimateSource

_CENTRE = np.array([50.0, 8.0])
_CENTRE_KMH = (28, 28, 28, 28, 28, 28, 22, 14, 11, 15, 18, 18, 17, 17, 17, 15, 12, 10, 13, 18, 22, 25, 28, 28)
_WINDOW_MINUTES = 180


def town_day(customers: int, seed: int) -> Problem:
    """Addresses spread evenly over 10 by 10 km, a minute at each, on the estimate's speeds with a slower centre."""
    metres = np.random.default_rng(seed).uniform(-5000, 5000, (customers + 1, 2))
    places = [
        Place(f"c{k}" if k else DEPOT, lat=lat, lon=lon, service_minutes=1.0 if k else 0.0)
        for k, (lat, lon) in enumerate(to_coordinates(metres, _CENTRE).tolist())
    ]
    centre = Area("Centre", float(_CENTRE[0]), float(_CENTRE[1]), radius_km=2.5, kmh=_CENTRE_KMH)
    return Problem(places, EstimateSource(EstimateSettings(areas=(centre,))).travel(places).times, 7 * 60.0)


def town_day_with_windows(customers: int, seed: int) -> Problem:
    """Every fifth customer has a three-hour window, drawn so that some tour keeps them all."""
    day, random = town_day(customers, seed), np.random.default_rng(seed)
    tour, places = quick_tour(day), list(day.places)
    for stop, arrival in zip(tour.order, tour.arrival[1:-1], strict=True):
        if stop % 5 == 0:
            opens = float(arrival - random.uniform(0, _WINDOW_MINUTES))
            places[stop] = replace(places[stop], window_start=opens, window_end=opens + _WINDOW_MINUTES)
    return Problem(places, day.times, day.start)


KINDS: dict[str, Callable[[int, int], Problem]] = {
    **{city: partial(demo_day, city) for city in CITIES},
    "town": town_day,
    "windows": town_day_with_windows,
}
"""Each takes the number of customers and a seed."""
