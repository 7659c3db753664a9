"""A result as plain JSON: what the command line prints, a run stores, and pages and exports read."""

from collections.abc import Sequence
from typing import Any, TypedDict

from routing.engine.arrays import Bools
from routing.engine.clock import clock_with_seconds
from routing.engine.problem import Problem
from routing.engine.result import Result
from routing.engine.timing import Tour

Way = tuple[list[tuple[float, float]], float | None]
"""The (lat, lon) points and the metres of one leg."""


class LegJson(TypedDict):
    """The drive that ends at a stop."""

    minutes: float
    congestion: float
    """Its time over the pair's quickest time of the day: 1 is free flow."""
    estimated: bool
    metres: float | None
    points: list[tuple[float, float]]


class StopJson(TypedDict):
    id: str
    name: str
    address: str
    lat: float | None
    lon: float | None
    arrival: str
    departure: str
    arrival_minutes: float
    departure_minutes: float
    wait_minutes: float
    service_minutes: float
    late_minutes: float
    window_start: float | None
    window_end: float | None
    extra: list[tuple[str, str]]
    """(heading, text), as a list because PostgreSQL does not keep the order of keys."""
    leg: LegJson | None


class TourJson(TypedDict):
    minutes: float
    late_minutes: float
    metres: float | None
    stops: list[StopJson]


def tour_json(problem: Problem, tour: Tour, estimated: Bools | None = None, ways: Sequence[Way] = ()) -> TourJson:
    """`ways` has one entry for each leg, or none."""
    stops: list[StopJson] = []
    for k, index in enumerate(tour.stops):
        place = problem.places[index]
        arrival, departure = float(tour.arrival[k]), float(tour.departure[k])
        stops.append(
            {
                "id": place.id,
                "name": place.name,
                "address": place.address,
                "lat": place.lat,
                "lon": place.lon,
                "arrival": clock_with_seconds(arrival),
                "departure": clock_with_seconds(departure),
                "arrival_minutes": arrival,
                "departure_minutes": departure,
                "wait_minutes": float(tour.wait[k]),
                "service_minutes": place.service_minutes if k and problem.customers else 0.0,
                "late_minutes": float(tour.late[k]),
                "window_start": place.window_start,
                "window_end": place.window_end,
                "extra": list(place.extra.items()),
                "leg": _leg(problem, tour, k, estimated, ways[k - 1] if ways else ([], None)) if k else None,
            }
        )
    distances = [metres for _, metres in ways if metres is not None]
    return {
        "minutes": tour.minutes,
        "late_minutes": tour.late_minutes,
        "metres": sum(distances) if ways and len(distances) == len(ways) else None,
        "stops": stops,
    }


def result_json(result: Result, tours: list[TourJson]) -> dict[str, Any]:
    return {
        "method": result.method,
        "minutes": result.tour.minutes,
        "late_minutes": result.tour.late_minutes,
        "lower_bound": result.lower_bound,
        "optimal": bool(result.optimal),
        "seconds": result.seconds,
        "tours": tours,
        "improvements": result.improvements,
        "details": result.details,
        "warnings": result.warnings,
    }


def _leg(problem: Problem, tour: Tour, k: int, estimated: Bools | None, way: Way) -> LegJson:
    origin, target = tour.stops[k - 1], tour.stops[k]
    minutes = float(tour.arrival[k] - tour.departure[k - 1])
    quickest = float(min(problem.times.points(origin, target)[1], default=0.0))
    return {
        "minutes": minutes,
        "congestion": minutes / quickest if quickest > 0 else 1.0,
        "estimated": estimated is not None and bool(estimated[origin, target]),
        "points": [(round(float(lat), 6), round(float(lon), 6)) for lat, lon in way[0]],
        "metres": way[1],
    }
