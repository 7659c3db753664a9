"""A problem as the compiled fleet search reads it."""

from typing import NamedTuple

import numpy as np

from routing.engine.model.hours import HOURS
from routing.engine.model.problem import Problem
from routing.engine.model.vehicle import Vehicle
from routing.engine.numerics.arrays import Bools, Floats, Ints, Records
from routing.engine.numerics.compiling import inlined
from routing.engine.numerics.curves import Curves
from routing.engine.numerics.pieces import PIECE, arrival_on
from routing.engine.route.rules import LOAD_TOLERANCE, is_for, missing_skills
from routing.engine.route.schedule import SHIFT, shift_of
from routing.engine.search.day import nearest

NEIGHBOURS = 100
# So many corners between a van's first and last departure double the cost of a thorough iteration.
_CHEAP_CORNERS = 20

_PLACE = np.dtype([*HOURS.descr, ("level", "i8"), ("size", "f8"), ("distance", "f8")])
_VAN = np.dtype([("fixed", "f8"), *SHIFT.descr, ("kind", "i8"), ("start", "i8"), ("finish", "i8")])


class FleetDay(NamedTuple):
    """One more place than the problem has stands for the end of a tour that ends open."""

    curves: Curves
    """With the set-up times in them."""
    pieces: Records
    least_from: Floats
    """By origin and target, the quickest time of the day."""
    least_to: Floats
    """The same by target and origin, so that one customer's legs lie together in memory."""
    places: Records
    """`level` numbers the priorities from the highest. `size` and `distance` only sort customers."""
    loads: Floats
    pickups: Floats
    """By place and kind of load."""
    vans: Records
    """Vans of one `kind` can stand in for each other, and lie next to each other."""
    capacities: Floats
    kinds: Ints
    """The first van of each kind, and then the number of vans."""
    allowed: Bools
    """By place and kind of van."""
    moving: Floats
    """By place and kind of van, the cost of being off the usual one."""
    customers: Ints
    """Those that some van is allowed to serve."""
    neighbours: Ints
    corners: float
    """Of a usual curve, in a minute."""
    patience: float
    """The iterations without a better plan after which thorough ones are worth what they cost."""
    has_windows: bool
    has_pickups: bool
    hard_windows: bool
    timeless: bool
    """No leg and no rule depends on the hour."""


def prepare(problem: Problem, barred: frozenset[str] = frozenset()) -> tuple[FleetDay, list[Vehicle]]:
    """The day, and its vans in the search's order. Those that are `barred` may serve nobody."""
    loads, pickups, capacities = _loads(problem)
    kinds = _kinds(problem, np.maximum(loads, pickups), capacities, barred)
    order = [k for members, _ in kinds for k in members]
    vehicles = [problem.vans[k] for k in order]
    allowed = np.column_stack([served for _, served in kinds])
    strangers = np.column_stack([_strangers(problem, problem.vans[members[0]]) for members, _ in kinds])
    vans = _vans(problem, vehicles, [kind for kind, (members, _) in enumerate(kinds) for _ in members])

    times = problem.door_times
    first, last = float(vans["earliest"].min()), float(vans["end"].max())
    least, usual, greatest = times.summary(first, max(first, min(last, times.horizon[1])))
    places = _places(problem, np.maximum(loads, pickups), usual)
    customers = np.flatnonzero(allowed.any(axis=1))
    has_windows = bool(((places["opens"] > first) | (places["closes"] < last) | (places["closed_from"] < last)).any())
    constant = bool((least == greatest).all())
    timeless = constant and not has_windows and not vans["break_minutes"].any()
    if timeless:
        vans["latest"] = vans["earliest"]

    pieces = np.zeros((problem.size + 1, problem.size + 1), PIECE)
    pieces[:, -1] = (-np.inf, np.inf, 0.0, 1.0)
    least = np.pad(least, (0, 1))
    span = times.horizon[1] - times.horizon[0]
    corners = 0.0 if constant else len(times.curves.minutes) / problem.size**2 / max(span, 1.0)
    day = FleetDay(
        curves=times.curves,
        pieces=pieces,
        least_from=least,
        least_to=np.ascontiguousarray(least.T),
        places=places,
        loads=loads,
        pickups=pickups,
        vans=vans,
        capacities=capacities[order],
        kinds=np.cumsum([0, *(len(members) for members, _ in kinds)]),
        allowed=allowed,
        moving=np.where(strangers, problem.keep_minutes, 0.0),
        customers=customers,
        neighbours=nearest(problem, usual, first, customers, NEIGHBOURS),
        corners=corners,
        # The ways to put two customers into two gaps, times the cost of trying every departure.
        patience=max(len(customers), 1) ** 4
        * (1 + corners * float((vans["latest"] - vans["earliest"]).mean()) / _CHEAP_CORNERS),
        has_windows=has_windows,
        has_pickups=bool(pickups.any()),
        hard_windows=problem.hard_windows,
        timeless=timeless,
    )
    return day, vehicles


