"""A list's day on the map: each van's stops as they now stand, and where it was last seen."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from routing.charts import palette
from routing.engine.model.clock import clock_with_day
from routing.engine.model.place import DEPOT, Place
from routing.formats.results.tour_json import LegJson, TourJson
from routing.maps.frame import render_map
from routing.maps.tours import congestion_of
from routing.models import Traffic
from routing.services.driving.handovers import is_handover_stop
from routing.services.driving.progress import Progress, Today

Ends = tuple[float | None, float | None, float | None, float | None]


def day_drawing(today: Today, vans: Sequence[str], tours: Iterable[TourJson], moved: Collection[str]) -> dict[str, Any]:
    """A leg follows the streets if one of these `tours` has it. Any other is a dotted straight line."""
    known = {
        (a["lat"], a["lon"], b["lat"], b["lon"]): b["leg"]
        for tour in tours
        for a, b in pairwise(tour["stops"])
        if b["leg"]
    }
    day, stops, legs, seen = today.day, {}, [], []
    for van in today.vans:
        number = vans.index(van.van.id)
        own = {"van": number, "colour": palette.colour(number)} if len(vans) > 1 else {}
        start, end = day.ends_of(van.van)
        for place, letter in ((end, "E"), (start, "S")):
            if place:
                stops[place.id] = _pin(place) | {"letter": "D" if place.id == DEPOT else letter}
        stops |= {pin["id"]: pin | own | {"moved": pin["id"] in moved} for pin in _visits(van)}
        legs += [leg | own for leg in _legs(van, start, None if van.van.id in day.out else end, known)]
        if (tick := van.last_seen) and not van.finished and tick.place().located:
            time = clock_with_day(tick.minutes) if tick.timed else "Last tick"
            label = f"{van.van.id} · {time}" if own else time
            seen.append(_pin(tick.place()) | {"label": label, "colour": palette.colour(number)})
    stops |= {place.id: _pin(place) | {"unserved": True} for place, _ in today.unserved}
    stops.setdefault(DEPOT, _pin(day.places[DEPOT]) | {"letter": "D"})
    return {"stops": [stop for stop in stops.values() if stop["at"][0] is not None], "legs": legs, "seen": seen}


def day_map(drawing: dict[str, Any], traffic: Traffic) -> str:
    """Nothing if no stop has coordinates."""
    extent = [stop["at"] for stop in drawing["stops"]]
    return render_map("Map of the day", {"tour": drawing | {"selects": True}}, extent, traffic) if extent else ""


def _pin(place: Place) -> dict[str, Any]:
    return {"id": place.id, "at": [place.lat, place.lon], "label": place.label}


def _visits(van: Progress) -> Iterator[dict[str, Any]]:
    for number, visit in enumerate((visit for visit in van.visits if not visit.retried), 1):
        state = "handover" if is_handover_stop(visit.place.id) and not visit.outcome else visit.state
        yield _pin(visit.place) | {"number": number, "state": state, "late": bool(visit.late) and not visit.outcome}


def _legs(van: Progress, start: Place, end: Place | None, known: Mapping[Ends, LegJson]) -> Iterator[dict[str, Any]]:
    way = [(start, True), *((visit.place, visit.state != "open") for visit in van.visits)]
    if end:
        way.append((end, van.finished))
    for (a, _), (b, behind) in pairwise(each for each in way if each[0].located):
        leg = known.get((a.lat, a.lon, b.lat, b.lon))
        yield {
            "points": leg["points"] if leg and len(leg["points"]) > 1 else [(a.lat, a.lon), (b.lat, b.lon)],
            "colour": congestion_of(leg["congestion"] if leg else 1.0).colour,
            "estimated": leg is None,
            "behind": behind,
        }
