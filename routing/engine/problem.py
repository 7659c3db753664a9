from collections.abc import Sequence
from math import isfinite

import numpy as np

from routing.engine.arrays import Floats, Ints
from routing.engine.errors import InputError
from routing.engine.place import Place
from routing.engine.travel_times import TravelTimes


class Problem:
    """One van's day. Place 0 is the depot, whose window and service apply on the return.

    `profile` names the travel times' origin, so that a model can tell whether it was trained on them.
    """

    def __init__(self, places: Sequence[Place], times: TravelTimes, start: float, profile: str = "") -> None:
        if not places or len(places) != times.size:
            raise InputError("A day needs a depot, and travel times for exactly its places.")
        if not times.known.all():
            origin, target = np.argwhere(~times.known)[0]
            raise InputError(f"There is no travel time from {places[origin].id} to {places[target].id}.")
        if not isfinite(start):
            raise InputError("The start must be a clock time.")
        self.places = tuple(places)
        self.times = times
        self.start = float(start)
        self.profile = profile
        self.service = _column([place.service_minutes for place in places], 0.0)
        self.window_start = _column([place.window_start for place in places], -np.inf)
        self.window_end = _column([place.window_end for place in places], np.inf)
        self.coordinates = np.column_stack(
            [_column([place.lat for place in places], np.nan), _column([place.lon for place in places], np.nan)]
        )
        for place, opens, closes in zip(places, self.window_start, self.window_end, strict=True):
            if not 0 <= place.service_minutes < np.inf:
                raise InputError(f"The service time of {place.id} must be 0 minutes or more.")
            if not opens <= closes:
                raise InputError(f"The window of {place.id} ends before it starts.")

    @property
    def size(self) -> int:
        return len(self.places)

    @property
    def customers(self) -> int:
        return self.size - 1

    @property
    def has_windows(self) -> bool:
        return bool((self.window_start > self.start).any() or np.isfinite(self.window_end).any())

    def starting_at(self, start: float) -> "Problem":
        return Problem(self.places, self.times, start, self.profile)

    def among(self, customers: Sequence[int] | Ints) -> "Problem":
        """The day with the depot and these customers alone."""
        chosen = [0, *map(int, customers)]
        return Problem([self.places[k] for k in chosen], self.times.among(chosen), self.start, self.profile)


def _column(values: Sequence[float | None], blank: float) -> Floats:
    return np.array([blank if value is None else value for value in values], np.float64)
