"""A good tour from the search, then the bounds and the dynamic programme until it is proven or bettered."""

from time import perf_counter

from routing.engine.bounds.gap import GapCloser
from routing.engine.bounds.limits import MAX_SET_CUSTOMERS
from routing.engine.model.problem import Problem
from routing.engine.numerics.solvers import Watch
from routing.engine.progress import Progress, quiet
from routing.engine.result import Result
from routing.engine.search import search


def exact(problem: Problem, *, seconds: float, seed: int = 0, progress: Progress = quiet) -> Result:
    """The best tour with proof, or else the best tour and bound that `seconds` and the memory cap allow."""
    began, watch = perf_counter(), Watch(seconds, progress, "Looking for the best tour and a proof")
    # Where the dynamic programme can run, the search has only to give it a tour to beat.
    small, thorough = problem.customers <= MAX_SET_CUSTOMERS, problem.customers**4 // 16
    share, iterations = (0.1, 10 * problem.customers) if small else (0.5, None)
    first = search(problem, seconds=share * watch.left(), iterations=iterations, seed=seed, progress=watch.tick)

    gap = GapCloser(problem, first.tour, lateness_first=True)
    if small:
        gap.try_plainly(watch.share(0.2))
        gap.search(thorough, seed, watch.share(0.2))
    gap.relax(watch)
    gap.close(watch)
    bettered = [(found - began, tour.minutes, tour.late_minutes) for found, tour in gap.bettered]
    return Result(
        gap.tour,
        lower_bound=gap.tour.minutes if gap.shut else gap.bound,
        optimal=gap.shut,
        improvements=[*first.improvements, *bettered],
        details={"bounds": gap.parts},
    )
