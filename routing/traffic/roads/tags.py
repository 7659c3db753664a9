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

VAN = ("goods", "motorcar", "motor_vehicle", "vehicle")
"""The kinds of vehicle that a van is, the most specific first."""
_MOST_SPECIFIC_FIRST = (*VAN, "access")
_ONEWAY_KEYS = (*(f"oneway:{vehicle}" for vehicle in VAN), "oneway")
_ACCESS_KEYS = {
    direction: tuple(key + end for key in _MOST_SPECIFIC_FIRST for end in (f":{direction}", ""))
    for direction in ("forward", "backward")
}
_LIMIT_KEYS = {
    direction: (
        *(f"maxspeed:{vehicle}{end}" for vehicle in VAN for end in (f":{direction}", "")),
        *(f"maxspeed:{direction}", "maxspeed", "maxspeed:type", "zone:maxspeed", "source:maxspeed"),
    )
    for direction in ("forward", "backward")
}
_ACCESS = (
    dict.fromkeys(("yes", "designated", "permissive", "official", "discouraged"), "open")
    | dict.fromkeys(("destination", "delivery", "customers"), "local")
    | dict.fromkeys(("no", "private", "permit", "residents", "agricultural", "forestry", "military"), "closed")
    | dict.fromkeys(("emergency", "psv", "bus", "taxi"), "closed")
)
_LOCAL_SERVICES = {"driveway", "parking_aisle", "drive-through"}
# Any other barrier is taken to be solid.
_PASSABLE_BARRIERS = {
    *("gate", "lift_gate", "swing_gate", "sliding_gate", "sliding_beam", "bump_gate", "hampshire_gate", "sally_port"),
    *("toll_booth", "border_control", "checkpoint", "entrance", "arch", "height_restrictor", "cattle_grid", "spikes"),
    *("kerb", "coupure", "no", "none"),
}
_OFF_ROAD = {"horrible", "very_horrible", "impassable"}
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
    if _impassable(tags) or (highway in _BY_PERMISSION and _access(tags, VAN) is None):
        return None
    usual = "closed" if tags.get("service") in ("emergency_access", "bus") else "open"
    along, against = (_access(tags, keys) or usual for keys in _ACCESS_KEYS.values())
    forward = CLOSED if along == "closed" or oneway in ("-1", "reverse") else _limit(tags, "forward")
    backward = CLOSED if against == "closed" or oneway in ("yes", "true", "1") else _limit(tags, "backward")
    if forward == backward == CLOSED:
        return None
    road_class = _CLASS_OF.get(highway, "service")
    local = "local" in (along, against) or highway in _BY_PERMISSION or tags.get("service") in _LOCAL_SERVICES
    fast = road_class == "motorway" or highway == "trunk_link" or tags.get("motorroad") == "yes"
    stoppable = not fast and tags.get("tunnel") != "yes"
    return Road(ROAD_CLASSES.index(road_class), forward, backward, highway.endswith("_link"), local, stoppable)


def passage(tags: Tags) -> str:
    """Through a barrier node: `open`, `closed`, or `local` for reaching what lies behind it."""
    if tags.get("locked") == "yes" or _impassable(tags):
        return "closed"
    if access := _access(tags, _MOST_SPECIFIC_FIRST):
        return access
    # A crossing's kerbs are beside the road, even where they are mapped on it.
    if tags.get("barrier") == "kerb" and tags.get("kerb") == "raised" and tags.get("highway") != "crossing":
        return "closed"
    kinds = {kind.strip() for kind in tags.get("barrier", "no").split(";")}
    return "open" if kinds <= _PASSABLE_BARRIERS or tags.get("bollard") == "rising" else "closed"


def _impassable(tags: Tags) -> bool:
    return tags.get("smoothness") in _OFF_ROAD or tags.get("impassable") == "yes"


def _access(tags: Tags, keys: tuple[str, ...]) -> str | None:
    for key in keys:
        if key in tags:
            meanings = {_ACCESS.get(value.strip()) for value in tags[key].split(";")}
            for meaning in ("open", "local", "closed"):
                if meaning in meanings:
                    return meaning
    return None


def _oneway(tags: Tags) -> str:
    for key in _ONEWAY_KEYS:
        if key in tags:
            return tags[key]
    implied = tags.get("highway") in ("motorway", "motorway_link") or tags.get("junction") in ("roundabout", "circular")
    return "yes" if implied else "no"


def _limit(tags: Tags, direction: str) -> float:
    for key in _LIMIT_KEYS[direction]:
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
