"""One thread's search, and plans as they pass between threads."""

from collections.abc import Collection, Iterable
from copy import deepcopy
from itertools import chain
from typing import NamedTuple

import numpy as np

from routing.engine.fleet.anneal import anneal
from routing.engine.fleet.day import FleetDay
from routing.engine.fleet.state import BEST, RELOAD, Weights, new_state
from routing.engine.numerics.arrays import Floats, Ints

_DIGITS = 6


class Route(NamedTuple):
    stops: tuple[int, ...]
    """Customers, and `RELOAD`."""
    departure: float


Routes = dict[int, Route]
"""By the number of each van that goes out."""


class Score(NamedTuple):
    """The steps of `Rank`, in the search's own units."""

    missing: tuple[int, ...]
    late: float
    doors: float
    lengths: tuple[float, ...]
    cost: float
    minutes: float

    @classmethod
    def of_all(cls, parts: Iterable[Score]) -> Score:
        missing, late, doors, lengths, cost, minutes = zip(*parts, strict=True)
        longest_first = sorted((round(length, _DIGITS) for length in chain(*lengths)), reverse=True)
        late_in_all, *others = (round(sum(figure), _DIGITS) for figure in (late, cost, minutes))
        return cls(tuple(map(sum, zip(*missing, strict=True))), late_in_all, sum(doors), tuple(longest_first), *others)


class Lane:
    def __init__(self, day: FleetDay, seed: list[int]) -> None:
        self.day, self.state = day, new_state(day, seed)
        self._idle, self._plan = deepcopy(self.state.draft), np.zeros((0, 2), np.int64)

    def load(self, routes: Routes, customers: Ints | None = None, vans: Collection[int] | None = None) -> None:
        """The next run begins with these routes, and plans only these customers on these vans. None is all."""
        state, customers = self.state, self.day.customers if customers is None else customers
        for tours in (state.draft, state.kept):
            for array, idle in zip(tours, self._idle, strict=True):
                array.view(np.uint8)[:] = idle.view(np.uint8)
        state.scores.fill(0)
        state.marks.fill(0)
        if vans is not None:
            state.marks["closed"] = True
            state.marks["closed"][list(vans)] = False
        state.draft.tours["departure"][list(routes)] = [route.departure for route in routes.values()]
        state.customers[: len(customers)] = customers[self.day.places["row"][customers].argsort()]
        state.tally[["loaded", "unserved", "kept_unserved", "customers"]] = (0, 0, 0, len(customers))
        stops = np.fromiter(chain.from_iterable(route.stops for route in routes.values()), np.int64)
        vans_of_stops = np.repeat(np.fromiter(routes, np.int64), [len(route.stops) for route in routes.values()])
        self._plan = np.column_stack([stops, vans_of_stops])

    def run(self, weights: Weights, iterations: int, halt: Ints) -> int:
        tally, counts = self.state.tally[0], self.state.kept.tours["count"]
        if not tally["loaded"]:
            anneal(self.day, self.state, weights, self._plan, 0, halt)
        served = np.count_nonzero(self.state.kept.stops["van"][: self.day.curves.size] >= 0)
        trips = np.count_nonzero(counts) + counts.sum() - served
        tally["trip_length"] = max(served / max(trips, 1), 1)
        return anneal(self.day, self.state, weights, self._plan, iterations, halt)

    def kept(self) -> Routes:
        kept = self.state.kept
        return self._routes(kept.stops["after"], kept.tours["departure"])

    def best(self) -> Routes:
        return self._routes(self.state.best_after, self.state.marks["best_departure"])

    def best_score(self) -> Score | None:
        """None while every plan since the last `load` has been overloaded."""
        late, doors, cost, minutes, _, found = self.state.scores[BEST].item()
        lengths = self.state.marks["best_length"] if self.day.balance else np.zeros(0)
        score = Score(
            tuple(self.state.best_missing.tolist()), late, doors, lengths[lengths > 0].tolist(), cost, minutes
        )
        return Score.of_all([score]) if found else None

    def _routes(self, after: Ints, departures: Floats) -> Routes:
        size, following, routes = self.day.curves.size, after.tolist(), {}
        starts = size + 2 * np.arange(len(departures))
        for van in np.flatnonzero((after[starts] != starts + 1) & ~self.state.marks["closed"]).tolist():
            stops, stop, end = [], following[size + 2 * van], size + 2 * van + 1
            while stop != end:
                stops.append(stop if stop < size else RELOAD)
                stop = following[stop]
            routes[van] = Route(tuple(stops), float(departures[van]))
        return routes
