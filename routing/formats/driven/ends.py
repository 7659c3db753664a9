"""Where a leg starts or ends: a position, a known site, or both."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from routing.addresses.match import Point
from routing.engine.model.geometry import metres_between
from routing.engine.model.place import Place
from routing.formats.values.ids import id_at, loose
from routing.formats.values.text import unaccented

A_POINT = re.compile(r"(?:point ?)?[(\[]?-?\d{1,3}\.\d{2,20}[,; ] ?-?\d{1,3}\.\d{2,20}[)\]]?", re.ASCII | re.I)
_AT_A_SITE_METRES = 100


class End(NamedTuple):
    id: str
    point: Point | None


def places_of(ends: Sequence[End], known: Sequence[Place]) -> dict[End, Place]:
    """An end takes the id of the site that it names or lies at, which is all that a travel-time table knows."""
    sites = {site.id: site for site in known}
    by_id = {site.depot_id: site for site in known if site.depot_id} | sites
    by_spelling = _unrivalled([(loose(key), site) for key, site in by_id.items()])
    by_name = _unrivalled([(unaccented(site.name), site) for site in known])
    located = [site for site in known if site.located]
    positions, places = np.array([(site.lat, site.lon) for site in located]), {}
    for end in set(ends):
        site = by_id.get(end.id) or by_spelling.get(loose(end.id)) or by_name.get(unaccented(end.id))
        if site is None and end.point and located:
            metres = metres_between(np.array(end.point), positions)
            site = located[metres.argmin()] if metres.min() <= _AT_A_SITE_METRES else None
        lat, lon = end.point or ((site.lat, site.lon) if site else (None, None))
        places[end] = Place(site.id if site else end.id or (id_at(*end.point) if end.point else ""), lat=lat, lon=lon)
    return places


def _unrivalled(sites: list[tuple[str, Place]]) -> dict[str, Place]:
    counts = Counter(key for key, _ in sites)
    return {key: site for key, site in sites if key and counts[key] == 1}
