"""Several lanes that search in rounds, each on a thread, and the best plan that any has found."""

from collections.abc import Sequence
from concurrent.futures import Executor

import numpy as np

from routing.engine.fleet.day import FleetDay
from routing.engine.fleet.lane import Lane, Routes, Score
from routing.engine.fleet.state import RELOAD, Weights
from routing.engine.numerics.arrays import Ints
from routing.engine.search.budget import Budget

# A round costs a millisecond besides its iterations, and holds up a cancellation.
_FEWEST_ROUNDS, _ROUND_ITERATIONS, _ROUND_SECONDS = 25, 2000, 0.04


class Crew:
    """Lanes meet only between rounds, so their number decides the plan, and the number of threads does not."""

    def __init__(self, day: FleetDay, budget: Budget, seed: int, lanes: int, pool: Executor | None) -> None:
        self.day, self.budget, self._pool = day, budget, pool
        self.lanes = [Lane(day, [seed, number]) for number in range(lanes)]
        self.random = np.random.default_rng([seed, lanes])
        self.best: Routes = {}
        self.score = Score((len(day.places),), np.inf, np.inf, (), np.inf, np.inf)
        self.improvements: list[tuple[float, float, float]] = []
        self._seconds_each = 1e-3

    def start_from(self, routes: Routes, weights: Weights) -> None:
        """Every lane completes these routes in its own way."""
        for lane in self.lanes:
            lane.load(routes)
        self.run(weights, 0)
        self.note_each()

    def run(self, weights: Weights, iterations: int | None = None) -> None:
        """One round. Against the clock, the first lane to finish stops the others."""
        budget, count, halt = self.budget, len(self.lanes), np.zeros(1, np.int64)
        if iterations is None:
            by_clock = min(budget.seconds / _FEWEST_ROUNDS, _ROUND_SECONDS) / self._seconds_each
            by_count = min(budget.expected / count / _FEWEST_ROUNDS, _ROUND_ITERATIONS)
            iterations = count * max(int(by_count if budget.repeats else by_clock), 1)
        total, began = budget.take(iterations), budget.elapsed

        def work(number: int) -> int:
            done = self.lanes[number].run(weights, (total + number) // count, halt)
            halt[0] = not budget.repeats
            return done

        others = [self._pool.submit(work, number) for number in range(1, count)] if self._pool else []
        done = [work(0), *((other.result() for other in others) if self._pool else map(work, range(1, count)))]
        budget.done += sum(done) - total
        if total:
            self._seconds_each = max((budget.elapsed - began) / max(*done, 1), self._seconds_each / 4)

    def note_each(self) -> None:
        """Where every lane plans the whole day."""
        for lane in self.lanes:
            self.note_together([lane])

    def note_together(self, lanes: Sequence[Lane]) -> None:
        """Where these lanes plan a part of the day each."""
        scores = [found for lane in lanes if (found := lane.best_score())]
        if len(scores) == len(lanes) and (score := Score.of_all(scores)) < self.score:
            self.score, self.best = score, {van: route for lane in lanes for van, route in lane.best().items()}
            minutes = sum(float(lane.state.marks["best_length"].sum()) for lane in lanes)
            self.improvements.append((self.budget.elapsed, minutes, score.late))

    def share_out(self, routes: Routes) -> None:
        """Give each lane the tours of one area, with about as many stops as the others, and some of the spare vans."""
        left = {van: np.array([stop for stop in route.stops if stop != RELOAD]) for van, route in routes.items()}
        spare = [van for van in range(len(self.day.vans)) if van not in routes]
        turn = int(self.random.integers(len(self.lanes)))
        for number, lane in enumerate(self.lanes):
            vans = self._area(left, len(self.lanes) - number)
            customers = np.concatenate([left.pop(van) for van in vans])
            own_spare = spare[(number + turn) % len(self.lanes) :: len(self.lanes)]
            lane.load({van: routes[van] for van in vans}, customers, [*vans, *own_spare])

    def _area(self, tours: dict[int, Ints], parts: int) -> list[int]:
        """The vans nearest to a customer drawn by lot, up to one of so many parts."""
        if parts == 1:
            return list(tours)
        customers, counts = np.concatenate(list(tours.values())), np.array([len(tour) for tour in tours.values()])
        minutes = self.day.least_from[self.random.choice(customers), customers]
        nearest = np.argsort(np.add.reduceat(minutes, np.cumsum(counts) - counts) / counts, kind="stable")
        taken = np.clip(np.searchsorted(np.cumsum(counts[nearest]), len(customers) / parts), 1, len(tours) - parts + 1)
        return np.array(list(tours))[nearest[:taken]].tolist()
