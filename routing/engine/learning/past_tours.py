"""The training days' tours, kept so that the search can start from the one that suits today best."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from routing.engine.learning.days import LabelledDay
from routing.engine.learning.stored import Stored
from routing.engine.model.problem import Problem, bare_day
from routing.engine.model.travel_times import TravelTimes
from routing.engine.numerics.arrays import Floats, Ints
from routing.engine.numerics.compiling import kernel
from routing.engine.route.sooner import drive_stops

MAX_STOPS_KEPT = 100_000
MAX_TRIED = 200
# Fewer tours are tried on a long list, so that this stays a small part of the search's time.
INSERTION_BUDGET = 20_000_000
PADDING = -1


@dataclass(frozen=True, eq=False)
class PastTours:
    ids: tuple[str, ...]
    orders: Ints
    """One row for each tour: positions in `ids`, then `PADDING`."""

    @classmethod
    def of(cls, days: Sequence[LabelledDay]) -> Self:
        """The first days' tours, as many as there is room for."""
        width = max((len(day.ids) for day in days), default=1)
        kept = days[: max(1, MAX_STOPS_KEPT // width)]
        positions: dict[str, int] = {}
        orders = np.full((len(kept), width), PADDING, np.int64)
        for order, day in zip(orders, kept, strict=True):
            order[: len(day.ids)] = [positions.setdefault(name, len(positions)) for name in day.ids]
        return cls(tuple(positions), orders)

    def to_json(self) -> dict[str, Any]:
        return {"tour_ids": list(self.ids), "tours": self.orders.tolist()} if self.ids else {}

    @classmethod
    def from_stored(cls, stored: Stored) -> Self:
        if not stored.has("tours"):
            return cls.of([])
        ids, orders = stored.value("tour_ids", list), stored.numbers("tours", None, None, least=PADDING)
        if not all(isinstance(name, str) for name in ids) or orders.max() >= len(ids):
            raise stored.damaged("tour_ids")
        return cls(tuple(ids), orders.astype(np.int64))

    def order_for(self, problem: Problem) -> list[int] | None:
        """The best of the most similar tours, each cut down to today's customers and given the new ones.

        None when no tour has half of today's customers, as there is then little to learn from.
        """
        today = {place.id: k for k, place in enumerate(problem.places) if k}
        # The extra 0 is what `PADDING` looks up.
        orders = np.array([*(today.get(name, 0) for name in self.ids), 0], np.int64)[self.orders]
        shared = np.count_nonzero(orders, axis=1)
        if not problem.customers or 2 * shared.max(initial=0) < problem.customers:
            return None
        tried = orders[np.argsort(-shared, kind="stable")[: np.clip(INSERTION_BUDGET // problem.size**2, 1, MAX_TRIED)]]
        at_start = problem.times.mean(problem.start, problem.start)
        stops = _completed(tried[0], at_start)
        span = at_start[stops[:-1], stops[1:]].sum() + problem.service.sum()
        usual = problem.times.mean(problem.start, problem.start + span)
        curves, leaves = problem.times.curves, np.empty(problem.size + 1)
        tours = (_completed(order, usual) for order in tried)
        best = min(tours, key=lambda stops: drive_stops(curves, problem.hours, stops, problem.start, leaves)[:2])
        return best[1:-1].tolist()


def warm_up() -> None:
    """Compiles the kernels, or loads them from disk."""
    PastTours(("1",), np.zeros((1, 1), np.int64)).order_for(bare_day(TravelTimes.constant(np.ones((2, 2)))))


@kernel()
def _completed(order: Ints, minutes: Floats) -> Ints:
    """The depot, the customers of `order` (0 is none), and the depot, with the others where they add least."""
    size, count = len(minutes), 1
    stops, placed = np.zeros(size + 1, np.int64), np.zeros(size, np.bool_)
    for customer in order:
        if customer and not placed[customer]:
            stops[count], placed[customer] = customer, True
            count += 1
    for customer in range(1, size):
        if not placed[customer]:
            least, after = np.inf, 0
            for k in range(count):
                added = minutes[stops[k], customer] + minutes[customer, stops[k + 1]] - minutes[stops[k], stops[k + 1]]
                if added < least:
                    least, after = added, k
            for k in range(count, after + 1, -1):
                stops[k] = stops[k - 1]
            stops[after + 1] = customer
            count += 1
    return stops
