from routing.engine.bounds.guide import plain_guide
from routing.engine.bounds.programme import run_programme
from routing.engine.bounds.scope import scope_of
from routing.engine.problem import Problem
from routing.engine.progress import Progress, quiet
from routing.engine.result import Result
from routing.engine.search import quick_tour
from routing.engine.solvers import Watch


def exact(problem: Problem, *, seconds: float, seed: int = 0, progress: Progress = quiet) -> Result:
    watch, tour = Watch(seconds, progress, "Proving"), quick_tour(problem)
    if problem.customers < 2:
        return Result(tour, lower_bound=tour.minutes, optimal=True)
    if problem.customers > 62:
        return Result(tour)
    guide = plain_guide(problem, scope_of(problem, tour))
    outcome = run_programme(problem, tour, guide, 200_000, watch, lateness_first=True)
    return Result(outcome.tour, lower_bound=outcome.bound, optimal=outcome.complete)


def warm_up() -> None:
    pass
