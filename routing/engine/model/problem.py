from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from math import isfinite

import numpy as np

from routing.engine.errors import InputError
from routing.engine.model.hours import HOURS, hours_at
from routing.engine.model.place import DEPOT, Place
from routing.engine.model.travel_times import TravelTimes
from routing.engine.model.vehicle import Vehicle, check_fleet_size, terminal_ids
from routing.engine.numerics.arrays import Ints

Distances = Callable[[Sequence[Place], Sequence[float]], Sequence[float | None]]
"""Given a tour's stops and when it leaves each, the metres of each leg. None for one that is not known."""


class Problem:
    """A day to plan. Place 0 is the depot. The window and service of the place where a tour ends apply on arrival.

    Without `vehicles` it is the day of one van that has no limits and serves everyone. With them, `balance` makes the
    longest tour as short as can be, and `hard_windows` leaves a customer unserved rather than late.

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
    ) -> None:
        if not places or len(places) != times.size:
            raise InputError("A day needs a depot, and travel times for exactly its places.")
        if not times.known.all():
            origin, target = np.argwhere(~times.known)[0]
            raise InputError(f"There is no travel time from {places[origin].id} to {places[target].id}.")
        if not isfinite(start):
            raise InputError("The start must be a clock time.")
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
        self.hours = np.array([hours_at(place) for place in (*places, Place(""))], HOURS)
        """By place, and one more without any for the end of a tour that ends open."""
        self.window_start, self.window_end, self.closed_from, self.closed_until, self.service = (
            self.hours[name][:-1].copy() for name in ("opens", "closes", "closed_from", "closed_until", "service")
        )
        self.setup = np.array([place.setup_minutes for place in places], np.float64)
        self.coordinates = np.array([(place.lat, place.lon) for place in places], np.float64)
        self.index = {place.id: k for k, place in enumerate(places)} | {DEPOT: 0}
        """Of each place, by id."""
        self.customer_indices: Ints = np.array(customer_indices(places, self.vehicles), np.int64)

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

    @property
    def is_plain(self) -> bool:
        """One van from the depot and back, single windows and no set-up: the day of the paper and of the bounds."""
        return not (self.vehicles or self._usual_end or self.setup.any() or self.has_second_windows)

    @property
    def vans(self) -> tuple[Vehicle, ...]:
        """The vehicles, or the one van of a day that names none."""
        return self.vehicles or (Vehicle("van"),)

    def ends_of(self, van: Vehicle) -> tuple[int, int | None]:
        """Where the van starts and ends. A place marked `is_end` takes over from the depot."""
        end = self._usual_end if van.end == DEPOT else None if van.end is None else self.index[van.end]
        return self.index[van.start], end

    def setup_after(self, origin: int, target: int) -> float:
        """The minutes of set-up at `target`, for a van that comes from `origin`."""
        return float(self.setup[target]) if self.setup[target] and self.times.points(origin, target)[1].any() else 0.0

    @cached_property
    def door_times(self) -> TravelTimes:
        """From leaving one place to being set up at the next."""
        if not self.setup.any():
            return self.times
        first, last = self.times.horizon
        return self.times.plus(self.setup * (self.times.greatest(first, last + 1) > 0))

    def changed(
        self,
        *,
        places: Sequence[Place] | None = None,
        times: TravelTimes | None = None,
        start: float | None = None,
        vehicles: Sequence[Vehicle] | None = None,
    ) -> "Problem":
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
        )

    def starting_at(self, start: float) -> "Problem":
        return self.changed(start=start)

    def among(self, customers: Sequence[int] | Ints) -> "Problem":
        """The day with the depot and these customers alone. Other places where vans start or end come last."""
        terminals = sorted(set(range(1, self.size)) - set(self.customer_indices.tolist()))
        chosen = [0, *map(int, customers), *terminals]
        return self.changed(places=[self.places[k] for k in chosen], times=self.times.among(chosen))

    @cached_property
    def _usual_end(self) -> int:
        return next((k for k, place in enumerate(self.places) if place.is_end), 0)


def bare_day(times: TravelTimes) -> Problem:
    """A day from midnight that is nothing but its travel times."""
    return Problem([Place(str(k)) for k in range(times.size)], times, 0.0)


def customer_indices(places: Sequence[Place], vehicles: Sequence[Vehicle] = ()) -> list[int]:
    """All places but the depot and those where vans start or end."""
    terminals = terminal_ids(vehicles)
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
        for verb, place in (("starts", van.start), ("ends", van.end)):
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
    if not all(opens <= closes for opens, closes in place.windows()):
        raise InputError(f"The window of {place.id} ends before it starts.")
