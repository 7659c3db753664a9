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

    def run(self, weights: Weights, most: float = np.inf) -> None:
        """One round, of up to `most` iterations. Against the clock, the first lane to finish stops the others."""
        budget, count, halt = self.budget, len(self.lanes), np.zeros(1, np.int64)
        by_clock = min(budget.seconds / _FEWEST_ROUNDS, _ROUND_SECONDS) / self._seconds_each
        by_count = min(budget.expected / count / _FEWEST_ROUNDS, _ROUND_ITERATIONS)
        iterations = count * max(int(by_count if budget.repeats else by_clock), 1)
        total, began = budget.take(int(min(iterations, most))), budget.elapsed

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

    def share_out(self, routes: Routes, most: float = np.inf) -> Routes:
        """Give each lane the tours of one area, and some of the spare vans. Return the tours that are in no area.

        The areas have about equally many customers, and about `most` on a day that has more than that for each lane.
        """
        left = {van: np.array([stop for stop in route.stops if stop != RELOAD]) for van, route in routes.items()}
        spare = [van for van in range(len(self.day.vans)) if van not in routes]
        turn = int(self.random.integers(len(self.lanes)))
        for number, lane in enumerate(self.lanes):
            vans = self._area(left, len(self.lanes) - number, most)
            customers = np.concatenate([left.pop(van) for van in vans])
            own_spare = spare[(number + turn) % len(self.lanes) :: len(self.lanes)]
            lane.load({van: routes[van] for van in vans}, customers, [*vans, *own_spare])
        return {van: routes[van] for van in left}

    def gather(self, rest: Routes, weights: Weights) -> None:
        """After `share_out`, go on from the best tours of each area and the `rest`."""
        # A lane has no best tours before it has loaded its area.
        self.run(weights, 0)
        self.start_from(rest | {van: route for lane in self.lanes for van, route in lane.best().items()}, weights)

    def _area(self, tours: dict[int, Ints], parts: int, most: float) -> list[int]:
        """The vans nearest to a customer drawn by lot, up to one of so many parts or `most` customers."""
        customers, counts = np.concatenate(list(tours.values())), np.array([len(tour) for tour in tours.values()])
        rows = self.day.places["row"][customers]
        minutes = self.day.least_from[self.random.choice(rows), rows]
        nearest = np.argsort(np.add.reduceat(minutes, np.cumsum(counts) - counts) / counts, kind="stable")
        fitting = np.searchsorted(np.cumsum(counts[nearest]), min(len(customers) / parts, most), side="right")
        taken = np.clip(fitting, 1, len(tours) - parts + 1)
        return np.array(list(tours))[nearest[:taken]].tolist()
