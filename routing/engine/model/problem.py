from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from math import isfinite

import numpy as np

from routing.engine.errors import InputError
from routing.engine.model.hours import HOURS, hours_at
from routing.engine.model.pairs import find_sources, link_orders
from routing.engine.model.place import DEPOT, FIRST, LAST, Place
from routing.engine.model.travel_times import TravelTimes
from routing.engine.model.vehicle import Vehicle, check_fleet_size, terminal_ids
from routing.engine.numerics.arrays import Ints

KEEP_MINUTES = 5.0
Distances = Callable[[Sequence[Place], Sequence[float]], Sequence[float | None]]
"""Given a tour's stops and when it leaves each, the metres of each leg. None for one that is not known."""


class Problem:
    """A day to plan. Place 0 is the depot. The window and service of the place where a tour ends apply on arrival.

    Without `vehicles` it is the day of one van that has no limits and serves everyone. With them, `balance` makes the
    longest tour as short as can be, and `hard_windows` leaves a customer unserved rather than late. Each customer
    who is off their usual van counts as `keep_minutes` more work.

    `profile` names the travel times' origin, so that a model can tell whether it was trained on them.
    """

    def __init__(
        self,
        places: Sequence[Place],
        times: TravelTimes,
        start: float,
        profile: str = "",
        *,
        vehicles: Sequence[Vehicle] = (),
        balance: bool = False,
        hard_windows: bool = False,
        distances: Distances | None = None,
        keep_minutes: float = KEEP_MINUTES,
    ) -> None:
        if not places or len(places) != times.size:
            raise InputError("A day needs a depot, and travel times for exactly its places.")
        if not times.known.all():
            origin, target = np.argwhere(~times.known)[0]
            raise InputError(f"There is no travel time from {places[origin].id} to {places[target].id}.")
        if not isfinite(start):
            raise InputError("The start must be a clock time.")
        if not 0 <= keep_minutes < np.inf:
            raise InputError("The minutes for keeping a customer on their usual van must be 0 or more.")
        if times.kilometres is None and (van := next((van for van in vehicles if van.needs_kilometres), None)):
            rule = "a cost per km" if van.cost_per_km else "a limit in km"
            raise InputError(f"{van.id} has {rule}, but these travel times have no distances. Add a km column to them.")
        for place in places:
            _check_place(place)
        check_vehicles(vehicles, places, start)
        self.places = tuple(places)
        self.times = times
        self.start = float(start)
        self.profile = profile
        self.vehicles = tuple(vehicles) or ((Vehicle("van"),) if hard_windows else ())
        self.balance = balance
        self.hard_windows = hard_windows
        self.distances = distances
        self.keep_minutes = float(keep_minutes)
        self.hours = np.array([hours_at(place) for place in (*places, Place(""))], HOURS)
        """By place, and one more without any for the end of a tour that ends open."""
        self.window_start, self.window_end, self.closed_from, self.closed_until, self.service = (
            self.hours[name][:-1].copy() for name in ("opens", "closes", "closed_from", "closed_until", "service")
        )
        self.setup = np.array([place.setup_minutes for place in places], np.float64)
        self.ready = np.array([-np.inf if place.ready is None else place.ready for place in places], np.float64)
        self.coordinates = np.array([(place.lat, place.lon) for place in places], np.float64)
        self.index = {place.id: k for k, place in enumerate(places)} | {DEPOT: 0}
        """Of each place, by id."""
        self.customer_indices: Ints = np.array(customer_indices(places, self.vehicles), np.int64)
        self.sources = find_sources(places, self.customer_indices.tolist())
        """For each customer with a `pickup_from`, the index of that place."""
        self._linked = link_orders(places, self.sources)

    @property
    def size(self) -> int:
        return len(self.places)

    @property
    def customers(self) -> int:
        return len(self.customer_indices)

    @property
    def has_windows(self) -> bool:
        return bool((self.window_start > self.start).any() or np.isfinite(self.window_end).any())

    @property
    def has_second_windows(self) -> bool:
        return bool(np.isfinite(self.closed_from).any())

    @cached_property
    def has_fleet_rules(self) -> bool:
        """Whether it names vehicles, or has a rule that only the search for several vans plans for."""
        ordered = any(self.places[k].position or self.places[k].ready is not None for k in self.customer_indices)
        return bool(self.vehicles or self.has_second_windows or self.sources or ordered)

    @property
    def is_plain(self) -> bool:
        """One van from the depot and back, single windows and no set-up: the day of the paper and of the bounds."""
        return not (self.has_fleet_rules or self._usual_end or self.setup.any())

    @cached_property
    def is_priced(self) -> bool:
        """Whether plans are ranked by money."""
        return any(van.cost_per_km or van.cost_per_hour for van in self.vehicles)

    @property
    def vans(self) -> tuple[Vehicle, ...]:
        """The vehicles, or the one van of a day that names none."""
        return self.vehicles or (Vehicle("van"),)

    def ends_of(self, van: Vehicle) -> tuple[int, int | None]:
        """Where the van starts and ends. A place marked `is_end` takes over from the depot."""
        end = self._usual_end if van.end == DEPOT else None if van.end is None else self.index[van.end]
        return self.index[van.start], end

    def depot_of(self, van: Vehicle) -> int:
        """Where the van loads. In its order, this index is a reload."""
        return self.index[van.loads_at]

    def loads_for(self, place: Place, van: Vehicle) -> bool:
        """Whether the van loads at the customer's depot, if it names one."""
        depot = self.depot_of(van)
        return place.depot in ("", self.places[depot].depot_id) or self.index.get(place.depot) == depot

    def linked(self, stop: int) -> list[int]:
        """The customer and all who are served together with it or not at all, in an order that keeps the rules."""
        return self._linked.get(stop, [stop])

    def is_stranger(self, stop: int, van: Vehicle) -> bool:
        """Whether the customer's usual van is another one of this day."""
        usual = self.places[stop].usual_vehicle.casefold()
        return usual in self._van_names and usual not in (van.id.casefold(), van.group.casefold())

    @cached_property
    def doors(self) -> Ints:
        """By place, the first place that lies at no distance from it."""
        apart = self.times.has_length | self.times.has_length.T
        np.fill_diagonal(apart, False)
        return apart.argmin(axis=1)

    def setup_after(self, origin: int, target: int) -> float:
        """The minutes of set-up at `target`, for a van that comes from `origin`."""
        return float(self.setup[target]) if self.setup[target] and self.times.points(origin, target)[1].any() else 0.0

    @cached_property
    def door_times(self) -> TravelTimes:
        """From leaving one place to being set up at the next."""
        return self.times.delayed(self.setup * self.times.has_length) if self.setup.any() else self.times

    def changed(
        self,
        *,
        places: Sequence[Place] | None = None,
        times: TravelTimes | None = None,
        start: float | None = None,
        vehicles: Sequence[Vehicle] | None = None,
        keep_minutes: float | None = None,
    ) -> Problem:
        """The same day, but for what is given."""
        return Problem(
            self.places if places is None else places,
            times or self.times,
            self.start if start is None else start,
            self.profile,
            vehicles=self.vehicles if vehicles is None else vehicles,
            balance=self.balance,
            hard_windows=self.hard_windows,
            distances=self.distances,
            keep_minutes=self.keep_minutes if keep_minutes is None else keep_minutes,
        )

    def starting_at(self, start: float) -> Problem:
        return self.changed(start=start)

    def among(self, customers: Sequence[int] | Ints) -> Problem:
        """The day with the depot and these customers alone. Other places where vans start or end come last."""
        terminals = sorted(set(range(1, self.size)) - set(self.customer_indices.tolist()))
        chosen = [0, *map(int, customers), *terminals]
        return self.changed(places=[self.places[k] for k in chosen], times=self.times.among(chosen))

    @cached_property
    def _van_names(self) -> set[str]:
        return {name.casefold() for van in self.vehicles for name in (van.id, van.group) if name}

    @cached_property
    def _usual_end(self) -> int:
        return next((k for k, place in enumerate(self.places) if place.is_end), 0)


