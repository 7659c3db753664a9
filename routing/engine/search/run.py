"""The search: several tours are annealed side by side, and the worse ones dropped as they cool."""

from collections.abc import Sequence

import numpy as np

from routing.engine.arrays import Ints
from routing.engine.problem import Problem
from routing.engine.progress import Progress, quiet
from routing.engine.result import Result
from routing.engine.search.anneal import anneal
from routing.engine.search.budget import Budget
from routing.engine.search.day import prepare
from routing.engine.search.first_tour import first_tour
from routing.engine.search.state import Climate, new_state
from routing.engine.timing import Tour, time_tour

K = dict(
    rem=10,
    string=6,
    near=6,
    blink=0.03,
    bnear=12,
    blocks=20,
    margin=0.3,
    abort=0.7,
    hot=0.4,
    cold=0.03,
    per=60,
    rebate=0.2,
    w0=2.0,
    w1=10.0,
    stages=30,
)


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
    budget = Budget(seconds, iterations)
    tour = first_tour(problem) if initial is None else time_tour(problem, initial)
    improvements = [(budget.elapsed, tour.minutes, tour.late_minutes)]
    if problem.customers < 2:
        return Result(tour, improvements=improvements, details={"iterations": 0})
    day = prepare(problem, problem.times.mean(problem.start, problem.start + tour.minutes))
    state = new_state(problem.size, np.random.default_rng(seed % 2**64))
    knobs = np.array(list(K.values()), float)
    leg = max(
        float(np.take_along_axis(day.usual, day.neighbours[:, :3], 1).mean()), 1e-3 * tour.minutes / problem.size, 1e-6
    )
    expected = iterations if iterations is not None else budget.seconds * 3e5
    count = int(np.clip(expected / (K["per"] * problem.size**2 / 50), 1, 200))
    members = [tour.stops.copy() for _ in range(count)]
    step = int(np.clip(expected / count / K["stages"], 20, 2000))
    while (share := budget.share) < 1:
        climate = Climate(
            leg * K["hot"] * (K["cold"] / K["hot"]) ** share,
            K["w0"] * K["w1"] ** share * (1000 if share > 0.9 else 1),
            K["rebate"] * (1 - share),
            leg,
            knobs,
        )
        costs = []
        for stops in members:
            before = tuple(state.best_rank)
            costs.append(anneal(day, state, climate, stops, budget.take(step))[0])
            late, back = state.best_rank
            if (late, back) != before:
                improvements.append((budget.elapsed, float(back - problem.start), float(late)))
            progress(share, "Searching")
            if budget.share >= 1:
                break
        members = [members[k] for k in np.argsort(costs)[: max(1, round(count ** (1 - share)))]]
    if state.best[1]:
        tour = min(tour, time_tour(problem, state.best[1:-1]), key=lambda tour: tour.rank)
    return Result(tour, improvements=improvements, details={"iterations": budget.done})


def quick_tour(problem: Problem) -> Tour:
    """A fair tour in a moment, the same every time."""
    return search(problem, seconds=None, iterations=20 * problem.customers).tour
