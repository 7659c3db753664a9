"""Plain words about windows that are missed."""

from routing.engine.model.clock import clock
from routing.engine.model.problem import Problem
from routing.engine.notice import LATE, OUT_OF_REACH, Notice, some_of
from routing.engine.route.timing import Tour

_STOPS_NAMED = 20


def out_of_reach(problem: Problem) -> dict[str, str]:
    """By id, a sentence on each customer whose window ends before any van can drive there from its start."""
    starts = {(problem.ends_of(van)[0], van.departures(problem.start)[0]) for van in problem.vans}
    found = {}
    for index in problem.customer_indices:
        arrival, leaves = min((at + problem.times.minutes(start, index, at), at) for start, at in starts)
        if arrival > problem.window_end[index]:
            found[problem.places[index].id] = (
                f"The window of {problem.places[index].id} ends at {clock(problem.window_end[index])}, "
                f"but leaving at {clock(leaves)} and driving straight there arrives at {clock(arrival)}."
            )
    return found


def lateness_warnings(problem: Problem, tour: Tour, *others: Tour) -> list[Notice]:
    """Names the late stops, and says which of them were out of reach from the start."""
    late = [
        (problem.places[stop].id, minutes)
        for each in (tour, *others)
        for stop, minutes in zip(each.stops, each.late, strict=True)
        if minutes
    ]
    if not late:
        return []
    named, names = some_of([f"{name} by {minutes:.1f} min" for name, minutes in late], _STOPS_NAMED), dict(late)
    reasons = [Notice(reason, OUT_OF_REACH) for name, reason in out_of_reach(problem).items() if name in names]
    return [Notice(f"Late at {named}.", LATE), *reasons[:_STOPS_NAMED]]
