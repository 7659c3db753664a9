"""The baseline that ignores when each leg is driven."""

from routing.engine.model.problem import Problem
from routing.engine.progress import Progress, part_of, quiet
from routing.engine.route.timing import Tour, time_tour
from routing.engine.search.run import quick_tour, search


def fixed_matrix_day(problem: Problem, progress: Progress = quiet) -> Problem:
    """The same day with each pair's mean travel time over a good tour's span: the fairest fixed matrix."""
    times = problem.times.fixed(problem.start, problem.start + quick_tour(problem, progress).minutes)
    return Problem(problem.places, times, problem.start, problem.profile)


def fixed_matrix_tour(problem: Problem, *, seconds: float, seed: int = 0, progress: Progress = quiet) -> Tour:
    """A tour searched for `seconds` on the fixed matrix, windows kept, then timed in the real traffic."""
    day = fixed_matrix_day(problem, part_of(progress, 0, 0.05))
    planned = search(day, seconds=seconds, seed=seed, progress=part_of(progress, 0.05, 1))
    return time_tour(problem, planned.tour.order)
