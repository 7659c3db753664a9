"""The stages of a search. Packing to the brim and doing without vans are only for days that need them."""

from collections.abc import Iterator
from statistics import fmean

import numpy as np

from routing.engine.fleet.cooling import nearly_fits, typical_leg, weights_at
from routing.engine.fleet.crew import Crew
from routing.engine.fleet.day import HANDED, LOADED
from routing.engine.fleet.state import Weights
from routing.engine.progress import Progress

# The shares of the budget by which the stages end.
_WARM_UNTIL, _BRIM_UNTIL, _FEWER_VANS_UNTIL, _ANNEAL_UNTIL = 0.05, 0.35, 0.4, 0.96
# For each customer, the iterations that are enough for warming up, for the first cooling and for each later one.
_WARM_ITERATIONS, _FIRST_ITERATIONS, _LATER_ITERATIONS = 100, 2500, 220
_FEWEST_ROUNDS = 10
# These are in typical legs. The price of overloading rises from the first figure to the second, several times over.
_BRIM_TEMPERATURE, _OVERLOAD, _RISES = 0.5, (2.0, 2000.0), 3
_DEAR_VAN, _FEWER_VANS_TEMPERATURE, _UNSERVED, _ABSENCE = 3.0, 0.3, 2.0, 0.01
# A van more or less pays only after many moves. So the first cooling begins with vans cheaper by this, and each later
# one with vans cheaper or dearer by up to this.
_VAN_PRICE = 5.0
# Of the first cooling's. Days differ in what suits them, so it is drawn by lot.
_LATER_HEAT = 0.3, 0.7
# What each lane must get for the day to be shared out: in the first cooling, and in the later ones.
_CUSTOMERS_IN_A_PART, _TOURS_IN_A_PART = 150, 5
_FEWEST_CUSTOMERS_IN_AN_AREA, _FEWEST_TOURS_IN_AN_AREA = 70, 4
# On a day that has enough, an area has about so many customers, or more if its tours are long.
_CUSTOMERS_IN_AN_AREA, _TOURS_IN_AN_AREA = (120, 220), 6


class Stages:
    def __init__(self, crew: Crew, leg: float, progress: Progress) -> None:
        self.crew, self.day, self.leg, self._progress = crew, crew.day, leg, progress

    def run(self) -> None:
        self._warm_up()
        self._pack_to_the_brim()
        self._do_without_vans()
        self._anneal()
        while self.crew.budget.share < _ANNEAL_UNTIL:
            self._anneal_again()
        self._polish()

    def _rounds(self, until: float, enough: float = np.inf) -> Iterator[float]:
        """The part of this stage that is done, before each round. A run is cancelled here.

        The stage lasts `until` this share of the budget, or for `enough` iterations.
        """
        budget = self.crew.budget
        first, done_before = budget.share, budget.done
        while (share := budget.share) < until and (done := budget.done - done_before) < enough:
            self._progress(share, "Searching")
            yield max((share - first) / (until - first), done / enough)

    def _run(self, weights: Weights, most: float = np.inf) -> None:
        """One round. The first plan's legs can be three times as long as a good plan's, so they are measured anew."""
        self.crew.run(weights, most)
        self.leg = fmean(typical_leg(lane.state) for lane in self.crew.lanes)

    def _weights_at(self, share: float, heat: float = 1.0, van: float = 0.0) -> Weights:
        return weights_at(share, self.day, self.crew.score, self.leg, heat, van)

    def _could_carry(self, vans: list[int]) -> bool:
        loads = self.day.goods[self.day.customers, LOADED].sum(axis=0)
        return self.day.has_reloads or bool((loads <= self.day.capacities[vans].sum(axis=0)).all())

    def _warm_up(self) -> None:
        """The first plan often leaves out customers who fit with ease, and the other stages go by who is left out."""
        enough = _WARM_ITERATIONS * len(self.day.customers) * len(self.crew.lanes)
        for _ in self._rounds(_WARM_UNTIL, enough):
            self._run(self._weights_at(0.0), enough / _FEWEST_ROUNDS)
            self.crew.note_each()
            if not any(self.crew.score.missing):
                break

    def _pack_to_the_brim(self) -> None:
        """Loads that only just fit are found from plans that overload some vans, at a rising price."""
        crew, day, (cheap, dear) = self.crew, self.day, _OVERLOAD
        if not any(crew.score.missing) or not day.goods.any() or day.goods[:, HANDED].any() or day.has_reloads:
            return
        if not nearly_fits(day, crew.score) or not self._could_carry(list(range(len(day.vans)))):
            return
        for share in self._rounds(_BRIM_UNTIL):
            price = self.leg * cheap * (dear / cheap) ** (share * _RISES % 1)
            self._run(self._weights_at(0.0)._replace(temperature=_BRIM_TEMPERATURE * self.leg, overload=price))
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
                self._run(self._weights_at(0.3))
            elif taken_from is crew.best or self._take_a_van_away():
                taken_from = crew.best
                self._run(weights)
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
        # Areas hold only those who are served, so a day with others has this cooling alone.
        enough = np.inf if any(crew.score.missing) else _FIRST_ITERATIONS * len(self.day.customers)
        for share in self._rounds(_ANNEAL_UNTIL, enough * (1 if is_large else lanes)):
            routes = {van: route for lane in crew.lanes for van, route in lane.kept().items()} if shared else crew.best
            was_shared = shared
            shared = is_large and not any(crew.score.missing) and len(routes) >= _TOURS_IN_A_PART * lanes
            if shared:
                crew.share_out(routes)
            elif was_shared:
                crew.start_from(routes, self._weights_at(share))
            self._run(self._weights_at(share, van=-_VAN_PRICE))
            if shared:
                crew.note_together(crew.lanes)
            else:
                crew.note_each()

    def _anneal_again(self) -> None:
        """A longer first cooling would gain little. Short ones of an area do, as each counts only if it ends better."""
        crew, lanes, customers = self.crew, len(self.crew.lanes), len(self.day.customers)
        rest = None
        if customers >= _FEWEST_CUSTOMERS_IN_AN_AREA * lanes and len(crew.best) >= _FEWEST_TOURS_IN_AN_AREA * lanes:
            size = max(crew.random.uniform(*_CUSTOMERS_IN_AN_AREA), _TOURS_IN_AN_AREA * customers / len(crew.best))
            rest = crew.share_out(crew.best, size)
        else:
            crew.start_from(crew.best, self._weights_at(1.0))
        enough = _LATER_ITERATIONS * sum(int(lane.state.tally[0]["customers"]) for lane in crew.lanes)
        heat, van = crew.random.uniform(*_LATER_HEAT), crew.random.uniform(-_VAN_PRICE, _VAN_PRICE)
        for share in self._rounds(_ANNEAL_UNTIL, enough):
            self._run(self._weights_at(share, heat, van), enough / _FEWEST_ROUNDS)
        if rest is None:
            crew.note_each()
        else:
            crew.gather(rest, self._weights_at(1.0))

    def _polish(self) -> None:
        crew, weights = self.crew, self._weights_at(1.0)
        weights = weights._replace(temperature=0.1 * weights.temperature)
        for number, _ in enumerate(self._rounds(1.0)):
            if not number:
                crew.start_from(crew.best, weights)
            self._run(weights)
            crew.note_each()
