"""One van's work as a plain day, which the paper's methods, the bounds and `exact` can take."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from routing.engine.model.place import Place
from routing.engine.model.problem import Problem
from routing.engine.model.vehicle import Vehicle
from routing.engine.numerics.arrays import Ints
from routing.engine.progress import Progress, part_of, quiet
from routing.engine.result import PROOF_MINUTES, Proof
from routing.engine.route.plan import Plan
from routing.engine.route.rules import broken_rules
from routing.engine.route.timing import Tour, time_tour


def plain_day(problem: Problem, van: Vehicle, customers: Sequence[int] | Ints, departure: float) -> Problem:
    """The van's day with these customers, numbered from 1 in their order, and without its limits.

    Place 0 is the van's start for legs that leave it, and its end for legs that reach it. Set-up times are part of the
    legs, two windows become one that spans both, there is no break, and a reload is a stop. So no order is later or
    slower than it really is, and a bound on this day holds for the real one.
    """
    start, end = problem.ends_of(van)
    times = problem.door_times.between([start, *customers], [end, *customers])

    def plain(index: int) -> Place:
        opens, closes = (
            float(x) if np.isfinite(x) else None for x in (problem.window_start[index], problem.window_end[index])
        )
        place = problem.places[index]
        return Place(place.id, place.name, place.address, place.lat, place.lon, place.service_minutes, opens, closes)

    home = problem.places[start]
    depot = replace(Place("") if end is None else plain(end), id=home.id, lat=home.lat, lon=home.lon)
    reload = Place(van.loads_at, lat=home.lat, lon=home.lon, service_minutes=van.reload_minutes or 0.0)
    stops = [reload if stop == problem.depot_of(van) else plain(stop) for stop in customers]
    return Problem([depot, *stops], times, departure, problem.profile)


def own_day(problem: Problem, tour: Tour) -> Problem:
    """The plain day of a tour, from its departure. Its own order is 1, 2, 3 and so on."""
    return plain_day(problem, tour.vehicle or problem.vans[0], tour.order, float(tour.departure[0]))


def prove_order(problem: Problem, tour: Tour, *, seconds: float, progress: Progress = quiet) -> Proof:
    """How much quicker the tour could be in any other order, from the same departure, if it is to be no later."""
    from routing.engine.bounds import lower_bound

    day, plain, places = problem, tour, np.arange(problem.size)
    if not problem.is_plain:
        if len(tour.order) < 2:
            return Proof(tour.minutes, True)
        day, places = own_day(problem, tour), np.array([0, *tour.order])
        # The bound is for orders no later than the plain tour. Where the real one is later, it would miss some.
        if time_tour(day, range(1, day.size)).rank[0] < tour.rank[0]:
            day = day.changed(places=[replace(place, window_end=None) for place in day.places])
        plain = time_tour(day, range(1, day.size))
    bound = lower_bound(day, plain, seconds=seconds, progress=progress)
    better = None
    if bound.better_tour:
        found = time_tour(problem, places[bound.better_tour.order], tour.vehicle, float(tour.departure[0]))
        better = found if found.rank < tour.rank and not broken_rules(problem, found) else None
    # Meeting the bound proves nothing about a late tour: a more punctual one may exist.
    return Proof(
        bound.minutes, not tour.late.any() and bound.minutes >= tour.minutes - PROOF_MINUTES, bound.parts, better
    )


def prove_orders(problem: Problem, plan: Plan, *, seconds: float, progress: Progress = quiet) -> dict[str, Proof]:
    """By vehicle id. Short tours go first, and leave the time that they do not need to the longer ones."""
    from routing.engine.numerics.solvers import Watch

    watch, proofs = Watch(seconds, quiet, ""), {}
    tours = sorted(zip(plan.orders, plan.tours, strict=True), key=lambda pair: len(pair[1].order))
    for k, (van, tour) in enumerate(tours):
        step = part_of(progress, k / len(tours), (k + 1) / len(tours))
        proofs[van] = prove_order(problem, tour, seconds=watch.left() / (len(tours) - k), progress=step)
    return proofs