def bare_day(times: TravelTimes) -> Problem:
    """A day from midnight that is nothing but its travel times."""
    return Problem([Place(str(k)) for k in range(times.size)], times, 0.0)


def customer_indices(places: Sequence[Place], vehicles: Sequence[Vehicle] = ()) -> list[int]:
    """All places but the depot and those where vans start or end, or where a fleet's goods are."""
    terminals = terminal_ids(vehicles) | {place.depot for place in places if vehicles and place.depot}
    return [k for k, place in enumerate(places) if k and not place.is_end and place.id not in terminals]


def check_vehicles(vehicles: Sequence[Vehicle], places: Sequence[Place], start: float) -> None:
    """Needs no travel times, so that it can be called before they are worked out."""
    check_fleet_size(len(vehicles))
    if twice := [name for name, count in Counter(van.id for van in vehicles).items() if count > 1]:
        raise InputError(f"Two vans have the id {twice[0]}.")
    known = {DEPOT, None, *(place.id for place in places)}
    for van in vehicles:
        if faults := van.faults(start):
            raise InputError(faults[0][1])
        for verb, place in (("starts", van.start), ("ends", van.end), ("loads", van.loads_at)):
            if place not in known:
                raise InputError(f"{van.id} {verb} at {place}, which is neither a site nor a row of the list.")


def _check_place(place: Place) -> None:
    if not 0 <= place.service_minutes < np.inf:
        raise InputError(f"The service time of {place.id} must be 0 minutes or more.")
    if not 0 <= place.setup_minutes < np.inf:
        raise InputError(f"The set-up time of {place.id} must be 0 minutes or more.")
    if not all(0 <= amount < np.inf for amount in (*place.loads.values(), *place.pickups.values())):
        raise InputError(f"The load of {place.id} must be 0 or more.")
    if not isfinite(place.priority):
        raise InputError(f"The priority of {place.id} must be a number.")
    if place.position not in ("", FIRST, LAST):
        raise InputError(f"The position of {place.id} must be {FIRST} or {LAST}, not {place.position}.")
    if place.ready is not None and not isfinite(place.ready):
        raise InputError(f"The time when the goods of {place.id} are ready must be a clock time.")
    if not all(opens <= closes for opens, closes in place.windows()):
        raise InputError(f"The window of {place.id} ends before it starts.")
