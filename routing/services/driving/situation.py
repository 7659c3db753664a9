"""Laying the ticks, the goods and the list's changes over a plan."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from routing.engine.model.place import Place
from routing.engine.model.vehicle import Vehicle
from routing.models import CustomerList, Sending
from routing.models.driving import Tick
from routing.services.driving.closed import DayEnd, end_after
from routing.services.driving.day import PlannedDay
from routing.services.driving.goods import Goods, goods_of
from routing.services.driving.handovers import GoodsHandover
from routing.services.driving.history import in_force_at, loads_of, sending_of, sendings_of
from routing.services.driving.rounds import Round, Visit

Kind = Tick.Kind
NOT_PLACED = "not placed on a van yet"


def ticks_of(customer_list: CustomerList) -> list[Tick]:
    """Those that count, oldest first."""
    return list(customer_list.ticks.filter(date=customer_list.date, undone=False))


def rounds_of(customer_list: CustomerList, day: PlannedDay) -> list[Round]:
    """Of the vans that have stops or ticks."""
    return situation_of(customer_list, day).rounds


@dataclass(frozen=True)
class Situation:
    """A plan, and what has happened. Where the two disagree, a driver is shown what has happened.

    So a ticked stop is with the van that ticked it, a cancelled one is with none, and any other follows its goods.
    """

    day: PlannedDay
    ticks: list[Tick]
    sendings: list[Sending]

    @cached_property
    def goods(self) -> Goods:
        return goods_of(self.sendings, self.ticks, self.day.sources)

    @cached_property
    def end(self) -> DayEnd:
        return end_after(self.day.customer_list, self.sendings, [tick.at for tick in self.ticks])

    @cached_property
    def first_plan(self) -> Sending:
        """As it stood at the first tick. "Planned" always means this one."""
        if self.ticks and self.sendings:
            return in_force_at(self.sendings, self.ticks[0])
        return sending_of(self.day, self.day.run.created)

    @cached_property
    def handovers(self) -> list[GoodsHandover]:
        """Those that are still to be made, each with the stops that it is still for."""
        found = (replace(each, stops=tuple(self.goods.to_come(each, self.day.wanted))) for each in self.day.handovers)
        return [each for each in found if each.stops and each.receiver not in self.day.out]

    @cached_property
    def rounds(self) -> list[Round]:
        day, by_van = self.day, defaultdict(list)
        for tick in self.ticks:
            by_van[tick.vehicle].append(tick)
        ticked = ticked_visits(self.ticks, day.replan.retried if day.replan else (), self._places)
        taken = {visit.place.id for visits in ticked.values() for visit in visits if not visit.retried}
        planned = {key: at for tour in self.first_plan.tours.values() for key, at in tour["arrivals"]}
        rounds = []
        for van in dict.fromkeys([*day.van_ids, *by_van]):
            ahead = [Visit(self._places[key]) for key in self._stops_of(van) if key not in taken]
            visits = [
                each if each.retried else replace(each, planned=planned.get(each.place.id))
                for each in (*ticked[van], *ahead)
            ]
            if visits or by_van[van]:
                rounds.append(Round(day.vans.get(van, Vehicle(van)), visits, by_van[van]))
        return rounds

    @cached_property
    def van_of(self) -> dict[str, str]:
        """By stop, the van that shows it."""
        return {visit.place.id: each.van.id for each in self.rounds for visit in each.visits if not visit.retried}

    @property
    def on_no_van(self) -> list[Place]:
        return [place for key, place in self.day.wanted.items() if key not in self.van_of]

    def round_of(self, van: str) -> Round:
        return next((each for each in self.rounds if each.van.id == van), Round(Vehicle(van), [], []))

    def why_on_no_van(self, key: str) -> str:
        """Of a customer that is in no round."""
        van, carrier = self.day.van_of.get(key), self.goods.carriers.get(key)
        if carrier in self.day.out:
            return f"its goods are on {carrier}, which is out of service"
        if van in self.day.out:
            return f"{van} is out of service"
        if van and self.awaits_collection(key):
            source = self.day.sources[key]
            return f"its goods have not been collected at {self.day.places.get(source, Place(source)).label}"
        if van:
            return f"its goods are not on {van}, which has left"
        if key not in self.day.as_planned:
            return NOT_PLACED
        return self.day.reasons.get(key, "its tick was undone after the last re-plan")

    def needs_goods(self, key: str) -> bool:
        """Whether only a van that has its goods, or can still load them, may serve it."""
        return key in self.day.with_goods or (key in self.day.sources and not self.awaits_collection(key))

    def awaits_collection(self, key: str) -> bool:
        return key in self.day.sources and self.goods.outcomes.get(self.day.sources[key]) != Kind.DONE

    def to_load(self, van: str) -> list[str]:
        """By the chosen plan, the stops whose goods a van that has not left is to take on."""
        if van in self.goods.left or van in self.day.out or not self.sendings:
            return []
        return [key for key in loads_of(self.sendings[-1], van) if key in self.day.wanted]

    def presumed_goods(self, now: float, in_service: Collection[str]) -> Goods:
        """For planning, which must reckon with vans that have left without a word."""
        return self.goods.presuming(self.sendings[-1], in_service, now) if self.sendings else self.goods

    def holder_of(self, key: str, goods: Goods | None = None) -> str | None:
        """The van that has the stop's goods, or is to take them over."""
        return self._receivers.get(key) or (goods or self.goods).carriers.get(key)

    @cached_property
    def _receivers(self) -> dict[str, str]:
        return {key: each.receiver for each in self.handovers for key in each.stops}

    @cached_property
    def _places(self) -> dict[str, Place]:
        """By id, all that a driver may still be sent to."""
        stops = [self.day.with_goods_named(place, each) for each in self.handovers for _, place in each.sides]
        return self.day.wanted | {place.id: place for place in (*stops, *self.day.collections())}

    def _stops_of(self, van: str) -> list[str]:
        own = [key for key in self.day.arrivals(van) if key in self._places and self._van_for(key) == van]
        # It left with their goods before anyone knew, and a later plan gave them to another van.
        kept = [key for key, carrier in self.goods.carriers.items() if carrier == van and key in self.day.wanted]
        kept += [key for key, source in self.day.sources.items() if source in kept and key in self.day.wanted]
        return own + [
            key for key in dict.fromkeys(kept) if self.day.van_of.get(key) != van and self._van_for(key) == van
        ]

    def _van_for(self, key: str) -> str | None:
        van = self.day.van_of.get(key)
        if van is None or key not in self.day.wanted:
            return van
        if self.awaits_collection(key):
            return self._van_to_collect(self.day.sources[key])
        if self.needs_goods(key):
            van = self.holder_of(key) or (None if van in self.goods.left else van)
        return None if van in self.day.out else van

    def _van_to_collect(self, source: str) -> str | None:
        retried = self.day.replan.retried if self.day.replan else ()
        has_failed = any(
            (tick.kind, tick.stop) == (Kind.FAILED, source) and tick.pk not in retried for tick in self.ticks
        )
        return None if has_failed or source not in self.day.wanted else self._van_for(source)


