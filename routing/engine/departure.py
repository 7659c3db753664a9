"""When to leave: the same day, planned afresh for each start time."""

from collections.abc import Sequence

from routing.engine.model.clock import clock
from routing.engine.model.problem import Problem
from routing.engine.progress import Progress, quiet
from routing.engine.route.timing import Tour, time_tour
from routing.engine.search import search


def sweep(
    problem: Problem, starts: Sequence[float], *, seconds_each: float, seed: int = 0, progress: Progress = quiet
) -> list[Tour]:
    """One tour for each start, in the order given."""
    days = [problem.starting_at(start) for start in starts]
    tours: list[Tour] = []

    def report(done: float, message: str) -> None:
        progress((len(tours) + done) / len(days), f"Planning a start at {clock(starts[len(tours)])}")

    for day in days:
        initial = tours[-1].order if tours else None
        tours.append(search(day, seconds=seconds_each, seed=seed, initial=initial, progress=report).tour)
    # A lucky search must not pass for a good hour, so each start is also offered the next one's tour.
    for k in reversed(range(len(days) - 1)):
        tours[k] = min(tours[k], time_tour(days[k], tours[k + 1].order), key=lambda tour: tour.rank)
    return tours
