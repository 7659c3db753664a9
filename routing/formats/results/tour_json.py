"""A result as plain JSON: what the command line prints, a run stores, and pages and exports read."""

from collections.abc import Sequence
from typing import Any, NotRequired, TypedDict

from routing.engine.model.clock import clock_with_seconds
from routing.engine.model.problem import Problem
from routing.engine.numerics.arrays import Bools
from routing.engine.result import Result
from routing.engine.route.margin import margin_of
from routing.engine.route.plan import Plan
from routing.engine.route.timing import Tour
from routing.engine.route.trips import on_board
from routing.formats.fields.details import details_of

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


class BreakJson(TypedDict):
    begin_minutes: float
    minutes: float


class LoadJson(TypedDict):
    kind: str
    most: float
    """On board at any moment."""
    capacity: float | None


class UnservedJson(TypedDict):
    id: str
    reason: str


class StopJson(TypedDict):
    """A key that is not required is there only where it says something, and never in runs stored by 0.1.0."""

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
    window2_start: NotRequired[float | None]
    window2_end: NotRequired[float | None]
    setup_minutes: NotRequired[float]
    """Spent here, on arrival."""
    loads: NotRequired[list[tuple[str, float]]]
    pickups: NotRequired[list[tuple[str, float]]]
    """(kind, amount)."""
    details: NotRequired[dict[str, str | float]]
    """Its plain fields, such as skills and priority."""
    driver_break: NotRequired[BreakJson]
    """Before or after the service."""
    tight: NotRequired[bool]
    """See `routing.engine.route.margin`."""
    arrival_range: NotRequired[tuple[float, float]]
    """Early and late, in minutes, where the travel times have learned from driven legs."""


class TourJson(TypedDict):
    minutes: float
    late_minutes: float
    metres: float | None
    stops: list[StopJson]
    margin_percent: NotRequired[int]
    """How much slower the driving can go before a window is missed."""
    vehicle: NotRequired[str]
    vehicle_details: NotRequired[dict[str, str | float]]
    ends_open: NotRequired[bool]
    """The last stop is a customer."""
    load: NotRequired[list[LoadJson]]
    order_lower_bound: NotRequired[float]
    order_optimal: NotRequired[bool]
    """See `routing.engine.result.Proof`."""


def customer_stops(tour: TourJson) -> list[StopJson]:
    return tour["stops"][1:] if tour.get("ends_open") else tour["stops"][1:-1]


def tour_json(problem: Problem, tour: Tour, estimated: Bools | None = None, ways: Sequence[Way] = ()) -> TourJson:
    """`ways` has one entry for each leg, or none."""
    stops: list[StopJson] = []
    margin = margin_of(problem, tour)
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
                "extra": list(place.notes.items()),
                "leg": _leg(problem, tour, k, estimated, ways[k - 1] if ways else ([], None)) if k else None,
            }
        )
        _add_particulars(stops[-1], problem, tour, k)
        if margin.tight[k]:
            stops[-1]["tight"] = True
    distances = [metres for _, metres in ways if metres is not None]
    described: TourJson = {
        "minutes": tour.minutes,
        "late_minutes": tour.late_minutes,
        "metres": sum(distances) if ways and len(distances) == len(ways) else None,
        "stops": stops,
    }
    if margin.percent is not None:
        described["margin_percent"] = margin.percent
    if van := tour.vehicle:
        described["vehicle"], described["ends_open"] = van.id, tour.ends_open
        if details := details_of(van):
            described["vehicle_details"] = details
        described["load"] = [
            {"kind": kind, "most": float(carried.max()), "capacity": van.capacities.get(kind)}
            for kind, carried in on_board(problem, tour).items()
        ]
    return described


def unserved_json(plan: Plan) -> list[UnservedJson]:
    return [{"id": each.id, "reason": each.reason} for each in plan.unserved]


def with_proofs(tours: Sequence[TourJson], result: Result) -> list[TourJson]:
    """The tours of a fleet, each with what is proven about its order."""
    return [
        {**tour, "order_lower_bound": proof.lower_bound, "order_optimal": proof.optimal}
        if (proof := result.proofs.get(tour.get("vehicle", "")))
        else tour
        for tour in tours
    ]


def result_json(result: Result, tours: list[TourJson]) -> dict[str, Any]:
    return {
        "method": result.method,
        "minutes": result.plan.minutes,
        "late_minutes": result.plan.late_minutes,
        "lower_bound": result.lower_bound,
        "optimal": bool(result.optimal),
        "seconds": result.seconds,
        "tours": with_proofs(tours, result),
        "unserved": unserved_json(result.plan),
        "improvements": result.improvements,
        "details": result.details,
        "warnings": result.warnings,
    }


def _add_particulars(stop: StopJson, problem: Problem, tour: Tour, k: int) -> None:
    place = problem.places[tour.stops[k]]
    if place.window2_start is not None or place.window2_end is not None:
        stop["window2_start"], stop["window2_end"] = place.window2_start, place.window2_end
    if k and (setup := problem.setup_after(tour.stops[k - 1], tour.stops[k])):
        stop["setup_minutes"] = setup
    if 0 < k <= len(tour.order) and place.loads:
        stop["loads"] = list(place.loads.items())
    if 0 < k <= len(tour.order) and place.pickups:
        stop["pickups"] = list(place.pickups.items())
    if details := details_of(place):
        stop["details"] = details
    if tour.taken_break and tour.taken_break.position == k:
        stop["driver_break"] = {"begin_minutes": tour.taken_break.begin, "minutes": tour.taken_break.minutes}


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
