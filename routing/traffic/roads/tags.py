"""What OpenStreetMap's tags mean for a delivery van."""

import re
from collections.abc import Mapping
from functools import lru_cache
from math import isnan, nan
from typing import NamedTuple

from routing.traffic.roads.speeds import ROAD_CLASSES

Tags = Mapping[str, str]

CLOSED = 0.0
"""In place of a speed limit: this direction may not be driven."""

_CLASS_OF = (
    {name: name for name in ROAD_CLASSES}
    | {f"{name}_link": name for name in ROAD_CLASSES[:5]}
    | {"unclassified": "tertiary", "road": "residential", "living_street": "service"}
)
# These are for vans only where a tag says so.
_BY_PERMISSION = ("pedestrian", "track")
HIGHWAYS = (*_CLASS_OF, *_BY_PERMISSION)

_MOST_SPECIFIC_FIRST = ("goods", "motorcar", "motor_vehicle", "vehicle", "access")
_ACCESS = (
    dict.fromkeys(("yes", "designated", "permissive", "official", "discouraged"), "open")
    | dict.fromkeys(("destination", "delivery", "customers"), "local")
    | dict.fromkeys(("no", "private", "permit", "residents", "agricultural", "forestry", "military"), "closed")
    | dict.fromkeys(("emergency", "psv", "bus", "taxi"), "closed")
)
_LOCAL_SERVICES = {"driveway", "parking_aisle", "drive-through"}
_SOLID_BARRIERS = {
    *("bollard", "block", "chain", "cycle_barrier", "motorcycle_barrier", "jersey_barrier", "bus_trap", "planter"),
    *("sump_buster", "stile", "turnstile", "full-height_turnstile", "kissing_gate", "fence", "wall", "debris", "log"),
}
_MPH = 1.609344
_FASTEST = 130.0
_UNITS = {"": 1.0, "km/h": 1.0, "kmh": 1.0, "kph": 1.0, "mph": _MPH, "knots": 1.852}
_NAMED_LIMITS = {
    **{"none": _FASTEST, "walk": 7.0, "living_street": 10.0, "bicycle_road": 30.0},
    **{"urban": 50.0, "rural": 90.0, "trunk": 100.0, "motorway": 120.0},
    **{"nsl_single": 60 * _MPH, "nsl_dual": 70 * _MPH, "nsl_restricted": 30 * _MPH},
    **{"gb:urban": 30 * _MPH, "gb:rural": 60 * _MPH, "gb:motorway": 70 * _MPH},
    **dict.fromkeys(("ru:urban", "by:urban"), 60.0),
    **dict.fromkeys(("de:rural", "at:rural"), 100.0),
    **dict.fromkeys(("ch:rural", "dk:rural", "fi:rural", "fr:rural", "nl:rural", "no:rural"), 80.0),
    **dict.fromkeys((f"{country}:motorway" for country in ("at", "cz", "de", "dk", "fr", "it", "pl", "ro")), _FASTEST),
}


class Road(NamedTuple):
    road_class: int
    forward: float
    """The limit in km/h along the way's direction: NaN if the map has none, or `CLOSED`."""
    backward: float
    link: bool
    local: bool
    """Only for starting or ending a leg, not for driving through."""
    stoppable: bool


def road_of(tags: Tags) -> Road | None:
    """None for a way that a van cannot drive."""
    highway, oneway = tags.get("highway", ""), _oneway(tags)
    if highway not in HIGHWAYS or tags.get("area") == "yes" or oneway == "reversible":
        return None
    if highway in _BY_PERMISSION and _access(tags, _MOST_SPECIFIC_FIRST[:-1]) is None:
        return None
    usual = "closed" if tags.get("service") in ("emergency_access", "bus") else "open"
    along, against = (
        _access(tags, tuple(key + end for key in _MOST_SPECIFIC_FIRST for end in (f":{direction}", ""))) or usual
        for direction in ("forward", "backward")
    )
    forward = CLOSED if along == "closed" or oneway in ("-1", "reverse") else _limit(tags, "forward")
    backward = CLOSED if against == "closed" or oneway in ("yes", "true", "1") else _limit(tags, "backward")
    if forward == backward == CLOSED:
        return None
    road_class = _CLASS_OF.get(highway, "service")
    local = "local" in (along, against) or highway in _BY_PERMISSION or tags.get("service") in _LOCAL_SERVICES
    fast = road_class == "motorway" or highway == "trunk_link" or tags.get("motorroad") == "yes"
    stoppable = not fast and tags.get("tunnel") != "yes"
    return Road(ROAD_CLASSES.index(road_class), forward, backward, highway.endswith("_link"), local, stoppable)


def blocks(tags: Tags) -> bool:
    """Whether a barrier node stops a van."""
    if access := _access(tags, _MOST_SPECIFIC_FIRST):
        return access == "closed"
    return tags.get("barrier") in _SOLID_BARRIERS and tags.get("bollard") != "rising"


def _access(tags: Tags, keys: tuple[str, ...]) -> str | None:
    for key in keys:
        if key in tags:
            meanings = {_ACCESS.get(value.strip()) for value in tags[key].split(";")}
            for meaning in ("open", "local", "closed"):
                if meaning in meanings:
                    return meaning
    return None


def _oneway(tags: Tags) -> str:
    for key in ("oneway:motorcar", "oneway:motor_vehicle", "oneway"):
        if key in tags:
            return tags[key]
    implied = tags.get("highway") in ("motorway", "motorway_link") or tags.get("junction") in ("roundabout", "circular")
    return "yes" if implied else "no"


def _limit(tags: Tags, direction: str) -> float:
    for key in (f"maxspeed:{direction}", "maxspeed", "maxspeed:type", "zone:maxspeed", "source:maxspeed"):
        if key in tags and not isnan(kmh := limit_kmh(tags[key])):
            return kmh
    return nan


@lru_cache(maxsize=1024)
def limit_kmh(text: str) -> float:
    """Of a `maxspeed` value: the lowest if it lists several, NaN if it names none."""
    limits = [kmh for part in re.split("[;|]", text.lower()) if (kmh := _one_limit(part.strip())) >= 1]
    return min(*limits, _FASTEST) if limits else nan


def _one_limit(text: str) -> float:
    text = text.replace("uk:", "gb:")
    if (plain := re.fullmatch(r"(\d+(?:\.\d+)?) *(\D*)", text)) and plain[2] in _UNITS:
        return float(plain[1]) * _UNITS[plain[2]]
    if zone := re.fullmatch(r"([a-z]{2})(?:-\w+)?:(?:zone:?)?(\d+)", text):
        return float(zone[2]) * (_MPH if zone[1] in ("gb", "us") else 1)
    return _NAMED_LIMITS.get(text, _NAMED_LIMITS.get(text.rpartition(":")[2], nan))
