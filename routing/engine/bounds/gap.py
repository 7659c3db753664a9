"""Closes the gap between a tour and the bounds, cheapest means first, until it is shut or time is up."""

from time import perf_counter
from typing import NamedTuple

from threadpoolctl import threadpool_limits

from routing.engine.bounds.guide import Guide, plain_guide
from routing.engine.bounds.limits import MAX_SET_CUSTOMERS, MAX_WALK_CUSTOMERS
from routing.engine.bounds.odometer import fit_odometer
from routing.engine.bounds.opening_times import opening_times_bound
from routing.engine.bounds.path_ranking import path_ranking_bound
from routing.engine.bounds.programme import MAX_WIDTH, run_programme
from routing.engine.bounds.scope import scope_of
from routing.engine.bounds.walks import Walks
from routing.engine.model.problem import Problem
from routing.engine.numerics.solvers import Watch
from routing.engine.result import PROOF_MINUTES
from routing.engine.route.timing import Tour
from routing.engine.search import search


class Stage(NamedTuple):
    rounds: int
    """Of tuning, with those of earlier stages."""
    coarse: int
    """Buckets for each place while prizes are tuned."""
    fine: int
    """Buckets for each place when the bound is worked out."""
    states: int
    """States for each place, at most."""
    width: int
    """The widest run of the dynamic programme before the next stage."""


_GLANCE = Stage(14, 8, 20, 32, 2_000)
_MAIN = Stage(36, 8, 80, 128, 200_000)
_PATIENT = Stage(60, 20, 160, 192, MAX_WIDTH)
_LARGE_STAGES = (Stage(70, 4, 40, 160, 0), Stage(120, 8, 80, 160, 0))
_ROUGH = 5
"""Buckets for each place, in the grid that comes before a large day's fine one."""
_FIRST_WIDTH = 2_000
_PLAIN_EXTENSIONS = 3_000_000


