from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from routing.charts import palette
from routing.engine.model.clock import clock_with_day
from routing.engine.model.place import DEPOT
from routing.engine.route.rank import LATE_TOLERANCE
from routing.formats.results.tour_json import StopJson, TourJson, ordered_stops
from routing.maps.frame import LatLon, render_map
from routing.models import Run, Traffic


class CongestionLevel(NamedTuple):
    below: float
    """A leg's time over its quickest time of the day."""
    label: str
    colour: str


# From cool to warm to dark, so that the order shows without telling red from green.
CONGESTION = (
    CongestionLevel(1.15, "Under 15%", "#3f9fb0"),
    CongestionLevel(1.4, "15 to 40%", "#e3a820"),
    CongestionLevel(1.8, "40 to 80%", "#d55e00"),
    CongestionLevel(float("inf"), "Over 80%", "#7a1238"),
)


def congestion_of(ratio: float) -> CongestionLevel:
    return next(level for level in CONGESTION if ratio < level.below)


def plan_map(run: Run) -> str:
    """A solved run: its one tour coloured by congestion, or a colour for each van. Nothing without coordinates."""
    if not run.is_fleet:
        return tour_map(run.tours[0], run.scenario.traffic)
    numbers = {van["id"]: number for number, van in enumerate(run.scenario.vehicles)}
    parts = [van_drawing(tour, numbers[tour["vehicle"]], run.scenario.traffic) for tour in run.tours]
    stops = [stop for part in parts for stop in part["stops"]]
    stops += unserved_drawing(run, [each["id"] for each in run.unserved])
    drawing = {"stops": stops, "legs": [leg for part in parts for leg in part["legs"]]}
    return _drawn("Map of the plan", drawing, run.scenario.traffic)


def tour_map(tour: TourJson, traffic: Traffic) -> str:
    """Numbered stops, and legs coloured by congestion. Nothing if no stop has coordinates."""
    return _drawn("Map of the tour", tour_drawing(tour), traffic)


def tour_drawing(tour: TourJson) -> dict[str, Any]:
    stops = tour["stops"]
    marked = [
        _terminal(stops[0], last=False),
        *(_stop(number, stop) for number, stop in enumerate(ordered_stops(tour), 1) if not stop.get("reload")),
    ]
    if not tour.get("ends_open") and stops[-1]["id"] != stops[0]["id"]:
        marked.append(
            _terminal(stops[-1], last=True) | {"note": f"Arrive {clock_with_day(stops[-1]['arrival_minutes'])}"}
        )
    return {
        "stops": [stop for stop in marked if stop["at"][0] is not None],
        "legs": [
            {"points": points, "colour": congestion_of(leg["congestion"]).colour, "estimated": leg["estimated"]}
            for origin, target in pairwise(stops)
            if (leg := target["leg"]) and (points := _way(origin, target))
        ],
    }


def van_drawing(tour: TourJson, number: int, traffic: Traffic) -> dict[str, Any]:
    """A tour in the colour of the van with this number. Vans share their depots, so those name no van or time."""
    drawing, own = tour_drawing(tour), {"van": number, "colour": palette.colour(number)}
    # Where every leg is estimated, dotting them says nothing new and makes the vans hard to follow.
    solid = {"estimated": False} if traffic.kind == Traffic.Kind.ESTIMATE else {}
    return {
        "stops": [
            stop | own | {"note": f"{tour['vehicle']} · {stop['note']}"} if stop["number"] else stop | {"note": ""}
            for stop in drawing["stops"]
        ],
        "legs": [leg | own | solid for leg in drawing["legs"]],
    }


def unserved_drawing(run: Run, ids: Collection[str]) -> list[dict[str, Any]]:
    wanted = set(ids)
    return [
        {"id": place.id, "at": [place.lat, place.lon], "label": place.label, "note": "On no van", "unserved": True}
        for place in (run.places() if wanted else ())
        if place.id in wanted and place.located
    ]


def plans_map(plans: Mapping[int, Sequence[TourJson]], traffic: Traffic | None) -> str:
    """Each plan as a layer, in the palette's style for its key. Nothing if no stop has coordinates."""
    places = {
        (stop["id"], *stop["at"]): {"at": stop["at"], "label": stop["label"], "depot": stop["id"] == DEPOT}
        for tours in plans.values()
        for tour in tours
        for stop in tour_drawing(tour)["stops"]
    }
    if not places:
        return ""
    layers = [
        {
            "key": key,
            "colour": palette.colour(key),
            "dashes": palette.dashes(key),
            "legs": [points for tour in tours for leg in pairwise(tour["stops"]) if (points := _way(*leg))],
        }
        for key, tours in plans.items()
    ]
    extent: list[Any] = [place["at"] for place in places.values()]
    return render_map("Map of the tours", {"layers": layers, "places": list(places.values())}, extent, traffic)


def stop_label(stop: StopJson) -> str:
    return stop["name"] or stop["address"] or stop["id"]


def terminal_letter(stop: StopJson, last: bool) -> str:
    """D for the depot, and S or E for any other place where a tour starts or ends."""
    return "D" if stop["id"] == DEPOT else "E" if last else "S"


def _drawn(label: str, drawing: dict[str, Any], traffic: Traffic) -> str:
    extent = [stop["at"] for stop in drawing["stops"]] + [at for leg in drawing["legs"] for at in leg["points"]]
    return render_map(label, {"tour": drawing}, extent, traffic) if drawing["stops"] else ""


def _terminal(stop: StopJson, last: bool) -> dict[str, Any]:
    return _stop(0, stop) | {"letter": terminal_letter(stop, last)}


def _stop(number: int, stop: StopJson) -> dict[str, Any]:
    late = stop["late_minutes"] > LATE_TOLERANCE
    times = f"Leave {clock_with_day(stop['departure_minutes'])}"
    if number:
        times = f"Arrive {clock_with_day(stop['arrival_minutes'])}{' (late)' if late else ''} · {times}"
    return {
        "number": number,
        "id": stop["id"],
        "at": [stop["lat"], stop["lon"]],
        "label": stop_label(stop),
        "note": times,
        "late": late,
    }


def _way(origin: StopJson, target: StopJson) -> list[LatLon]:
    if target["leg"] and len(target["leg"]["points"]) > 1:
        return list(target["leg"]["points"])
    ends = [(end["lat"], end["lon"]) for end in (origin, target) if end["lat"] is not None and end["lon"] is not None]
    return list(ends) if len(ends) == 2 else []
