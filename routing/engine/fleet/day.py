"""A problem as the compiled fleet search reads it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from routing.engine.fleet.areas import by_area
from routing.engine.fleet.hopeless import out_of_range
from routing.engine.model.hours import HOURS
from routing.engine.model.problem import Problem
from routing.engine.model.vehicle import Vehicle
from routing.engine.numerics.arrays import Floats, Ints, Records
from routing.engine.numerics.curves import Curves
from routing.engine.route.costs import Rates, rates_in_minutes, rates_in_money
from routing.engine.route.rules import LOAD_TOLERANCE, may_serve, trip_for
from routing.engine.route.schedule import SHIFT, shift_of
from routing.engine.search.day import nearest

NEIGHBOURS = 100
BARRED, ALLOWED, STRANGER = range(3)
"""How a customer suits a kind of van."""
LOADED, COLLECTED, HANDED = range(3)
"""A customer's goods: from the depot, back to it, and from the customer's source."""
ANY_TRIP, FIRST_TRIP, LATER_TRIP = range(3)
NO_SOURCE = -1
# So many corners between a van's first and last departure double the cost of a thorough iteration.
_CHEAP_CORNERS = 20
# Where money decides, a minute still costs this much, so that of equally cheap plans the quicker is found.
_TIE = 1e-3

_PLACE = np.dtype(
    [
        *((name, "i4") for name in ("level", "turn", "trip", "door", "next_at_door", "source", "lead", "next_linked")),
        ("row", "u8"),
        *((name, "f8") for name in ("size", "distance", "ready")),
        *HOURS.descr,
    ]
)
"""`level` numbers the priorities from the highest. `size` and `distance` only sort customers.

The customers at a door that is not to be shared form a ring, and so do those who are linked, from their `lead` on.
"""
_VAN = np.dtype(
    [
        *((name, "f8") for name in (*Rates._fields, "fixed_minutes", "max_km", "max_stops", "reload", "leaves_by")),
        *SHIFT.descr,
        *((name, "i4") for name in ("kind", "family", "start", "finish", "depot", "away")),
    ]
)
"""Vans of one `kind` can stand in for each other, and lie together. Those of a `family` differ only in size and cost.

`reload` is under 0 for a van that may not. One that is `away` starts on the road.
"""


class FleetDay(NamedTuple):
    """One more place than the problem has stands for the end of a tour that ends open.

    Money is scaled so that a usual minute of driving costs 1, and goods so that a usual order is 1.
    """

    curves: Curves
    """With the set-up times in them."""
    place_in_row: Ints
    """The four matrices have the places in the order of their areas. A place's `row` is its index there."""
    least_from: Floats
    """By the rows of origin and target, the quickest time of the day."""
    least_to: Floats
    """The same by target and origin, so that one customer's legs lie together in memory."""
    km_from: Floats
    km_to: Floats
    places: Records
    goods: Floats
    """By place, way and kind of load."""
    vans: Records
    capacities: Floats
    kinds: Ints
    """The first van of each kind, and then the number of vans."""
    suits: NDArray[np.int8]
    """By place and kind of van."""
    customers: Ints
    """Those that some van might serve."""
    neighbours: NDArray[np.uint32]
    corners: float
    """Of a usual curve, in a minute."""
    patience: float
    """The iterations without a better plan after which thorough ones are worth what they cost."""
    keep_minutes: float
    tie: float
    """The part of each van's `per_minute` that is no money."""
    has_km: bool
    has_windows: bool
    has_reloads: bool
    has_groups: bool
    """Some customers are linked, or at a door that is not to be shared."""
    has_sizes: bool
    """A tour may be cheaper on another van of its family."""
    intricate: bool
    """Some rule depends on the order of the stops, apart from their times."""
    steady: bool
    """No leg depends on the hour, and there are no breaks and no second windows."""
    hard_windows: bool
    balance: bool


