"""The stages of a search. The first two are only for days that need them."""

from collections.abc import Iterator

from routing.engine.fleet.cooling import nearly_fits, weights_at
from routing.engine.fleet.crew import Crew
from routing.engine.fleet.day import HANDED, LOADED
from routing.engine.fleet.state import Weights
from routing.engine.progress import Progress

# The shares of the budget by which the stages end.
_BRIM_UNTIL, _FEWER_VANS_UNTIL, _ANNEAL_UNTIL = 0.35, 0.4, 0.96
# These are in typical legs. The price of overloading rises from the first figure to the second, several times over.
_BRIM_TEMPERATURE, _OVERLOAD, _RISES = 0.5, (2.0, 2000.0), 3
_DEAR_VAN, _FEWER_VANS_TEMPERATURE, _UNSERVED, _ABSENCE = 3.0, 0.3, 2.0, 0.01
_CUSTOMERS_IN_A_PART, _TOURS_IN_A_PART = 150, 5


class Stages:
    def __init__(self, crew: Crew, leg: float, progress: Progress) -> None:
        self.crew, self.day, self.leg, self._progress = crew, crew.day, leg, progress

    def run(self) -> None:
        self._pack_to_the_brim()
        self._do_without_vans()
        self._anneal()
        self._polish()

    def _rounds(self, until: float) -> Iterator[float]:
        """The part of this stage that is done, before each round. A run is cancelled here."""
        first = self.crew.budget.share
        while (share := self.crew.budget.share) < until:
            self._progress(share, "Searching")
            yield (share - first) / (until - first)

    def _weights_at(self, share: float) -> Weights:
        return weights_at(share, self.day, self.crew.score, self.leg)

    def _could_carry(self, vans: list[int]) -> bool:
        loads = self.day.goods[self.day.customers, LOADED].sum(axis=0)
        return self.day.has_reloads or bool((loads <= self.day.capacities[vans].sum(axis=0)).all())

    def _pack_to_the_brim(self) -> None:
        """Loads that only just fit are found from plans that overload some vans, at a rising price."""
        crew, day, (cheap, dear) = self.crew, self.day, _OVERLOAD
        if not any(crew.score.missing) or not day.goods.any() or day.goods[:, HANDED].any() or day.has_reloads:
            return
        if not nearly_fits(day, crew.score) or not self._could_carry(list(range(len(day.vans)))):
            return
        for share in self._rounds(_BRIM_UNTIL):
            price = self.leg * cheap * (dear / cheap) ** (share * _RISES % 1)
            crew.run(self._weights_at(0.0)._replace(temperature=_BRIM_TEMPERATURE * self.leg, overload=price))
            crew.note_each()
            if not any(crew.score.missing):
                break
        crew.start_from(crew.best, self._weights_at(0.0))

    def _do_without_vans(self) -> None:
        """Where a van costs much, take one away and let its customers fight their way back, as long as that pays."""
        crew, day, leg = self.crew, self.day, self.leg
        if day.balance or day.has_sizes or day.vans["fixed"].min() < _DEAR_VAN * leg:
            return
        weights = Weights(_FEWER_VANS_TEMPERATURE * leg, True, unserved=_UNSERVED * leg, absence=_ABSENCE * leg)
        taken_from = None
        for share in self._rounds(_FEWER_VANS_UNTIL):
            if share < 0.05 or any(crew.score.missing) or crew.score.late:
                crew.run(self._weights_at(0.3))
            elif taken_from is crew.best or self._take_a_van_away():
                taken_from = crew.best
                crew.run(weights)
            else:
                break
            crew.note_each()
            # Everyone is back, and the plan is no better for it.
            if taken_from is crew.best and not all(lane.state.best_missing.any() for lane in crew.lanes):
                break
        crew.start_from(crew.best, self._weights_at(0.0))

    def _take_a_van_away(self) -> bool:
        """Each lane tries one of the shortest tours. False if the others could not carry the goods."""
        routes = self.crew.best
        shortest = sorted(routes, key=lambda van: len(routes[van].stops))
        if len(routes) < 2 or not self._could_carry(shortest[1:]):
            return False
        for number, lane in enumerate(self.crew.lanes):
            others = {van: route for van, route in routes.items() if van != shortest[number % len(shortest)]}
            lane.load(others, vans=others)
            lane.state.absence.fill(0)
        return True

    def _anneal(self) -> None:
        """On a large day, lanes that each improve one area get further than lanes that each try the whole."""
        crew, lanes, shared = self.crew, len(self.crew.lanes), False
        is_large = lanes > 1 and len(self.day.customers) >= _CUSTOMERS_IN_A_PART * lanes
        for share in self._rounds(_ANNEAL_UNTIL):
            routes = {van: route for lane in crew.lanes for van, route in lane.kept().items()} if shared else crew.best
            was_shared = shared
            shared = is_large and not any(crew.score.missing) and len(routes) >= _TOURS_IN_A_PART * lanes
            if shared:
                crew.share_out(routes)
            elif was_shared:
                crew.start_from(routes, self._weights_at(share))
            crew.run(self._weights_at(share))
            if shared:
                crew.note_together(crew.lanes)
            else:
                crew.note_each()

    def _polish(self) -> None:
        crew, weights = self.crew, self._weights_at(1.0)
        weights = weights._replace(temperature=0.1 * weights.temperature)
        for number, _ in enumerate(self._rounds(1.0)):
            if not number:
                crew.start_from(crew.best, weights)
            crew.run(weights)
            crew.note_each()
