"""What the compiled fleet search works on."""

from copy import deepcopy
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from routing.engine.fleet.day import FleetDay
from routing.engine.model.hours import HOURS
from routing.engine.numerics.arrays import Floats, Ints, Records
from routing.engine.numerics.compiling import typed
from routing.engine.numerics.pieces import PIECE
from routing.engine.numerics.random_numbers import Generator
from routing.engine.route.schedule import VISIT

OUT = typed(-1)
"""The van of a stop that is on none."""
RELOAD = -1
"""Among the customers of a given order."""
ABOARD, MOST_BEFORE, MOST_AFTER = range(3)
"""The load on leaving a stop, and the most in its trip up to then and from then on."""
KEPT, BEST = range(2)
NEVER = 1e7
"""A cost that nothing else makes up for."""
_PIECES_KEPT = 2**18


def _record(kind: str, names: str) -> list[tuple[str, str]]:
    return [(name, kind) for name in names.split()]


# Unsigned, so that numba does not check whether an index counts from the end.
_STOP = np.dtype(
    [
        *_record("u4", "before after row"),
        ("van", "i4"),
        *_record("f8", "leg km earliest_leave latest_ready latest_leave earliest_ready busy leave late late_stops"),
        *HOURS.descr,
        *_record("u8", "head seen"),
    ]
)
"""A customer, a reload, or a van's start or end.

`leg` and `km` lead to it. `busy` is the driving and serving up to leaving it, and `late` the lateness. With every leg
kept as long as it is now, the windows up to here let the van leave from `earliest_leave`, and without waiting up to
`latest_leave`. Those from here on let it be ready up to `latest_ready`, and without waiting from `earliest_ready`.
`late_stops` are from here on. `head` is the start or reload that begins its trip, and opens when the goods are ready.
"""
_TOUR = np.dtype(
    [
        *_record("i4", "count strangers doors stops faults"),
        *_record("f8", "room overload km minutes busy late excess earliest latest departure break_at break_opens"),
    ],
    align=True,
)
"""`count` is of customers and reloads. `excess` is in minutes, and `faults` counts the other rules that it breaks.

`room` is for the first kind of load. On an intricate day it stays the van's capacity.
"""
_MARKS = np.dtype([*_record("?", "touched closed changed"), *_record("f8", "best_departure best_length")], align=True)
"""By van: its draft may differ, it is not this search's to use, and it has changed since the best plan."""
_TALLY = np.dtype(
    [
        *_record("i8", "touched removed unserved kept_unserved customers next_reload seen"),
        *_record("i8", "loaded stalled thorough turn"),
        *_record("f8", "trip_length fair_minutes"),
    ]
)
_SCORE = np.dtype([*_record("f8", "late doors cost minutes"), *_record("i8", "overloaded found")])
_LISTED = np.dtype([*_record("u4", "origin trip"), ("least", "f8")])
"""A gap, by the stop before it, and the least that a customer could cost there."""
_KEPT_PIECE = np.dtype([("key", "i8"), *PIECE.descr])


class Tours(NamedTuple):
    """A plan as linked stops. Customers have their place's index. The vans' starts and ends follow, then reloads."""

    stops: Records
    tours: Records
    loads: Floats
    """By stop, measure and kind. On a day that is not intricate, only what is aboard at a van's start."""
    unserved: Ints
    """Linked customers are here, and in `removed`, by their lead alone."""
    missing: Ints
    """How many are unserved, by level of priority."""


class FleetState(NamedTuple):
    draft: Tours
    """Between iterations, the same as `kept`."""
    kept: Tours
    customers: Ints
    """Those that are this search's to plan, in the order of their areas."""
    marks: Records
    touched: Ints
    removed: Ints
    keys: Floats
    """What `removed` is sorted by."""
    shortlist: Records
    picked: NDArray[np.uint32]
    """The vans or the neighbours that the shortlist is being drawn from."""
    tally: Records
    """One record: the lengths of the lists, and what holds for this iteration."""
    spare: Ints
    """By kind, a van that was last seen empty."""
    absence: Floats
    """By place, for how many iterations it has been unserved."""
    pieces: Records
    """Of curves, as last used. Pairs share a record on a large day."""
    visits: Records
    scores: Records
    """Of the kept plan and of the best."""
    best_after: Ints
    best_missing: Ints
    generator: Generator


