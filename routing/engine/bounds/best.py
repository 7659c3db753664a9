"""The best of the bounds."""

from dataclasses import dataclass

import numpy as np

from routing.engine import atsp
from routing.engine.bounds.gap import GapCloser
from routing.engine.bounds.limits import bound_seconds
from routing.engine.bounds.odometer import steady_odometer
from routing.engine.bounds.opening_times import opening_times_bound
from routing.engine.bounds.path_ranking import path_ranking_bound
from routing.engine.bounds.trees import cheapest_tree
from routing.engine.bounds.walks import Walks
from routing.engine.model.problem import Problem, bare_day
from routing.engine.model.travel_times import TravelTimes
from routing.engine.numerics.solvers import Watch
from routing.engine.progress import Progress, quiet
from routing.engine.route.timing import Tour, time_tour

# On larger days the search would spend its share of the time on setting up.
_MOST_SEARCHED = 500


@dataclass(frozen=True)
class Bound:
    minutes: float
    parts: dict[str, float]
    """What each bound that was needed reached, by name: `opening_times`, `path_ranking`, `walks` and `programme`."""
    better_tour: Tour | None = None
    """A tour met on the way that is quicker than the given one and no later at its stops. `minutes` bounds it too."""


def lower_bound(problem: Problem, tour: Tour, *, seconds: float | None = 10.0, progress: Progress = quiet) -> Bound:
    """No tour at most as late as `tour` takes fewer minutes. With `seconds` None, it takes `bound_seconds`."""
    seconds = bound_seconds(problem.customers) if seconds is None else seconds
    watch = Watch(seconds, progress, "Working out a lower bound")
    gap = GapCloser(problem, tour, lateness_first=False)
    # The sooner a rival must be back, the fewer hours of light traffic the bounds have to allow for.
    if problem.customers <= _MOST_SEARCHED:
        gap.search(200 * problem.customers, 0, watch.share(0.03))
    gap.relax(watch)
    gap.try_plainly(watch.share(0.1))
    gap.close(watch)
    return Bound(gap.bound, gap.parts, gap.tour if gap.tour.rank < tour.rank else None)


def warm_up() -> None:
    """Compiles the kernels, or loads them from disk."""
    atsp.warm_up()
    minutes = np.random.default_rng(0).uniform(5, 10, (5, 5, 2))
    problem = bare_day(TravelTimes.on_grid([0, 60], minutes))
    gap, watch = GapCloser(problem, time_tour(problem, [1, 2, 3, 4]), lateness_first=False), Watch(np.inf, quiet, "")
    opening_times_bound(problem, gap.scope)
    path_ranking_bound(problem, gap.tour, gap.scope, Watch(0, quiet, ""))
    cheapest_tree(np.ones((3, 3)), np.ones((3, 3)), np.zeros((2, 3)), np.zeros((2, 3)))
    Walks(problem, gap.scope, steady_odometer(gap.scope)).tune(gap.scope, 0.0, 1, 10, 4, watch)
    gap.try_plainly(watch)
