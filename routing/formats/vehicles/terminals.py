"""The places where vans start, load and end, and the depots that customers name."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from routing.addresses.match import Finder
from routing.engine.errors import InputError
from routing.engine.model.place import DEPOT, Place
from routing.engine.model.vehicle import Vehicle, terminal_ids
from routing.formats.findings import listed, quoted
from routing.formats.lists.depot import position_in
from routing.formats.values.ids import spellings


def match_terminals(
    places: Sequence[Place], vehicles: Sequence[Vehicle], known: Sequence[Place], finder: Finder | None
) -> tuple[list[Place], list[Vehicle], list[str]]:
    """The vans with their places' ids, and after the `places` those that the list lacks.

    Such a place is a `known` site, a position, or an address that the `finder` finds.
    """
    found = _ids_for(terminal_ids(vehicles), places, known)
    vans = [
        replace(van, start=found.get(van.start, van.start), end=van.end and found.get(van.end, van.end))
        for van in vehicles
    ]
    lacking = terminal_ids(vans) - {place.id for place in places}
    added, warnings = [site for site in known if site.id in lacking], list[str]()
    near = next((place for place in (*places, *known) if place.located), None)
    for text in sorted(lacking - {site.id for site in added}):
        if place := at_position(text) or (finder and _at_address(text, finder, near, warnings)):
            added.append(place)
    matched, about_depots = _match_depots([*places, *added], vans, known)
    return matched, vans, warnings + about_depots + _loads_at_ends(matched, vans)


def without_depot(places: Sequence[Place], vehicles: Sequence[Vehicle]) -> tuple[list[Place], list[Vehicle]]:
    """For a list with no depot, where every van has a start: the first van's comes first, and each van goes home."""
    ends_together = any(place.is_end for place in places)
    vans = [replace(van, end=van.start) if van.end == DEPOT and not ends_together else van for van in vehicles]
    return sorted(places, key=lambda place: place.id != vans[0].start), vans


def _ids_for(wanted: set[str], places: Sequence[Place], known: Sequence[Place]) -> dict[str, str]:
    """For each text that is one place's id, name or address, that id."""
    ids = {text: place.id for place in (*known, *places) for text in (place.name, place.address) if text}
    shared = {text for place in (*known, *places) for text in (place.name, place.address) if ids.get(text) != place.id}
    ids = {text: site for text, site in ids.items() if text not in shared or text not in wanted}
    ids |= {place.id: place.id for place in known}
    ids |= {place.depot_id: DEPOT for place in (*known[:1], *places[:1]) if place.depot_id}
    ids |= {place.id: place.id for place in places}
    found = {name: ids[spelling] for name, spelling in spellings(wanted, ids).items()}
    depots = {(place.lat, place.lon): place.id for place in places if place.id in (DEPOT, place.depot)}
    return {text: depots[point] for text in wanted if (point := position_in(text)) in depots and point} | found


def at_position(text: str) -> Place | None:
    """The place for a start or an end that is written as `lat,lon`. That text is its id."""
    if (point := position_in(text)) is None:
        return None
    if abs(point[0]) > 90 or abs(point[1]) > 180:
        raise InputError(f"A van's place at {quoted(text)} is off the Earth: latitudes reach 90 and longitudes 180.")
    return Place(text, lat=point[0], lon=point[1])


def _at_address(text: str, finder: Finder, near: Place | None, warnings: list[str]) -> Place | None:
    match = finder(text, None if near is None or near.lat is None or near.lon is None else (near.lat, near.lon))
    if match.point is None:
        options = [f"{each.found} at {each.point[0]:.6f},{each.point[1]:.6f}" for each in match.candidates[:3]]
        advice = f"It may be {' or '.join(options)}." if options else "Give its position as lat,lon."
        warnings.append(f"{quoted(text)}, where a van starts or ends, was not found on the map. {advice}")
        return None
    guess = "" if match.grade == "exact" else match.found
    if guess:
        warnings.append(f"{quoted(text)}, where a van starts or ends, is placed by a guess: {guess}.")
    return Place(text, address=text, lat=match.point[0], lon=match.point[1], guess=guess)


def _match_depots(
    places: list[Place], vehicles: Sequence[Vehicle], known: Sequence[Place]
) -> tuple[list[Place], list[str]]:
    named = {place.depot for place in places if place.depot and place.depot != place.id}
    if not named or not vehicles:
        return places, []
    found, loading = _ids_for(named, places, known), {van.loads_at for van in vehicles}
    # Such a column may only name a region or the firm's one warehouse, by a number that a customer has too.
    customers = {place.id for place in places if place.loads or place.pickups or place.depot not in ("", place.id)}
    if len(loading) == 1 and loading.isdisjoint(found.values()) and (not found or customers & set(found.values())):
        names = listed([quoted(name) for name in sorted(named)], 3)
        warning = f"No van loads at the list's depots, {names}, so all goods are taken to be where the vans start."
        return [_with_depot_as_note(place) if place.depot in named else place for place in places], [warning]
    warnings, served = [], defaultdict(list)
    for place in (place for place in places if place.depot != place.id):
        served[place.depot].append(place.id)
    for name in sorted(name for name in named if found.get(name) not in loading):
        waiting = listed(served[name], 5)
        warnings.append(f"No van loads at {quoted(name)}, the depot of {waiting}.")
    ids = {name: site for name, site in found.items() if (site, name) != (DEPOT, places[0].depot_id)}
    return [replace(place, depot=ids[place.depot]) if place.depot in ids else place for place in places], warnings


def _with_depot_as_note(place: Place) -> Place:
    return replace(place, depot="", extra=place.extra | {"depot": place.depot})


def _loads_at_ends(places: Sequence[Place], vehicles: Sequence[Vehicle]) -> list[str]:
    ends = terminal_ids(vehicles)
    depots = {place.depot for place in places} - {DEPOT}
    return [
        f"A van starts or ends at {place.id}, so it is no customer and its load is not carried."
        if place.id in ends
        else f"{place.id} is named as a depot, so it is no customer and its load is not carried."
        for place in places
        if place.id in ends | depots and (place.loads or place.pickups)
    ]