class Weights(NamedTuple):
    """What a stretch of annealing accepts, in minutes."""

    temperature: float = 0.0
    punctual: bool = False
    """No lateness will do."""
    lateness: float = 1000.0
    """The cost of a minute late."""
    overload: float = np.inf
    """The cost of carrying one usual order too many."""
    unserved: float = NEVER
    """The cost of leaving a customer out, at a priority where even the best plan does."""
    absence: float = 0.0
    """And its rise with each iteration that the customer has been left out."""
    unfairness: float = 0.0
    fair_share: float = 1.0
    """A tour pays `unfairness` for each minute above this share of the longest one that is being rebuilt."""
    door: float = 0.0
    """The cost of one more van at a door."""
    van: float = 0.0
    """Added to the cost of taking a van out. It may be under 0."""


def idle_tours(day: FleetDay) -> Tours:
    """No van goes out."""
    size, vans, rows = day.curves.size, day.vans, day.places["row"]
    stops = np.zeros(size + 2 * len(vans) + (size + len(vans)) * day.has_reloads, _STOP)
    starts, hours = size + 2 * np.arange(len(vans)), list(HOURS.names or ())
    stops["van"], stops[hours], stops["head"][starts] = OUT, day.places[hours][-1], starts
    stops["row"][:size], stops[hours][:size] = rows[:size], day.places[hours][:size]
    stops["row"][starts], stops["row"][starts + 1] = ends = rows[vans["start"]], rows[vans["finish"]]
    stops[hours][starts + 1] = day.places[hours][vans["finish"]]
    stops["van"][starts] = stops["van"][starts + 1] = np.arange(len(vans))
    stops["after"][starts], stops["before"][starts + 1] = starts + 1, starts
    stops["leg"][starts + 1] = day.least_from[ends]
    stops["km"][starts + 1] = day.km_from[ends] * day.has_km
    tours = np.zeros(len(vans), _TOUR)
    tours["busy"], tours["km"] = stops["leg"][starts + 1] + stops["service"][starts + 1], stops["km"][starts + 1]
    tours["room"] = day.capacities[:, 0] if day.goods.shape[2] else np.inf
    tours["departure"], tours["earliest"], tours["latest"] = vans["earliest"], vans["earliest"], vans["latest"]
    loads, missing = np.zeros((len(stops), 3, day.goods.shape[2])), np.zeros(day.places["level"].max() + 1, np.int64)
    return Tours(stops, tours, loads, np.zeros(size, np.int64), missing)


def new_state(day: FleetDay, seed: int | list[int]) -> FleetState:
    draft, size = idle_tours(day), day.curves.size
    pieces = np.zeros(1 if day.steady else _PIECES_KEPT, _KEPT_PIECE)
    return FleetState(
        draft=draft,
        kept=deepcopy(draft),
        customers=np.zeros(size, np.int64),
        marks=np.zeros(len(day.vans), _MARKS),
        touched=np.zeros(len(day.vans), np.int64),
        removed=np.zeros(size + len(draft.stops), np.int64),
        keys=np.zeros(size),
        shortlist=np.zeros(4 * len(draft.stops), _LISTED),
        picked=np.zeros(len(draft.stops), np.uint32),
        tally=np.zeros(1, _TALLY),
        spare=day.kinds[:-1].copy(),
        absence=np.zeros(size),
        pieces=pieces,
        visits=np.zeros(len(draft.stops), VISIT),
        scores=np.zeros(2, _SCORE),
        best_after=np.zeros(len(draft.stops), np.int64),
        best_missing=draft.missing.copy(),
        generator=np.random.default_rng(seed).integers(2**63, size=1, dtype=np.uint64),
    )