def _loads(problem: Problem) -> tuple[Floats, Floats, Floats]:
    """Only of the kinds that some van limits."""
    kinds = sorted({kind for van in problem.vehicles for kind in van.capacities})
    loads = [[place.loads.get(kind, 0.0) for kind in kinds] for place in problem.places]
    pickups = [[place.pickups.get(kind, 0.0) for kind in kinds] for place in problem.places]
    capacities = np.array([[van.capacities.get(kind, np.inf) for kind in kinds] for van in problem.vans], np.float64)
    return np.array(loads, np.float64), np.array(pickups, np.float64), capacities * (1 + LOAD_TOLERANCE / 2)


def _kinds(
    problem: Problem, sizes: Floats, capacities: Floats, barred: frozenset[str]
) -> list[tuple[list[int], Bools]]:
    """For each kind of van, its members and which places it may serve."""
    customer = np.isin(np.arange(problem.size), problem.customer_indices)
    particular = [
        (k, place) for k, place in enumerate(problem.places) if problem.vehicles and (place.vehicle or place.skills)
    ]
    kinds: dict[tuple[str, bytes], tuple[list[int], Bools]] = {}
    for number, van in enumerate(problem.vans):
        served = customer & (sizes <= capacities[number]).all(axis=1) & (van.id not in barred)
        served[[k for k, place in particular if not is_for(place, van) or missing_skills(place, van)]] = False
        key = van.likeness, served.tobytes() + _strangers(problem, van).tobytes()
        kinds.setdefault(key, ([], served))[0].append(number)
    return list(kinds.values())


def _strangers(problem: Problem, van: Vehicle) -> Bools:
    return np.array([bool(each.usual_vehicle) and problem.is_stranger(k, van) for k, each in enumerate(problem.places)])


def _vans(problem: Problem, vehicles: list[Vehicle], kinds: list[int]) -> Records:
    rows = []
    for van, kind in zip(vehicles, kinds, strict=True):
        start, end = problem.ends_of(van)
        rows.append(
            (van.fixed_minutes, *shift_of(van, problem.start), kind, start, problem.size if end is None else end)
        )
    vans = np.array(rows, _VAN)
    vans["longest"] = np.minimum(vans["longest"], vans["end"] - vans["earliest"])
    return vans


def _places(problem: Problem, sizes: Floats, usual: Floats) -> Records:
    places = np.zeros(problem.size + 1, _PLACE)
    places[list(HOURS.names or ())] = problem.hours
    places["level"][:-1] = np.unique([-place.priority for place in problem.places], return_inverse=True)[1]
    places["size"][:-1] = (sizes / np.maximum(sizes.sum(axis=0), 1e-300)).sum(axis=1)
    places["distance"][:-1] = usual[sorted({problem.ends_of(van)[0] for van in problem.vans})].min(axis=0)
    return places


@inlined
def leg_minutes(day: FleetDay, origin: int, target: int, departure: float) -> float:
    piece = day.pieces[np.uint64(origin), np.uint64(target)]
    return arrival_on(day.curves, origin * day.curves.size + target, departure, piece) - departure
