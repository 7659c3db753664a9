"""A list and its vehicles come from different files, which name the same things differently."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from routing.addresses.match import Finder
from routing.engine.model.place import DEPOT, Place
from routing.engine.model.vehicle import Vehicle, plain_vans
from routing.engine.route.rules import is_for
from routing.formats.findings import listed, quoted
from routing.formats.lists.evidence import cells_fit
from routing.formats.lists.fleet_rules import skills_of
from routing.formats.values.amounts import amount_named, converted, measure_of, split_unit
from routing.formats.values.flags import any_yes, same_skill
from routing.formats.values.ids import spellings
from routing.formats.values.numbers import simple_number
from routing.formats.values.text import is_dash, says_no_value, unaccented
from routing.formats.vehicles.terminals import match_terminals


def match_fleet(
    places: Sequence[Place], vehicles: Sequence[Vehicle], known: Sequence[Place] = (), finder: Finder | None = None
) -> tuple[list[Place], list[Vehicle], list[str]]:
    """Both in the same words and units, and a warning for whatever finds no counterpart.

    The `known` sites, positions and addresses where vans start or end are added to the places, last.
    """
    places, vehicles, about_ends = match_terminals(places, vehicles, known, finder)
    places, about_vans = _match_vans(places, vehicles)
    places, vehicles, about_loads = _match_loads(places, vehicles)
    return places, vehicles, about_loads + about_vans + about_ends + _unread_skills(places, vehicles)


def _unread_skills(places: Sequence[Place], vehicles: Sequence[Vehicle]) -> list[str]:
    """A list may have been read before its city had vans."""
    skills, warnings = skills_of(vehicles), []
    for heading in dict.fromkeys(heading for place in places for heading in place.extra) if skills else ():
        skill = same_skill(heading, skills)
        noted = (place for place in places if any_yes([place.extra.get(heading, "")]))
        if skill and (lacking := [place.id for place in noted if skill not in place.skills]):
            advice = f"It is only a note, so they may go on a van without {quoted(skill)}."
            warnings.append(f"{quoted(heading)} says yes for {listed(lacking, 5)}. {advice}")
    return warnings


def _match_vans(places: Sequence[Place], vehicles: Sequence[Vehicle]) -> tuple[list[Place], list[str]]:
    ids = {name for van in vehicles for name in (van.id, van.group) if name}
    by_letters = defaultdict(list)
    for name in ids:
        by_letters[_letters(name)].append(name)
    named = {place.vehicle: place for place in places if place.vehicle}
    found = {name: same[0] for name in named if len(same := by_letters[_letters(name)]) == 1} | spellings(named, ids)
    if named and not found and _names_another_fleet(places, vehicles):
        names = listed([quoted(name) for name in named], 3)
        advice = f"The list assigns stops to {names}, but the vans have no such names, so any van may serve any stop."
        return [_unpinned(place) for place in places], [f"{advice} To keep to it, name them as vehicles."]
    warnings, pinned = [], defaultdict(list)
    for place in places:
        pinned[place.vehicle].append(place.id)
    van_ids = [van.id for van in vehicles]
    for name, example in named.items():
        if name not in found and not any(is_for(example, van) for van in vehicles):
            customers = listed(pinned[name], 5)
            vans = listed(van_ids, 5)
            warnings.append(f"There is no van {quoted(name)} for {customers}. The vans are {vans}.")
    matched = [replace(place, vehicle=found[place.vehicle]) if place.vehicle in found else place for place in places]
    return matched, warnings


def _names_another_fleet(places: Sequence[Place], vehicles: Sequence[Vehicle]) -> bool:
    """Vans that were only counted cannot be Sam. But a few stops under our own heading were pinned on purpose."""
    stops = [place for place in places if place.id != DEPOT and not place.is_end]
    if not vehicles or list(vehicles) != plain_vans(len(vehicles)):
        return False
    if any(re.fullmatch(r"van\d+", _letters(place.vehicle)) for place in stops):
        return False
    return all(place.vehicle for place in stops) or not any(
        "vehicle" in (place.vehicle_heading, *place.extra) for place in stops
    )


def _unpinned(place: Place) -> Place:
    """The name is then one of the user's own columns, and exports keep it."""
    name = {place.vehicle_heading: place.vehicle} if place.vehicle and place.vehicle_heading else {}
    return replace(place, vehicle="", extra=place.extra | name)