def situation_of(customer_list: CustomerList, day: PlannedDay) -> Situation:
    return Situation(day, ticks_of(customer_list), sendings_of(customer_list))


def ticked_visits(
    ticks: Sequence[Tick], retried: Collection[int], wanted: Mapping[str, Place]
) -> dict[str, list[Visit]]:
    """By van. An arrival that a van left without a word counts for nothing, so that the stop stays to be done."""
    standing: dict[str, Tick] = {}
    over: dict[str | int, tuple[str, Visit]] = {}
    for tick in (tick for tick in ticks if tick.kind != Kind.BREAK):
        before = standing.pop(tick.vehicle, None)
        arrival = before if before and before.stop == tick.stop else None
        if tick.kind not in Tick.AT_CUSTOMERS or (tick.stop in over and over[tick.stop][1].state == Kind.DONE):
            continue
        if tick.kind == Kind.ARRIVED:
            standing[tick.vehicle] = arrival or tick
            continue
        over.pop(tick.stop, None)
        visit = Visit(tick.place(), arrival=arrival, outcome=tick, retried=tick.pk in retried)
        over[tick.pk if visit.retried else tick.stop] = tick.vehicle, visit
    visits = defaultdict(list)
    for van, visit in over.values():
        visits[van].append(visit)
    for van, tick in standing.items():
        if tick.stop not in over and tick.stop in wanted:
            visits[van].append(Visit(wanted[tick.stop], arrival=tick))
    return visits
