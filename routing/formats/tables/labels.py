"""Which of the known places a table's labels stand for."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from routing.addresses.text.words import address_key
from routing.engine.model.place import DEPOT, Place
from routing.engine.model.travel_table import site_of
from routing.engine.numerics.arrays import Bools, Floats
from routing.formats.findings import quoted
from routing.formats.lists.addresses import Address
from routing.formats.values.ids import FORMER_DEPOT, id_at, loose, spellings
from routing.formats.values.numbers import simple_number


def as_sites(known: Sequence[Place]) -> list[Place]:
    """Orders under their sites' ids, which a table goes by. Later ones at a site keep only their place in the list."""
    sites: dict[str, Place] = {}
    for k, place in enumerate(known):
        if (site := site_of(place)) in sites:
            site, place = f"{site} (stop {k + 1})", Place("", lat=place.lat, lon=place.lon)
        sites[site] = place if site == place.id else replace(place, id=site)
    return list(sites.values())


def same_sites(ids: Sequence[str], linked: Bools) -> tuple[list[int], list[str]]:
    """For each id, the first that is the same site spelt otherwise. Two with a leg between them are two sites."""
    groups = defaultdict(list)
    for k, name in enumerate(ids):
        groups[loose(name)].append(k)
    same = list(range(len(ids)))
    for group in groups.values():
        if len(group) > 1 and not linked[group][:, group].any():
            for k in group:
                same[k] = group[0]
    notes = [
        f"{quoted(ids[k])} and {quoted(ids[first])} are read as one site." for k, first in enumerate(same) if k != first
    ]
    return same, notes


def respell(ids: Sequence[str], known: Sequence[Place], depot: str | None) -> list[str]:
    """The ids as the known places spell them, with the depot's as `depot`. Others may be names or addresses."""
    depot = depot or next((place.depot_id for place in known if place.id == DEPOT), None)
    names = spellings(ids, [DEPOT, *(place.id for place in known)])
    own = depot and (spellings([depot], ids).get(depot) or _label_of_chosen_depot(ids, names, known))
    if own and names.get(own) != DEPOT:
        names = {name: FORMER_DEPOT if to == DEPOT else to for name, to in names.items()} | {own: DEPOT}
    for keys_of in (_names, _addresses, _positions):
        taken = {*names.values(), *ids}
        names |= _matches([name for name in ids if name not in names], known, taken, keys_of)
    return [names.get(name, name) for name in ids]


def _label_of_chosen_depot(ids: Sequence[str], names: dict[str, str], known: Sequence[Place]) -> str | None:
    """A row that was made the depot keeps its own times, even if the table calls another place Depot."""
    if not any(place.id == DEPOT and place.depot_id for place in known):
        return None
    labels = [label for label in ids if label not in names]
    matches = (_matches(labels, known, set(), keys_of) for keys_of in (_names, _addresses, _positions))
    return next((label for found in matches for label, site in found.items() if site == DEPOT), None)


def coordinates_at(ids: Sequence[str], known: Sequence[Place]) -> Floats:
    """Each id's latitude and longitude, or NaN."""
    located = {place.id: (place.lat, place.lon) for place in known if place.located}
    return np.array([located.get(name, (np.nan, np.nan)) for name in ids]).reshape(-1, 2)


def counts_places(ids: Sequence[str], known: Sequence[Place]) -> bool:
    """Whether the labels only number the known places, from 0 or from 1, and name none of them."""
    numbers = [[str(k) for k in range(first, first + len(known))] for first in (0, 1)]
    return list(ids) in numbers and not {place.id for place in known} & set(ids)


def _matches(
    labels: list[str], known: Sequence[Place], taken: set[str], keys_of: Callable[[Place], set[str]]
) -> dict[str, str]:
    """Only where one label fits one place: a guess between two would put a stop in the wrong street."""
    places, claims = defaultdict(list), defaultdict(list)
    for place in known if labels else ():
        for key in keys_of(place) - {""}:
            places[key].append(place.id)
    for label in labels if places else ():
        roughly = {site for key in Address.of(label, {}).spellings() for site in places.get(key, ())}
        fitting = places.get(_position(label) or address_key(label), list(roughly))
        if len(fitting) == 1 and fitting[0] not in taken:
            claims[fitting[0]].append(label)
    return {rivals[0]: site for site, rivals in claims.items() if len(rivals) == 1}


def _names(place: Place) -> set[str]:
    return {address_key(place.name)}


def _addresses(place: Place) -> set[str]:
    spelt = Address.of(place.address, place.extra).spellings()
    names = Address.of(place.name, {}).spellings()
    return spelt | names | {f"{name} {address}" for name in names for address in spelt}


def _positions(place: Place) -> set[str]:
    return set() if place.lat is None or place.lon is None else {id_at(place.lat, place.lon)}


def _position(label: str) -> str | None:
    lat, lon = (simple_number(part) for part in label.partition(",")[::2])
    return id_at(lat, lon) if lat is not None and lon is not None and label.count(".") == 2 else None
