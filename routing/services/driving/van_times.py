"""Travel times for one van's stops. Following or changing a tour needs no more, however large the day is."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from threading import Lock

from cachetools import LRUCache, cached
from cachetools.keys import hashkey

from routing.engine.model.place import Place
from routing.engine.model.vehicle import Vehicle
from routing.models import Traffic
from routing.services.profiles.sources import source_for
from routing.traffic.source import Travel, with_kilometres

_KEPT_BYTES = 256 * 1024**2


def timeable(traffic: Traffic, places: Iterable[Place], fallbacks: Mapping[str, Place]) -> list[Place]:
    """The first, which is the depot, and then each of the others once.

    One without travel times gives way to its fallback, or is left out if that has none either.
    """
    depot, *others = {place.id: place for place in places}.values()
    chosen, source = [depot, *sorted(others, key=lambda place: place.id)], source_for(traffic)
    if unusable := {each.id for each in source.unusable(chosen)}:
        chosen = [fallbacks.get(place.id, place) if place.id in unusable else place for place in chosen]
        unusable = {each.id for each in source.unusable(chosen)}
    return [place for place in chosen if place.id not in unusable]


def _key(traffic: Traffic, places: Sequence[Place], van: Vehicle | None = None) -> Hashable:
    return hashkey(
        traffic.pk,
        bool(van and van.needs_kilometres),
        *((place.id, place.site_id, place.depot_id, place.lat, place.lon) for place in places),
    )


def _bytes_of(travel: Travel) -> int:
    curves = travel.times.curves
    return curves.minutes.nbytes + curves.departures.nbytes + curves.offsets.nbytes


@cached(LRUCache(_KEPT_BYTES, _bytes_of), _key, Lock())
def travel_among(traffic: Traffic, places: Sequence[Place], van: Vehicle | None = None) -> Travel:
    """With kilometres if the `van` has a rule about them. Kept, because every phone asks again and again."""
    source = source_for(traffic)
    travel = source.travel(places)
    return replace(travel, times=with_kilometres(travel.times, source, places, [van] if van else []))
