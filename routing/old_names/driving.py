from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from routing.engine.model.place import Place
from routing.engine.model.vehicle import Vehicle
from routing.services.day import takeover
from routing.services.day.cargo import tied
from routing.services.day.takeover import Takeover
from routing.services.driving.day import has_load, needs_goods
from routing.services.driving.progress import Today
from routing.services.driving.rounds import Visit
from routing.services.driving.situation import situation_of


def goods_aboard(today: Today, now: float, vans: Collection[str]) -> dict[str, Place]:
    situation = situation_of(today.day.customer_list, today.day)
    goods, places = situation.presumed_goods(now, vans), today.day.places
    undelivered = {key: van for key, van in goods.carriers.items() if goods.outcomes.get(key) != "done"}
    return {key: replace(places[key], vehicle=van) for key, van in undelivered.items() if key in places}


def tied_to_goods(place: Place, aboard: Mapping[str, Place], was_planned: bool, share_unloaded: bool) -> Place:
    if needs_goods(place, share_unloaded) and (place.id in aboard or was_planned or has_load(place)):
        return tied(place, aboard[place.id].vehicle if place.id in aboard else None)
    return place


def stops_behind(today: Today, handovers: Sequence[Takeover], wanted: Collection[str]) -> dict[str, list[Visit]]:
    return takeover.stops_behind(today, handovers, wanted)


def terminals_and_vans(
    places: Sequence[Place], handovers: Sequence[Takeover], wanted: Collection[str]
) -> tuple[list[Place], list[Vehicle]]:
    return takeover.terminals_and_vans(places, handovers, wanted)


def assumptions(today: Today, now: float, handovers: Sequence[Takeover]) -> Iterator[str]:
    return takeover.assumptions(today, now, handovers)
