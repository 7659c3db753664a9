"""Training days: drawing them from a city's sites, and labelling each with the arrivals of its best tour."""

from dataclasses import dataclass
from math import comb
from typing import Any, Self

import numpy as np

from routing.engine.errors import InputError, TooLargeError
from routing.engine.learning.limits import MAX_CUSTOMERS, MAX_DAYS, MIN_DAYS, MIN_SITES
from routing.engine.learning.stored import Stored
from routing.engine.model.problem import Problem
from routing.engine.notice import some_of
from routing.engine.numerics.arrays import Floats, Ints
from routing.engine.progress import Progress, quiet

VERSION = 1
EXACT_CUSTOMERS = 12
# A proof at that size takes far less, so a label never depends on the machine's speed.
EXACT_SECONDS = 600.0
ITERATIONS_PER_CUSTOMER = 250
MOST_ITERATIONS = 25_000


@dataclass(frozen=True, eq=False)
class LabelledDay:
    """A day's customers in the order visited."""

    ids: tuple[str, ...]
    coordinates: Floats
    arrivals: Floats
    """Minutes after the start."""

    @property
    def identity(self) -> frozenset[tuple[str, float, float]]:
        """Equal for copies of a day."""
        return frozenset((name, lat, lon) for name, (lat, lon) in zip(self.ids, self.coordinates.tolist(), strict=True))

    def to_json(self) -> dict[str, Any]:
        return {
            "format": "tdtsp-training-day",
            "version": VERSION,
            "ids": list(self.ids),
            "coordinates": self.coordinates.tolist(),
            "arrivals": self.arrivals.tolist(),
        }

    @classmethod
    def from_json(cls, data: object) -> Self:
        stored = Stored(data, "training-day", VERSION)
        ids = tuple(map(str, stored.value("ids", list)))
        if not ids:
            return cls((), np.zeros((0, 2)), np.zeros(0))
        return cls(ids, stored.numbers("coordinates", len(ids), 2), stored.numbers("arrivals", len(ids)))


def check_training(customers: int, days: int) -> None:
    """Refuses settings that no model can be trained with."""
    if customers < 1:
        raise InputError("A training day needs at least 1 customer.")
    if customers > MAX_CUSTOMERS:
        raise TooLargeError(f"A training day can have up to {MAX_CUSTOMERS:,} customers.")
    if not MIN_DAYS <= days <= MAX_DAYS:
        raise InputError(f"Training takes {MIN_DAYS} to {MAX_DAYS:,} days, not {days:,}.")


def draw_days(sites: int, customers: int, days: int, seed: int) -> list[Ints]:
    """Days of customers from 1 to `sites`, none repeated while others are left.

    Days with every site would all be the same, so then each has four fifths of them.
    """
    if days <= 0:
        return []
    if sites < MIN_SITES:
        raise InputError(f"Drawing training days needs at least {MIN_SITES} sites besides the depot, not {sites}.")
    size = customers if customers < sites else sites * 4 // 5
    random, possible = np.random.default_rng(seed), comb(sites, size)
    drawn: list[Ints] = []
    seen: set[bytes] = set()
    while len(drawn) < days:
        if len(seen) == possible:
            seen.clear()
        day = np.sort(random.choice(sites, size, replace=False)) + 1
        if day.tobytes() not in seen:
            seen.add(day.tobytes())
            drawn.append(day)
    return drawn


def label_day(problem: Problem, seed: int, progress: Progress = quiet) -> LabelledDay:
    """The same day and seed give the same label however busy the machine is."""
    coordinates = customer_coordinates(problem)
    if problem.customers <= EXACT_CUSTOMERS:
        from routing.engine.exact import exact

        tour = exact(problem, seconds=EXACT_SECONDS, seed=seed, progress=progress).tour
    else:
        from routing.engine.search import search

        iterations = min(ITERATIONS_PER_CUSTOMER * problem.customers, MOST_ITERATIONS)
        tour = search(problem, seconds=None, iterations=iterations, seed=seed, progress=progress).tour
    ids = tuple(problem.places[stop].id for stop in tour.order)
    return LabelledDay(ids, coordinates[tour.order - 1], tour.arrival[1:-1] - problem.start)


def customer_coordinates(problem: Problem) -> Floats:
    coordinates = problem.coordinates[1:]
    missing = [problem.places[k + 1].id for k in np.flatnonzero(np.isnan(coordinates).any(axis=1))]
    if missing:
        raise InputError(
            f"A model finds each customer's zone by lat and lon, which are missing for {some_of(missing)}. "
            "Add them, or use search, htsp or pl-htsp, which need no model."
        )
    return coordinates
