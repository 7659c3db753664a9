"""Plain words about windows that are missed."""

from routing.engine.clock import clock
from routing.engine.problem import Problem
from routing.engine.timing import Tour

_STOPS_NAMED = 20


def out_of_reach(problem: Problem) -> dict[str, str]:
    """By id, a sentence on each customer whose window ends before the van can drive there from the depot."""
    found = {}
    for index, place in enumerate(problem.places[1:], 1):
        arrival = problem.start + problem.times.minutes(0, index, problem.start)
        if place.window_end is not None and arrival > place.window_end:
            found[place.id] = (
                f"The window of {place.id} ends at {clock(place.window_end)}, but leaving at {clock(problem.start)} "
                f"and driving straight there arrives at {clock(arrival)}."
            )
    return found


def lateness_warnings(problem: Problem, tour: Tour) -> list[str]:
    """Names the late stops, and says which of them were out of reach from the start."""
    late = {
        problem.places[stop].id: minutes for stop, minutes in zip(tour.stops, tour.late, strict=True) if minutes > 1e-6
    }
    if not late:
        return []
    named = [f"{name} by {minutes:.1f} min" for name, minutes in list(late.items())[:_STOPS_NAMED]]
    more = f" and {len(late) - _STOPS_NAMED} more" if len(late) > _STOPS_NAMED else ""
    reasons = [reason for name, reason in out_of_reach(problem).items() if name in late]
    return [f"Late at {', '.join(named)}{more}.", *reasons[:_STOPS_NAMED]]