def prepare(problem: Problem, barred: frozenset[str] = frozenset()) -> tuple[FleetDay, list[Vehicle]]:
    """The day, and its vans in the search's order. Those that are `barred` may serve nobody."""
    goods, capacities = _goods(problem)
    kinds = _kinds(problem, goods.max(axis=1), capacities, barred)
    order = [k for members, _ in kinds for k in members]
    vehicles, suits = [problem.vans[k] for k in order], np.column_stack([suits for _, suits in kinds])
    vans = _vans(problem, vehicles, [kind for kind, (members, _) in enumerate(kinds) for _ in members])

    times = problem.door_times
    first, last = float(vans["earliest"].min()), float(vans["end"].max())
    least, usual, greatest = times.summary(first, max(first, min(last, times.horizon[1])))
    constant, least = bool((least == greatest).all()), np.pad(least, (0, 1))
    del greatest
    lengths = times.kilometres if any(van.needs_kilometres for van in vehicles) else None
    km = least if lengths is None else np.pad(lengths, (0, 1))
    km = least if np.array_equal(km, least) else km
    tie = _scale_money(vans, usual, lengths) if problem.is_priced else 0.0

    places = _places(problem, goods, usual)
    suits[out_of_range(problem, vans, least, km)] = BARRED
    for lead in {problem.linked(stop)[0] for stop in problem.sources}:
        suits[problem.linked(lead)] *= suits[problem.linked(lead)].all(axis=0)
    customers = np.flatnonzero(suits.any(axis=1))
    has_ready, has_breaks = bool((places["ready"] > first).any()), bool(vans["break_minutes"].any())
    has_windows = has_ready or bool(((places["opens"] > first) | (places["closes"] < last)).any())
    has_windows |= problem.has_second_windows
    has_reloads = bool((vans["reload"] >= 0).any())
    ordered = goods[:, COLLECTED].any() or places["turn"].any() or np.isfinite(vans["max_stops"]).any()
    corners = 0.0 if constant else len(times.curves.minutes) / problem.size**2 / max(np.ptp(times.horizon), 1.0)
    place_in_row = np.append(by_area(usual, np.arange(problem.size)), problem.size)
    places["row"] = np.argsort(place_in_row)
    in_rows = np.ix_(place_in_row, place_in_row)
    least_from = least[in_rows]
    least_to, km_from = _transposed(least_from), least_from if km is least else km[in_rows]
    day = FleetDay(
        curves=times.curves,
        place_in_row=place_in_row,
        least_from=least_from,
        least_to=least_to,
        km_from=km_from,
        km_to=least_to if km is least else _transposed(km_from),
        places=places,
        goods=goods,
        vans=vans,
        capacities=capacities[order],
        kinds=np.cumsum([0, *(len(members) for members, _ in kinds)]),
        suits=suits,
        customers=customers,
        neighbours=nearest(problem, usual, first, customers, NEIGHBOURS).astype(np.uint32),
        corners=float(corners),
        # The ways to put two customers into two gaps, times the cost of trying every departure.
        patience=max(len(customers), 1) ** 4
        * float(1 + corners * (vans["latest"] - vans["earliest"]).mean() / _CHEAP_CORNERS),
        keep_minutes=problem.keep_minutes,
        tie=tie,
        has_km=lengths is not None,
        has_windows=has_windows,
        has_reloads=has_reloads,
        has_groups=bool(problem.sources or (places["next_at_door"] != np.arange(len(places))).any()),
        has_sizes=len(np.unique(vans[["family", *Rates._fields]])) > len(np.unique(vans["family"])),
        intricate=bool(ordered or has_ready or has_reloads or problem.sources or vans["away"].any()),
        steady=constant and not has_breaks and not problem.has_second_windows,
        hard_windows=problem.hard_windows,
        balance=problem.balance,
    )
    return day, vehicles


def _transposed(matrix: Floats) -> Floats:
    return matrix if np.array_equal(matrix, matrix.T) else np.ascontiguousarray(matrix.T)


def _goods(problem: Problem) -> tuple[Floats, Floats]:
    """The goods and the capacities, only of the kinds that some van limits."""
    kinds = sorted({kind for van in problem.vehicles for kind in van.capacities})
    goods = np.zeros((problem.size, 3, len(kinds)))
    for stop in problem.customer_indices.tolist():
        place = problem.places[stop]
        goods[stop, HANDED if stop in problem.sources else LOADED] = [place.loads.get(kind, 0.0) for kind in kinds]
        goods[stop, COLLECTED] = [place.pickups.get(kind, 0.0) for kind in kinds]
    capacities = np.array([[van.capacities.get(kind, np.inf) for kind in kinds] for van in problem.vans], np.float64)
    usual = np.where(goods.any(axis=(0, 1)), goods.sum(axis=(0, 1)) / max(problem.customers, 1), 1.0)
    return goods / usual, capacities * (1 + LOAD_TOLERANCE / 2) / usual


