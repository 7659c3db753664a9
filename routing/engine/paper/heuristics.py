"""Each heuristic chooses fixed arc costs, solves that ATSP, and times its tour in the true traffic. Nothing more."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from math import inf
from time import perf_counter
from typing import Any

import numpy as np

from routing.engine import atsp
from routing.engine.errors import InputError, TooLargeError
from routing.engine.learning import EtaModel
from routing.engine.model.igp import StepSpeeds
from routing.engine.model.problem import Problem, bare_day
from routing.engine.model.travel_times import TravelTimes
from routing.engine.numerics.arrays import Floats
from routing.engine.numerics.solvers import Watch
from routing.engine.paper.limits import MAX_CUSTOMERS, MAX_TRIPS
from routing.engine.paper.sets import time_sets
from routing.engine.paper.trips import Trips, make_trips
from routing.engine.progress import Progress, part_of, quiet
from routing.engine.result import Result
from routing.engine.route.timing import time_tour

# A fit that does not end in time still leaves the ATSP the rest.
FIT_SHARE = 0.8


def htsp(problem: Problem, *, seconds: float, progress: Progress = quiet) -> Result:
    """Each arc costs its longest travel time of the day."""
    run = _Run(problem, perf_counter() + seconds)
    with run.step("costs"):
        costs = problem.times.greatest(*problem.times.horizon)
    return run.finish(costs, progress)


def pl_htsp(problem: Problem, *, seconds: float, fit: str = "fast", progress: Progress = quiet) -> Result:
    """Each arc is fitted at every time of the tour."""
    run = _Run(problem, perf_counter() + seconds)
    return run.finish(run.fitted_costs(None, fit, part_of(progress, 0, 0.6)), part_of(progress, 0.6, 1))


def mlpl_htsp(
    problem: Problem, model: EtaModel, *, seconds: float, fit: str = "fast", progress: Progress = quiet
) -> Result:
    """Each arc is fitted around the time at which the model expects the van at its origin."""
    run = _Run(problem, perf_counter() + seconds, warnings=model.warnings_for(problem))
    if not model.beats_mean:
        run.warnings.append(model.verdict)
    run.details["predicted"] = {
        place.id: [float(eta), float(epsilon)]
        for place, eta, epsilon in zip(problem.places[1:], *model.predict(problem), strict=True)
    }
    return run.finish(run.fitted_costs(model, fit, part_of(progress, 0, 0.6)), part_of(progress, 0.6, 1))


def lp_text(problem: Problem, model: EtaModel | None = None, progress: Progress = quiet) -> str:
    """The literal LP of PL-HTSP, or with a model of MLPL-HTSP, in the CPLEX LP format."""
    from routing.engine.paper.literal import lp_file

    if not problem.customers:
        raise InputError("A list without customers has no LP.")
    if problem.customers > MAX_CUSTOMERS["literal"]:
        raise TooLargeError(
            f"The LP can be written for up to {MAX_CUSTOMERS['literal']} customers, not {problem.customers}."
        )
    return lp_file(make_trips(problem, time_sets(problem, model), "literal"), Watch(inf, progress, "Writing the LP"))


def warm_up() -> None:
    """Loads the solvers and compiles the kernels."""
    atsp.warm_up()
    problem = bare_day(TravelTimes.on_grid([0, 30], 5 + np.arange(18.0).reshape(3, 3, 2) ** 2 % 7))
    htsp(problem, seconds=600)
    pl_htsp(problem, seconds=600)


@dataclass
class _Run:
    problem: Problem
    deadline: float
    details: dict[str, Any] = field(default_factory=lambda: {"step_seconds": {}})
    warnings: list[str] = field(default_factory=list)

    @contextmanager
    def step(self, name: str) -> Iterator[None]:
        began = perf_counter()
        yield
        self.details["step_seconds"][name] = perf_counter() - began

    def fitted_costs(self, model: EtaModel | None, fit: str, progress: Progress) -> Floats:
        """Step 1, and each arc's time on the auxiliary graph once its speed has stopped changing."""
        if fit not in MAX_TRIPS:
            raise InputError(f"There is no fit {fit!r}. Choose from {', '.join(MAX_TRIPS)}.")
        size = self.problem.size
        costs = np.zeros((size, size))
        self.details.update(fit=fit, fit_proven=True, zeta=0.0, speeds={"times": [], "values": []})
        if not self.problem.customers:
            return costs
        with self.step("times"):
            trips = make_trips(self.problem, time_sets(self.problem, model), fit)
        with self.step("fit"):
            watch = Watch(FIT_SHARE * (self.deadline - perf_counter()), progress, "Fitting the speeds")
            values, proven = fit_speeds(trips, fit, watch)
            speeds = StepSpeeds(tuple(trips.times.tolist()), tuple(values.tolist()))
            lengths = trips.mean_lengths(values).tolist()
            costs[~np.eye(size, dtype=bool)] = [speeds.minutes(length, speeds.times[-1]) for length in lengths]
        self.details.update(
            fit_proven=proven,
            zeta=trips.zeta(values),
            speeds={"times": list(speeds.times), "values": list(speeds.values)},
        )
        if not proven:
            self.warnings.append("The fit stopped before its speeds were proven best. A longer time limit may help.")
        return costs

    def finish(self, costs: Floats, progress: Progress) -> Result:
        """Steps 2 and 3."""
        with self.step("atsp"):
            found = atsp.solve_atsp(costs, seconds=self.deadline - perf_counter(), progress=progress)
        with self.step("timing"):
            tour = time_tour(self.problem, found.order)
        if not found.proven:
            gap = (found.cost - found.bound) / found.cost
            self.warnings.append(
                f"The fixed-cost tour (ATSP) was not proven best within the time limit: it may be {gap:.2%} off."
            )
        if self.problem.has_windows:
            self.warnings.append("This method ignores time windows when it orders the stops. Search keeps them.")
        return Result(tour, details={**self.details, "atsp_proven": found.proven}, warnings=self.warnings)


def fit_speeds(trips: Trips, fit: str, watch: Watch) -> tuple[Floats, bool]:
    if fit == "literal":
        from routing.engine.paper.literal import literal_fit

        return literal_fit(trips, watch)
    from routing.engine.paper.fast import fast_fit

    return fast_fit(trips, watch)