class GapCloser:
    """With `lateness_first`, the aim is the best tour; without, the quickest that is at most as late as `tour`."""

    def __init__(self, problem: Problem, tour: Tour, *, lateness_first: bool) -> None:
        self.problem, self.tour, self.lateness_first = problem, tour, lateness_first
        self.scope = scope_of(problem, tour)
        self.parts: dict[str, float] = {}
        """Each bound as it came. They are not cut down to the tour's minutes, so that a wrong one shows."""
        self.bettered: list[tuple[float, Tour]] = []
        """Each better tour, with `perf_counter()` when it was found."""
        self._complete = problem.customers < 2

    @property
    def bound(self) -> float:
        return self.tour.minutes if self._complete else min(self.tour.minutes, max(self.parts.values(), default=0.0))

    @property
    def shut(self) -> bool:
        may_be_less_late = self.lateness_first and self.scope.less_late > 0
        return self._complete or (self._met and not may_be_less_late)

    @property
    def _met(self) -> bool:
        return self.bound >= self.tour.minutes - PROOF_MINUTES

    def _offer(self, tour: Tour) -> None:
        """Takes a tour that is better. The bounds so far still hold, as its rivals are among the last one's."""
        if self.lateness_first and tour.rank < self.tour.rank:
            self.scope = scope_of(self.problem, tour)
        elif not self.lateness_first and tour.late_minutes <= self.scope.as_late and tour.minutes < self.tour.minutes:
            self.scope = self.scope._replace(end=self.scope.start + tour.minutes)
        else:
            return
        self.tour = tour
        self.bettered.append((perf_counter(), tour))

    def search(self, iterations: int, seed: int, watch: Watch) -> None:
        if not self.shut and (seconds := watch.left()):
            order = self.tour.order
            found = search(
                self.problem, seconds=seconds, iterations=iterations, seed=seed, initial=order, progress=watch.tick
            )
            self._offer(found.tour)

    def try_plainly(self, watch: Watch) -> None:
        """A narrow run of the dynamic programme, which settles small days and those with tight windows."""
        if self.problem.customers <= MAX_SET_CUSTOMERS and not self.shut:
            width = 2**self.problem.size if self.problem.customers <= 16 else _PLAIN_EXTENSIONS // self.problem.size**2
            self._run(plain_guide(self.problem, self.scope), max(width, _FIRST_WIDTH), watch)

    def relax(self, watch: Watch) -> None:
        """The bounds that suit a day of any size."""
        if self.problem.has_windows and not self._met:
            self._note("opening_times", opening_times_bound(self.problem, self.scope))
        if not self._met:
            share = 1.0 if self.problem.customers > MAX_WALK_CUSTOMERS else 0.1
            with threadpool_limits(1):
                self._note("path_ranking", path_ranking_bound(self.problem, self.tour, self.scope, watch.share(share)))

    def close(self, watch: Watch) -> None:
        """Walks in time, and the dynamic programme that they guide."""
        if self.problem.customers > MAX_WALK_CUSTOMERS or self.shut:
            return
        # The matrices are small, and the threads of a linear algebra library would only wait for each other.
        with threadpool_limits(1):
            if self.problem.customers > MAX_SET_CUSTOMERS:
                self._close_large(watch)
            else:
                self._close_small(watch)

    def _close_large(self, watch: Watch) -> None:
        """Walks alone. Their bound is higher when none may be back early, so a rough one comes before the fine one."""
        walks = Walks(self.problem, self.scope, fit_odometer(self.problem, self.tour, self.scope, steps=0))
        size = self.problem.size
        for stage in _LARGE_STAGES:
            began = perf_counter()
            walks.tune(self.scope, self.bound, stage.rounds, stage.coarse * size, stage.states, watch.share(0.78))
            for buckets, share in ((_ROUGH * size, 0.4), (stage.fine * size, 1)):
                if not self._met:
                    self._note("walks", walks.refine(self.scope, self.bound, buckets, watch.share(share))[0])
            if self._met or watch.left() < (perf_counter() - began) / 2:
                return

    def _close_small(self, watch: Watch) -> None:
        """Each stage tunes the walks further, and runs the programme with them as its guide."""
        walks, width = Walks(self.problem, self.scope), _FIRST_WIDTH
        for stage in (_GLANCE, _MAIN, _PATIENT):
            began = perf_counter()
            guide = self._walk(walks, stage, watch.share(0.7))
            # The last stage takes about three times as long, and pays only if time is left to use its guide.
            last = stage is _PATIENT or (stage is _MAIN and watch.left() < 10 * (perf_counter() - began))
            if not self.shut:
                guide = guide or plain_guide(self.problem, self.scope)
                widest, share = (MAX_WIDTH, 1.0) if last else (stage.width, 0.2)
                width = self._widen(guide, width, widest, watch.share(share))
            if self.shut or last:
                return
            del guide

    def _walk(self, walks: Walks, stage: Stage, watch: Watch) -> Guide | None:
        size, guide = self.problem.size, None
        if not self._met:
            coarse = max(100, stage.coarse * size)
            bound = walks.tune(self.scope, self.bound, stage.rounds, coarse, stage.states, watch.share(0.65))
            self._note("walks", bound)
        if not self._met:
            bound, guide = walks.refine(self.scope, self.bound, stage.fine * size, watch)
            self._note("walks", bound)
        return guide

    def _widen(self, guide: Guide, width: int, widest: int, watch: Watch) -> int:
        """Runs the programme ever wider, for as long as the next run looks like ending in time."""
        while not self.shut and (before := watch.left()):
            self._run(guide, width, watch)
            growth = min(6, widest / width, 0.8 * watch.left() / max(before - watch.left(), 1e-6))
            if growth < 1.3:
                break
            width = int(width * growth)
        return width

    def _run(self, guide: Guide, width: int, watch: Watch) -> None:
        outcome = run_programme(
            self.problem, self.tour, self.scope, guide, width, watch, lateness_first=self.lateness_first
        )
        self._offer(outcome.tour)
        self._note("programme", outcome.bound)
        self._complete = outcome.complete

    def _note(self, name: str, minutes: float) -> None:
        self.parts[name] = float(max(self.parts.get(name, 0.0), minutes))
