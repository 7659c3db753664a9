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
from routing.engine.route.trips import on_board, trips_of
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


class TripJson(TypedDict):
    position: int
    """Among the tour's stops, of the start or the reload that it sets out from."""
    customers: list[str]
    loads: list[tuple[str, float]]
    """(kind, amount) to load. Goods that are collected on the way are not among them."""


class CollectionJson(TypedDict):
    id: str
    """Of the customer who gets the goods."""
    loads: list[tuple[str, float]]


class UnservedJson(TypedDict):
    id: str
    reason: str
    offer: NotRequired[dict[str, Any]]
    """A change that would get it served. See `routing.engine.route.unserved`."""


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
    collects: NotRequired[list[CollectionJson]]
    """Goods that are taken on board here for later stops."""
    reload: NotRequired[bool]
    """The van is back at its depot to load again, which is its service here. It is no customer."""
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
    kilometres: NotRequired[float | None]
    cost: NotRequired[float]
    """In money."""
    margin_percent: NotRequired[int]
    """How much slower the driving can go before a window is missed."""
    vehicle: NotRequired[str]
    vehicle_details: NotRequired[dict[str, str | float]]
    ends_open: NotRequired[bool]
    """The last stop is a customer."""
    load: NotRequired[list[LoadJson]]
    trips: NotRequired[list[TripJson]]
    why_no_break: NotRequired[str]
    """A sentence, for a van that has a break and takes none."""
    order_lower_bound: NotRequired[float]
    order_optimal: NotRequired[bool]
    """See `routing.engine.result.Proof`."""


def ordered_stops(tour: TourJson) -> list[StopJson]:
    """The customers and the reloads, as in `Tour.order`."""
    return tour["stops"][1:] if tour.get("ends_open") else tour["stops"][1:-1]


def customer_stops(tour: TourJson) -> list[StopJson]:
    return [stop for stop in ordered_stops(tour) if not stop.get("reload")]


def total_cost(tours: Sequence[TourJson]) -> float:
    return sum((tour.get("cost", 0.0) for tour in tours), 0.0)


def total_kilometres(tours: Sequence[TourJson]) -> float | None:
    """None unless every tour's are known."""
    known = [tour["metres"] for tour in tours if tour["metres"] is not None]
    return sum(known) / 1000 if len(known) == len(tours) else None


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
        if k in tour.reloads:
            _mark_reload(stops[-1], tour)
        if margin.tight[k]:
            stops[-1]["tight"] = True
    legs = [stop["leg"]["metres"] for stop in stops if stop["leg"]]
    metres = None if None in legs else sum(filter(None, legs), 0.0)
    described: TourJson = {
        "minutes": tour.minutes,
        "late_minutes": tour.late_minutes,
        "metres": metres,
        "kilometres": None if metres is None else metres / 1000,
        "cost": tour.cost,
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
        described["trips"] = [
            {
                "position": trip.position,
                "customers": [problem.places[stop].id for stop in trip.customers],
                "loads": list(trip.loads.items()),
            }
            for trip in trips_of(problem, tour)
        ]
        if tour.why_no_break:
            described["why_no_break"] = tour.why_no_break
    return described


def unserved_json(plan: Plan) -> list[UnservedJson]:
    return [
        {"id": each.id, "reason": each.reason, "offer": dict(each.offer)}
        if each.offer
        else {"id": each.id, "reason": each.reason}
        for each in plan.unserved
    ]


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
        "kilometres": total_kilometres(tours),
        "cost": result.plan.cost,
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
    is_customer = 0 < k <= len(tour.order) and k not in tour.reloads
    if is_customer and place.loads:
        stop["loads"] = list(place.loads.items())
    if is_customer and place.pickups:
        stop["pickups"] = list(place.pickups.items())
    index = int(tour.stops[k])
    if receivers := [problem.places[other] for other in problem.linked(index) if problem.sources.get(other) == index]:
        stop["collects"] = [{"id": each.id, "loads": list(each.loads.items())} for each in receivers]
    if details := details_of(place):
        stop["details"] = details
    if tour.taken_break and tour.taken_break.position == k:
        stop["driver_break"] = {"begin_minutes": tour.taken_break.begin, "minutes": tour.taken_break.minutes}


def _mark_reload(stop: StopJson, tour: Tour) -> None:
    """The depot's own windows and service time hold only at the end of a tour."""
    stop["reload"], stop["window_start"], stop["window_end"] = True, None, None
    stop["service_minutes"] = (tour.vehicle and tour.vehicle.reload_minutes) or 0.0
    stop.pop("window2_start", None)
    stop.pop("window2_end", None)


def _leg(problem: Problem, tour: Tour, k: int, estimated: Bools | None, way: Way) -> LegJson:
    origin, target = tour.stops[k - 1], tour.stops[k]
    minutes = float(tour.arrival[k] - tour.departure[k - 1])
    quickest = float(min(problem.times.points(origin, target)[1], default=0.0))
    # Costs and limits are worked out from the day's kilometres, so these are the ones to show.
    kilometres = problem.times.kilometres
    return {
        "minutes": minutes,
        "congestion": minutes / quickest if quickest > 0 else 1.0,
        "estimated": estimated is not None and bool(estimated[origin, target]),
        "points": [(round(float(lat), 6), round(float(lon), 6)) for lat, lon in way[0]],
        "metres": way[1] if kilometres is None else 1000 * float(kilometres[origin, target]),
    }
