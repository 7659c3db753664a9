"""Orders and locks as planners give them, by id, and as the engine takes them, by index."""

from collections import Counter
from collections.abc import Mapping, Sequence

from routing.engine.errors import InputError
from routing.engine.model.place import Place
from routing.engine.model.problem import customer_indices
from routing.engine.model.vehicle import Vehicle
from routing.engine.route.plan import Locks

OrderIds = Sequence[str] | Mapping[str, Sequence[str]]
"""Customer ids as visited: all of a one-van day's, or by vehicle id those that each van takes.

The id of a van's depot among them is a reload.
"""
LockIds = Mapping[str, Sequence[str]]
"""The `stops` that stay on their van, and the `vehicles` that keep their tour."""


def indices_of(places: Sequence[Place], ids: Sequence[str], vehicles: Sequence[Vehicle] = ()) -> list[int]:
    """An order of all the customers' ids as the engine's indices."""
    index = _customers(places, vehicles, ids)
    if missing := index.keys() - set(ids):
        raise InputError(f"The order leaves out {min(missing)}.")
    if len(ids) != len(index):
        raise InputError("The order names a customer twice.")
    return [index[key] for key in ids]


def initial_of(places: Sequence[Place], vehicles: Sequence[Vehicle], ids: OrderIds) -> list[int] | dict[str, list[int]]:
    """What `solve` starts from: one order for a one-van day, and otherwise one for each van."""
    if vehicles:
        return orders_of(places, vehicles, ids)
    if not isinstance(ids, Mapping):
        return indices_of(places, ids)
    if strangers := ids.keys() - {"van"}:
        raise InputError(f"{min(strangers)} is not a van of this day, which has only one.")
    return indices_of(places, ids.get("van", ()))


def orders_of(places: Sequence[Place], vehicles: Sequence[Vehicle], ids: OrderIds) -> dict[str, list[int]]:
    if not isinstance(ids, Mapping):
        if len(vehicles) > 1:
            raise InputError(f"This day has {len(vehicles)} vans, so give an order for each.")
        ids = {vehicles[0].id: ids}
    _check_vans(vehicles, list(ids))
    depots = {van.id: van.loads_at for van in vehicles if van.reload_minutes is not None}
    visits = Counter(key for van, order in ids.items() for key in order if key != depots.get(van))
    _customers(places, vehicles, list(visits))
    index = {place.id: k for k, place in enumerate(places)}
    if twice := [key for key, count in visits.items() if count > 1]:
        raise InputError(f"The orders name {twice[0]} twice.")
    return {van: [index[key] for key in order] for van, order in ids.items()}


def locks_of(places: Sequence[Place], vehicles: Sequence[Vehicle], ids: LockIds) -> Locks:
    stops, vans = ids.get("stops", ()), ids.get("vehicles", ())
    _check_vans(vehicles, vans)
    index = _customers(places, vehicles, stops)
    return Locks(frozenset(index[key] for key in stops), frozenset(vans))


def still_usable(places: Sequence[Place], vehicles: Sequence[Vehicle], ids: OrderIds) -> OrderIds | None:
    """An earlier order as a start for a search, unless the day has changed so that it no longer fits."""
    try:
        initial_of(places, vehicles, ids)
    except InputError:
        return None
    return ids


def _customers(places: Sequence[Place], vehicles: Sequence[Vehicle], named: Sequence[str]) -> dict[str, int]:
    index = {places[k].id: k for k in customer_indices(places, vehicles)}
    if strangers := [key for key in named if key not in index]:
        raise InputError(f"{strangers[0]} is not a customer of this day.")
    return index


def _check_vans(vehicles: Sequence[Vehicle], named: Sequence[str]) -> None:
    if strangers := set(named) - {van.id for van in vehicles}:
        raise InputError(f"{min(strangers)} is not a van of this day.")
