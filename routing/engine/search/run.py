from collections.abc import Sequence

from routing.engine.model.problem import Problem, bare_day
from routing.engine.model.travel_times import TravelTimes
from routing.engine.numerics.arrays import Ints
from routing.engine.progress import Progress, quiet
from routing.engine.result import Result
from routing.engine.route.timing import Tour, time_tour
from routing.engine.search.budget import Budget
from routing.engine.search.evolution import Evolution
from routing.engine.search.first_tour import first_tour
from routing.engine.search.schedule import iterations_per_second

_QUICK_ITERATIONS_PER_CUSTOMER = 12


def search(
    problem: Problem,
    *,
    seconds: float | None,
    iterations: int | None = None,
    seed: int = 0,
    initial: Sequence[int] | Ints | None = None,
    progress: Progress = quiet,
) -> Result:
    """The best tour found by whichever limit comes first, never worse than the order `initial`."""
    budget = Budget(seconds, iterations, iterations_per_second(problem))
    tour = first_tour(problem) if initial is None else time_tour(problem, initial)
    progress(0.0, "Searching")
    if problem.customers < 2 or budget.share >= 1:
        improvements = [(budget.elapsed, tour.minutes, tour.late_minutes)]
    else:
        evolution = Evolution(problem, tour, budget, seed, progress)
        tour = min(time_tour(problem, evolution.run()), tour, key=lambda tour: tour.rank)
        improvements = evolution.improvements
    return Result(tour, improvements=improvements, details={"iterations": budget.done})


def quick_tour(problem: Problem, progress: Progress = quiet) -> Tour:
    """A fair tour in a moment, the same every time."""
    iterations = _QUICK_ITERATIONS_PER_CUSTOMER * problem.size
    return search(problem, seconds=None, iterations=iterations, progress=progress).tour


def warm_up() -> None:
    """Compile the search, or load it from the cache, so that no time limit is spent on that."""
    quick_tour(bare_day(TravelTimes.constant([[0, 1, 1], [1, 0, 1], [1, 1, 0]])))
