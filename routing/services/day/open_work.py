"""What can still be changed of a day: all of it before the first tick, and the rest of it afterwards."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

from routing.engine.model.pairs import find_sources, link_orders
from routing.engine.model.place import DEPOT, Place
from routing.engine.model.problem import Problem, customer_indices
from routing.engine.model.vehicle import Vehicle
from routing.engine.route.evaluation import Evaluation, evaluate
from routing.formats.lists.windows import first_shift, for_start
from routing.models import ONE_VAN, Fleet, Traffic
from routing.services.driving.handovers import GoodsHandover, is_reload
from routing.services.driving.situation import Situation
from routing.services.driving.van_times import timeable, travel_among
from routing.services.profiles.sources import source_for
from routing.services.profiles.times_store import without_keeping
from routing.traffic.source import Travel


@dataclass(frozen=True)
class WholeDay:
    """The list as it stands."""

    traffic: Traffic
    places: list[Place]
    start: float
    fleet: Fleet

    @cached_property
    def met_places(self) -> list[Place]:
        """Each with its windows on the right side of midnight."""
        first = first_shift(self.fleet.vehicles, self.start)
        return [for_start(place, first)[0] for place in self.places]

    @cached_property
    def customers(self) -> dict[str, Place]:
        return {self.places[k].id: self.met_places[k] for k in customer_indices(self.places, self.fleet.vehicles)}


@dataclass(frozen=True)
class OnTheRoad:
    """What the vans have behind them and on board. It is stored as a `Replan`."""

    now: float
    behind: dict[str, list[tuple[str, float | None]]]
    aboard: dict[str, Place]
    """By id, each stop whose goods are on a van, pinned to that."""
    with_goods: frozenset[str]
    left: frozenset[str]
    retried: list[int]
    notes: list[str]


@dataclass(frozen=True)
class OpenWork:
    situation: Situation
    whole: WholeDay
    terminals: list[Place]
    """The depot first, then the other places where the vans now start or end."""
    customers: dict[str, Place]
    """By id, those still to serve. On the road each is tied to its goods."""
    vans: dict[str, Vehicle]
    """By id, those that can take stops, each from where and when it is free."""
    orders: dict[str, list[str]]
    """By van, its customers, handovers and reloads ahead."""
    road: OnTheRoad | None = None
    handovers: Sequence[GoodsHandover] = ()
    reasons: Mapping[str, str] = field(default_factory=dict)
    """By id, why no place was found for a customer."""

    @cached_property
    def places(self) -> dict[str, Place]:
        handover_stops = [place for each in self.handovers for _, place in each.sides]
        return {place.id: place for place in (*self.terminals, *handover_stops)} | self.customers

    @cached_property
    def van_of(self) -> dict[str, str]:
        return {key: van for van, order in self.orders.items() for key in order}

    def with_order(self, van: str, order: Sequence[str]) -> OpenWork:
        return replace(self, orders=self.orders | {van: list(order)})

    def tidied(self, stays: Callable[[str], bool]) -> OpenWork:
        """With only the stops that stay, and no reload for an empty trip."""
        orders = {}
        for van, order in self.orders.items():
            kept = [
                key for key in order if stays(key) and not (is_reload(key) and self.vans[van].reload_minutes is None)
            ]
            kept = [key for key, following in pairwise([*kept, None]) if key and not _loads_for_nobody(key, following)]
            orders[van] = kept[1:] if kept and is_reload(kept[0]) and not self.vans[van].reloads_at else kept
        return replace(self, orders=orders)

    def problem(self, van: str, also: Iterable[str] = ()) -> tuple[Problem, Travel]:
        """Of one van, with its stops and `also` these. A day of any size is changed at the cost of a few such."""
        vehicle, traffic = self.vans[van], self.whole.traffic
        ends = [
            each
            for each in self.terminals
            if each.id in (DEPOT, vehicle.start, vehicle.end, vehicle.loads_at) or each.is_end
        ]
        keys = [key for key in (*self.orders[van], *also) if not is_reload(key)]
        stops = [self.places[each] for key in keys for each in self.linked(key)]
        places = timeable(traffic, [*ends, *stops], self.situation.day.as_planned)
        with without_keeping():
            travel = travel_among(traffic, places, vehicle)
        # On the road even a day that names no van has one with a start of its own.
        fleet = replace(self.whole.fleet, vehicles=(vehicle,)) if self.road or self.whole.fleet.vehicles else ONE_VAN
        return fleet.on(Problem(places, travel.times, self.whole.start, distances=source_for(traffic).metres)), travel

    def evaluated(self, van: str, also: Iterable[str] = ()) -> Evaluation:
        problem, _ = self.problem(van, also)
        return evaluate(problem, [problem.index[key] for key in self.engine_order(van)], self.vans[van])

    def engine_order(self, van: str) -> list[str]:
        """With the id of the van's depot for each reload."""
        return [self.vans[van].loads_at if is_reload(key) else key for key in self.orders[van]]

    def linked(self, key: str) -> list[str]:
        """The stop and those that it is collected from or for, each after its source."""
        return self._linked.get(key, [key])

    @cached_property
    def _linked(self) -> dict[str, list[str]]:
        places = list(self.customers.values())
        groups = link_orders(places, find_sources(places, range(len(places))))
        return {places[stop].id: [places[k].id for k in group] for stop, group in groups.items()}


def _loads_for_nobody(key: str, following: str | None) -> bool:
    return is_reload(key) and (following is None or is_reload(following))
