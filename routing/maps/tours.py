from collections.abc import Mapping
from itertools import pairwise
from typing import Any, NamedTuple

from routing.charts import palette
from routing.engine.clock import clock_with_day
from routing.formats.tour_json import StopJson, TourJson
from routing.maps.frame import LatLon, render_map
from routing.models import Traffic


class Congestion(NamedTuple):
    below: float
    """A leg's time over its quickest time of the day."""
    label: str
    colour: str


# From cool to warm to dark, so that the order shows without telling red from green.
CONGESTION = (
    Congestion(1.15, "Under 15%", "#3f9fb0"),
    Congestion(1.4, "15 to 40%", "#e3a820"),
    Congestion(1.8, "40 to 80%", "#d55e00"),
    Congestion(float("inf"), "Over 80%", "#7a1238"),
)


def congestion_of(ratio: float) -> Congestion:
    return next(level for level in CONGESTION if ratio < level.below)


def tour_map(tour: TourJson, traffic: Traffic) -> str:
    """Numbered stops, and legs coloured by congestion. Nothing if no stop has coordinates."""
    drawing = tour_drawing(tour)
    if not drawing["stops"]:
        return ""
    extent = [stop["at"] for stop in drawing["stops"]] + [at for leg in drawing["legs"] for at in leg["points"]]
    return render_map("Map of the tour", {"tour": drawing}, extent, traffic)


def tour_drawing(tour: TourJson) -> dict[str, Any]:
    stops = tour["stops"]
    return {
        "stops": [_stop(number, stop) for number, stop in enumerate(stops[:-1]) if stop["lat"] is not None],
        "legs": [
            {"points": points, "colour": congestion_of(leg["congestion"]).colour, "estimated": leg["estimated"]}
            for origin, target in pairwise(stops)
            if (leg := target["leg"]) and (points := _way(origin, target))
        ],
    }


def tours_map(tours: Mapping[int, TourJson], traffic: Traffic | None) -> str:
    """Each tour as a layer, in the palette's style for its key. Nothing if no stop has coordinates."""
    places = {
        (stop["id"], stop["lat"], stop["lon"]): {"at": [stop["lat"], stop["lon"]], "label": stop_label(stop)}
        | {"depot": number == 0}
        for tour in tours.values()
        for number, stop in enumerate(tour["stops"][:-1])
        if stop["lat"] is not None
    }
    if not places:
        return ""
    layers = [
        {
            "key": key,
            "colour": palette.colour(key),
            "dashes": palette.dashes(key),
            "legs": [points for origin, target in pairwise(tour["stops"]) if (points := _way(origin, target))],
        }
        for key, tour in tours.items()
    ]
    extent: list[Any] = [place["at"] for place in places.values()]
    return render_map("Map of the tours", {"layers": layers, "places": list(places.values())}, extent, traffic)


def stop_label(stop: StopJson) -> str:
    return stop["name"] or stop["address"] or stop["id"]


def _stop(number: int, stop: StopJson) -> dict[str, Any]:
    late = stop["late_minutes"] > 1e-6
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
