"""GPX and GeoJSON."""

import json
import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from routing.engine.errors import InputError
from routing.engine.model.clock import clock
from routing.engine.route.rules import amount
from routing.formats.fields.details import labelled
from routing.formats.fields.places import PLAIN_OF_PLACE
from routing.formats.results.tour_json import StopJson, TourJson, UnservedJson
from routing.formats.results.tour_words import collection_text, distance_and_cost

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def tours_gpx(tours: Sequence[TourJson], name: str, traffic: str, unserved: Sequence[UnservedJson] = ()) -> bytes:
    """Each tour as waypoints, as a route through its stops and as a track along the way driven."""
    _check_located(tours, "GPX")
    root = Element("gpx", version="1.1", creator="tdtsp", xmlns="http://www.topografix.com/GPX/1/1")
    notes = [f"Travel times: {traffic}", *(f"Unserved: {each['id']} ({each['reason']})" for each in unserved)]
    _describe(SubElement(root, "metadata"), name, "; ".join(notes))
    for tour in tours:
        comes_back = tour["stops"][-1]["id"] == tour["stops"][0]["id"]
        for position, stop in enumerate(tour["stops"][:-1] if comes_back else tour["stops"]):
            _gpx_stop(root, "wpt", position, stop, tour.get("vehicle", ""))
    for tour in tours:
        route = _describe(SubElement(root, "rte"), _title(name, tour), _totals(tour))
        for position, stop in enumerate(tour["stops"]):
            _gpx_stop(route, "rtept", position, stop)
    for tour in tours:
        track = _describe(SubElement(root, "trk"), _title(name, tour), _totals(tour))
        segment = SubElement(track, "trkseg")
        for here, there in pairwise(tour["stops"]):
            for lat, lon in _points(here, there):
                SubElement(segment, "trkpt", lat=f"{lat:.6f}", lon=f"{lon:.6f}")
    indent(root)
    return tostring(root, "utf-8", xml_declaration=True)


def tours_geojson(tours: Sequence[TourJson], name: str, traffic: str, unserved: Sequence[UnservedJson] = ()) -> bytes:
    """A point for each stop, a line for each leg, and a feature without a shape for each unserved customer."""
    _check_located(tours, "GeoJSON")
    features = []
    for number, tour in enumerate(tours, 1):
        whose: dict[str, Any] = {"tour": number} | ({"vehicle": tour["vehicle"]} if "vehicle" in tour else {})
        whose |= {f"vehicle_{name}": value for name, value in tour.get("vehicle_details", {}).items()}
        whose |= {f"tour_{name}": value for name, value in tour.items() if name in ("kilometres", "cost") and value}
        for position, stop in enumerate(tour["stops"]):
            about = {key: value for key, value in stop.items() if key not in ("lat", "lon", "leg", "extra")}
            about |= whose | {"stop": position, "extra": dict(stop["extra"])}
            features.append(_feature("Point", [stop["lon"], stop["lat"]], about))
        for here, there in pairwise(tour["stops"]):
            about = {key: value for key, value in (there["leg"] or {}).items() if key != "points"}
            about |= whose | {"from": here["id"], "to": there["id"], "departure": here["departure"]}
            features.append(_feature("LineString", [[lon, lat] for lat, lon in _points(here, there)], about))
    features += [{"type": "Feature", "geometry": None, "properties": {**each, "unserved": True}} for each in unserved]
    collection = {"type": "FeatureCollection", "name": name, "travel_times": traffic, "features": features}
    return json.dumps(collection, ensure_ascii=False).encode()


def _check_located(tours: Sequence[TourJson], kind: str) -> None:
    for tour in tours:
        for stop in tour["stops"]:
            if stop["lat"] is None or stop["lon"] is None:
                raise InputError(f"{kind} needs coordinates, and {stop['id']} has none. Use CSV or XLSX.")


def _points(here: StopJson, there: StopJson) -> list[Any]:
    points = there["leg"]["points"] if there["leg"] else []
    return points if len(points) > 1 else [(here["lat"], here["lon"]), (there["lat"], there["lon"])]


def _feature(shape: str, coordinates: list[Any], properties: dict[str, Any]) -> dict[str, Any]:
    return {"type": "Feature", "geometry": {"type": shape, "coordinates": coordinates}, "properties": properties}


def _title(name: str, tour: TourJson) -> str:
    return f"{name}: {tour['vehicle']}" if "vehicle" in tour else name


def _totals(tour: TourJson) -> str:
    return ", ".join([f"{tour['minutes']:.1f} min", *distance_and_cost([tour])])


def _gpx_stop(parent: Element, tag: str, position: int, stop: StopJson, vehicle: str = "") -> None:
    point = SubElement(parent, tag, lat=f"{stop['lat']:.6f}", lon=f"{stop['lon']:.6f}")
    notes = [*stop["extra"], *labelled(stop.get("details", {}), PLAIN_OF_PLACE).items()]
    facts = [f"Arrival {stop['arrival']}", stop["address"], *(f"{key}: {text}" for key, text in notes)]
    if stop["leg"] and stop["leg"]["metres"] is not None:
        facts.append(f"{stop['leg']['metres'] / 1000:.1f} km from the last stop")
    if tag == "wpt":
        facts += [f"Deliver {amount(value, kind)}" for kind, value in stop.get("loads", ())]
        facts += [f"Pick up {amount(value, kind)}" for kind, value in stop.get("pickups", ())]
        facts += [f"Collect {collection_text(each)}" for each in stop.get("collects", ())]
    if stop.get("reload"):
        facts.insert(0, "Reload")
    if rest := stop.get("driver_break"):
        facts.append(f"Break of {rest['minutes']:g} min at {clock(rest['begin_minutes'])}")
    _describe(point, f"{vehicle} {position}. {stop['name'] or stop['id']}".lstrip(), "; ".join(filter(None, facts)))


def _describe(element: Element, name: str, description: str) -> Element:
    SubElement(element, "name").text = _NOT_IN_XML.sub(" ", name)
    SubElement(element, "desc").text = _NOT_IN_XML.sub(" ", description)
    return element