def _kinds(
    problem: Problem, sizes: Floats, capacities: Floats, barred: frozenset[str]
) -> list[tuple[list[int], NDArray[np.int8]]]:
    """For each kind of van, its members and how the places suit it."""
    places, customer = problem.places, np.isin(np.arange(problem.size), problem.customer_indices)
    choosy = [
        k for k, place in enumerate(places) if problem.vehicles and (place.vehicle or place.skills or place.depot)
    ]
    regular = [k for k, place in enumerate(places) if place.usual_vehicle]
    kinds: dict[tuple[str, bytes], tuple[list[int], NDArray[np.int8]]] = {}
    for number, van in enumerate(problem.vans):
        suits = (customer & (sizes <= capacities[number]).all(axis=1) & (van.id not in barred)).astype(np.int8)
        suits[[k for k in choosy if not may_serve(problem, places[k], van)]] = BARRED
        suits[[k for k in regular if suits[k] and problem.is_stranger(k, van)]] = STRANGER
        kinds.setdefault((van.likeness, suits.tobytes()), ([], suits))[0].append(number)
    return list(kinds.values())


def _vans(problem: Problem, vehicles: list[Vehicle], kinds: list[int]) -> Records:
    rows, families = [], dict[tuple[object, ...], int]()
    for van, kind in zip(vehicles, kinds, strict=True):
        (start, end), in_minutes = problem.ends_of(van), rates_in_minutes(problem, van)
        rules = (
            van.max_km * (1 + LOAD_TOLERANCE / 2) if van.max_km else np.inf,
            van.max_stops or np.inf,
            -1.0 if van.reload_minutes is None else van.reload_minutes,
            np.inf if van.latest_start is None else van.departures(problem.start)[1],
            *shift_of(van, problem.start),
        )
        ends = start, problem.size if end is None else end, problem.depot_of(van), bool(van.reloads_at)
        family = families.setdefault((rules, ends), len(families))
        rates = rates_in_money(problem, van) if problem.is_priced else in_minutes
        rows.append((*rates, in_minutes.fixed, *rules, kind, family, *ends))
    vans = np.array(rows, _VAN)
    vans["longest"] = np.minimum(vans["longest"], vans["end"] - vans["earliest"])
    return vans


def _scale_money(vans: Records, minutes: Floats, kilometres: Floats | None) -> float:
    """Gives what it adds to the cost of a minute."""
    speed = 0.0 if kilometres is None else kilometres.sum() / (minutes.sum() or 1.0)
    usual = float((vans["per_minute"] + speed * vans["per_km"]).mean()) or 1.0
    for name in Rates._fields:
        vans[name] /= usual
    vans["per_minute"] += _TIE
    return _TIE


def _places(problem: Problem, goods: Floats, usual: Floats) -> Records:
    places, customers = np.zeros(problem.size + 1, _PLACE), problem.customer_indices
    places[list(HOURS.names or ())] = problem.hours
    for name in ("door", "next_at_door", "lead", "next_linked"):
        places[name] = np.arange(len(places))
    places["source"], places["ready"] = NO_SOURCE, -np.inf
    places["size"][:-1] = goods.max(axis=1).sum(axis=1)
    places["distance"][:-1] = usual[sorted({problem.ends_of(van)[0] for van in problem.vans})].min(axis=0)
    own = [problem.places[stop] for stop in customers]
    places["level"][customers] = np.unique([-place.priority for place in own], return_inverse=True)[1]
    places["turn"][customers], places["ready"][customers] = [place.turn for place in own], problem.ready[customers]
    places["trip"][customers] = [("", "first", "later").index(trip_for(place)) for place in own]
    for stop, source in problem.sources.items():
        linked = problem.linked(stop)
        places["source"][stop], places["lead"][stop] = source, linked[0]
        places["next_linked"][linked] = np.roll(linked, -1)
    if problem.balance or any(van.max_stops for van in problem.vans):
        places["door"][:-1] = problem.doors
    for door in np.flatnonzero(np.bincount(places["door"][customers]) > 1) if problem.balance else ():
        together = customers[places["door"][customers] == door]
        places["next_at_door"][together] = np.roll(together, -1)
    return places
