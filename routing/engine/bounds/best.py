"""The best of the bounds."""

from dataclasses import dataclass

from routing.engine.bounds.guide import plain_guide
from routing.engine.bounds.limits import MAX_SET_CUSTOMERS
from routing.engine.bounds.path_ranking import path_ranking_bound
from routing.engine.bounds.programme import run_programme
from routing.engine.bounds.scope import SAFETY, scope_of
from routing.engine.problem import Problem
from routing.engine.progress import Progress, quiet
from routing.engine.solvers import Watch
from routing.engine.timing import Tour


@dataclass(frozen=True)
class Bound:
    minutes: float
    parts: dict[str, float]


def lower_bound(problem: Problem, tour: Tour, *, seconds: float = 10.0, progress: Progress = quiet) -> Bound:
    """No tour at most as late as `tour` takes fewer minutes."""
    if problem.customers < 2 or tour.minutes < SAFETY:
        return Bound(tour.minutes, {})
    watch, scope = Watch(seconds, progress, "Bounding"), scope_of(problem, tour)
    parts = {"path_ranking": path_ranking_bound(problem, tour, scope, watch.share(0.5))}
    if problem.customers <= MAX_SET_CUSTOMERS:
        guide = plain_guide(problem, scope)
        parts["programme"] = run_programme(problem, tour, guide, 20_000, watch, lateness_first=False).bound
    return Bound(max(parts.values()), parts)


def warm_up() -> None:
    pass
