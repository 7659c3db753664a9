"""Where a van reloads, for a planner who orders only its customers."""

from collections import Counter
from collections.abc import Collection, Sequence
from itertools import accumulate, pairwise

from routing.engine.model.problem import Problem
from routing.engine.model.vehicle import Vehicle
from routing.engine.route.evaluation import evaluate
from routing.engine.route.rules import fits, trip_for


def with_reloads(problem: Problem, van: Vehicle, order: Sequence[int], planned: Sequence[int] = ()) -> list[int]:
    """The best of reloading before the same customers as in the `planned` order, before whoever now opens each of
    its trips, and only when the van is empty.

    An order that has reloads of its own stays as it is.
    """
    depot = problem.depot_of(van)
    if van.reload_minutes is None or depot in order:
        return list(order)
    as_before = {after for before, after in pairwise(planned) if before == depot}
    same_trips = _first_of_each_trip(order, planned, depot)
    if not van.reloads_at:
        as_before -= set(order[:1])
        same_trips -= set(order[:1])
    choices = dict.fromkeys(map(frozenset, (as_before, same_trips, _when_empty(problem, van, order))))
    trials = [_reloading_before(heads, order, depot) for heads in choices]
    if trials[0] == list(planned):
        return trials[0]
    return min(trials, key=lambda trial: (len((found := evaluate(problem, trial, van)).broken), found.tour.rank))


def _reloading_before(heads: Collection[int], order: Sequence[int], depot: int) -> list[int]:
    return [each for stop in order for each in ((depot, stop) if stop in heads else (stop,))]


def _first_of_each_trip(order: Sequence[int], planned: Sequence[int], depot: int) -> set[int]:
    """Of each `planned` trip after a reload, its first customer in `order`. So a trip outlasts a move of its first."""
    trip_of = dict(zip(planned, accumulate(int(stop == depot) for stop in planned), strict=True))
    return set({trip_of[stop]: stop for stop in reversed(order) if trip_of.get(stop)}.values())


def _when_empty(problem: Problem, van: Vehicle, order: Sequence[int]) -> set[int]:
    """The first customer of each trip but the first. A van on the road has yet to fetch what is at the depot."""
    heads, loaded, fetched = set[int](), Counter[str](), not van.reloads_at
    for stop in (stop for stop in order if stop not in problem.sources):
        place = problem.places[stop]
        loads = {kind: loaded[kind] + size for kind, size in place.loads.items()}
        is_full = not all(fits(size, van.capacities.get(kind, size)) for kind, size in loads.items())
        if (is_full and loaded) or (not fetched and trip_for(place) == "later"):
            heads.add(stop)
            loaded, fetched = Counter(), True
        loaded.update(place.loads)  # type: ignore[arg-type]
    return heads