def _letters(name: str) -> str:
    """`Van 1` is `van-1`."""
    return "".join(filter(str.isalnum, unaccented(name)))


def _match_loads(places: Sequence[Place], vehicles: Sequence[Vehicle]) -> tuple[list[Place], list[Vehicle], list[str]]:
    loads = list(dict.fromkeys(kind for place in places for kind in (*place.loads, *place.pickups)))
    capacities = list(dict.fromkeys(kind for van in vehicles for kind in van.capacities))
    if not capacities:
        advice = "The list has loads, but no van has a capacity, so each takes any load."
        return list(places), list(vehicles), [advice] if loads else []
    groups = defaultdict(list)
    for kind in (*capacities, *loads):
        groups[measure_of(kind)].append(kind)
    spare_loads, spare_room = (
        [measure for measure, kinds in groups.items() if not set(kinds) & set(others)] for others in (capacities, loads)
    )
    # A plain amount is whatever the other file has left over, if that is just one thing.
    if len(spare_loads) == len(spare_room) == 1 and "" in spare_loads + spare_room:
        groups[spare_room.pop()] += groups.pop(spare_loads.pop())
    into = {kind: _clearest(kinds) for kinds in groups.values() for kind in kinds}
    warnings = [
        f"The loads {_in(groups[measure][0])} match no capacity, so they limit nothing. "
        f"The vans have capacities {listed([_in(kind) for kind in capacities])}."
        for measure in spare_loads
    ]
    if not loads:
        warnings.append("The vans have capacities, but the list has no loads.")
    return (
        [
            replace(place, loads=_converted(place.loads, into), pickups=_converted(place.pickups, into))
            for place in places
        ],
        [replace(van, capacities=_converted(van.capacities, into, least=True)) for van in vehicles],
        warnings + _unread(places),
    )


def _clearest(kinds: Iterable[str]) -> str:
    """The first that has a unit, or else a name."""
    return min(kinds, key=lambda kind: (kind == measure_of(kind), not kind))


def _converted(amounts: Mapping[str, float], into: Mapping[str, str], least: bool = False) -> dict[str, float]:
    """Two columns of one measure say the same twice, so the stricter one counts."""
    pairs = [(into[kind], converted(value, kind, into[kind])) for kind, value in amounts.items()]
    return {kind: (min if least else max)(value for other, value in pairs if other == kind) for kind, _ in pairs}


def _in(kind: str) -> str:
    return f"in {kind}" if kind else "without a unit"


def _unread(places: Sequence[Place]) -> list[str]:
    """A list may have been read for one van, when a cell that is no amount did not stop it."""
    warnings = []
    for heading in dict.fromkeys(heading for place in places for heading in place.extra):
        if not (named := amount_named(heading)):
            continue
        texts = [(place, place.extra[heading]) for place in places if heading in place.extra]
        # The cells that were read are no longer among the texts, but their loads are there.
        was_read = any(_carries(place, named.kind) and heading not in place.extra for place in places)
        has_figures = any(cells_fit("load", [part]) for _, text in texts for part in text.split("; "))
        unread = [place.id for place, text in texts if _is_unread(text, place, named.kind, has_figures)]
        if unread and (was_read or has_figures):
            warnings.append(f"The {quoted(heading)} of {listed(unread, 5)} was not read as a load, and counts as 0.")
    return warnings


def _carries(place: Place, kind: str) -> bool:
    """A heading that names no kind may have had a unit in its cells."""
    return any(not kind or measure_of(own) == measure_of(kind) for own in (*place.loads, *place.pickups))


def _is_unread(cell: str, place: Place, kind: str, among_figures: bool) -> bool:
    if is_dash(cell) or says_no_value(cell) or simple_number(split_unit(cell)[0]) == 0:
        return False
    all_read = all(cells_fit("load", [part]) for part in cell.split("; "))
    return not _carries(place, kind) or (among_figures and not all_read)
