"""What the compiled fleet search works on."""

from copy import deepcopy
from typing import NamedTuple

import numpy as np

from routing.engine.fleet.day import FleetDay
from routing.engine.numerics.arrays import Floats, Ints, Records
from routing.engine.numerics.random_numbers import Generator
from routing.engine.route.schedule import VISIT

OUT = -1
"""The van of a customer that is on none."""

# Unsigned, so that numba does not check whether an index counts from the end.
_LINKS = [("before", "u4"), ("after", "u4"), ("place", "u4"), ("van", "i4")]
_TIMES = ("leg", "leave", "busy", "earliest_leave", "latest_leave", "earliest_ready", "latest_ready", "late_stops")
_STOP = np.dtype([*_LINKS, *((name, "f8") for name in _TIMES)])
"""A customer, or a van's start or end.

`leg` leads to it, and `busy` is the driving and serving up to leaving it. With every leg kept as long as it is now, the
windows up to here let the van leave from `earliest_leave`, and without waiting up to `latest_leave`. Those from here
on let it be ready up to `latest_ready`, and without waiting from `earliest_ready`. `late_stops` are from here on.
"""
_TOUR = np.dtype(
    [
        ("count", "i8"),
        *((name, "f8") for name in ("departure", "break_at", "break_opens", "moved")),
        *((name, "f8") for name in ("minutes", "busy", "late", "excess", "cost")),
    ]
)
_TALLY = np.dtype([(name, "i8") for name in ("touched", "removed", "unserved", "kept_unserved", "stalled", "thorough")])
_SCORE = np.dtype([(name, "f8") for name in ("late", "longest", "minutes", "fixed", "unserved", "tour_length")])


class Tours(NamedTuple):
    """A plan as linked stops. Customers have their place's index, and the vans' starts and ends follow."""

    stops: Records
    tours: Records
    carried: Floats
    """By van and kind, the load at the start."""
    unserved: Ints
    missing: Ints
    """How many are unserved, by level of priority."""


class FleetState(NamedTuple):
    draft: Tours
    """Between iterations, the same as `kept`."""
    kept: Tours
    peaks: Floats
    """Only with pickups: by stop of the draft, the most on board up to leaving it and from then on, by kind."""
    touched: Ints
    """The vans whose draft may differ."""
    is_touched: Ints
    removed: Ints
    keys: Floats
    """What `removed` is sorted by."""
    tally: Records
    """One record: the lengths of the lists, the iterations since the best plan, and whether this one is thorough."""
    spare: Ints
    """By kind, a van that was last seen empty."""
    absence: Floats
    """By place, for how many iterations it has been unserved."""
    visits: Records
    best_after: Ints
    best_missing: Ints
    best: Records
    """One record."""
    generator: Generator


class Weights(NamedTuple):
    """What a stretch of annealing accepts, in minutes."""

    temperature: float
    lateness: float
    """The cost of a minute late."""
    fair_minutes: float
    """On a day to be balanced, a tour pays `unfairness` for each minute that it is longer than this."""
    unfairness: float
    unserved: float
    """The cost of leaving a customer out, at a priority where even the best plan does."""
    absence: float
    """The cost of leaving a customer out, for each iteration that it has been left out before."""


def new_state(day: FleetDay, seed: int) -> FleetState:
    """No van goes out, and everyone is unserved."""
    size, vans, kinds = day.curves.size, len(day.vans), day.loads.shape[1]
    stops, tours = np.zeros(size + 2 * vans, _STOP), np.zeros(vans, _TOUR)
    starts = size + 2 * np.arange(vans)
    stops["place"][:size], stops["van"][:size] = np.arange(size), OUT
    stops["place"][starts], stops["place"][starts + 1] = day.vans["start"], day.vans["finish"]
    stops["van"][size:] = np.repeat(np.arange(vans), 2)
    stops["after"][starts], stops["before"][starts + 1] = starts + 1, starts
    tours["departure"] = day.vans["earliest"]
    missing = np.zeros(day.places["level"].max() + 1, np.int64)
    draft = Tours(stops, tours, np.zeros((vans, kinds)), np.zeros(size, np.int64), missing)
    return FleetState(
        draft=draft,
        kept=deepcopy(draft),
        peaks=np.zeros((len(stops), 2, kinds)),
        touched=np.zeros(vans, np.int64),
        is_touched=np.zeros(vans, np.int64),
        removed=np.zeros(size, np.int64),
        keys=np.zeros(size),
        tally=np.zeros(1, _TALLY),
        spare=day.kinds[:-1].copy(),
        absence=np.zeros(size),
        visits=np.zeros(size + 1, VISIT),
        best_after=stops["after"].astype(np.int64),
        best_missing=missing + size + 1,
        best=np.zeros(1, _SCORE),
        generator=np.random.default_rng(seed).integers(2**63, size=1, dtype=np.uint64),
    )
