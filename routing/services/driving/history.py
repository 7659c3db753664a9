"""The plans that a list's drivers were given, one after another."""

import datetime
from collections.abc import Sequence

from routing.models import CustomerList, Sending, Tick
from routing.models.day import SentTour
from routing.services.driving.day import PlannedDay, chosen_day


def sending_of(day: PlannedDay, at: datetime.datetime, last_tick: int = 0) -> Sending:
    """Not yet saved."""
    aboard = day.replan.places_aboard() if day.replan else []
    tours: dict[str, SentTour] = {}
    for van in day.van_ids:
        arrivals, stops = day.arrivals(van), day.tours[van]["stops"] if van in day.tours else None
        taken_over = {key for each in day.handovers if each.receiver == van for key in each.stops}
        own = [key for key in arrivals if key in day.with_goods and key not in taken_over]
        tours[van] = {
            "leaves": day.departure(day.vans[van]) if arrivals and van in day.vans else None,
            "finish": stops[-1]["departure_minutes"] if stops else None,
            "arrivals": list(arrivals.items()),
            "loads": list(dict.fromkeys([*own, *(place.id for place in aboard if place.vehicle == van)])),
        }
    handovers = [each.to_json() for each in day.handovers]
    list_id = day.run.customer_list_id
    return Sending(customer_list_id=list_id, run=day.run, at=at, last_tick=last_tick, tours=tours, handovers=handovers)


def sendings_of(customer_list: CustomerList) -> list[Sending]:
    """Oldest first. A plan that was chosen before sendings were kept counts as sent when it was made."""
    if stored := list(Sending.objects.filter(customer_list=customer_list.pk)):
        return stored
    day = chosen_day(customer_list)
    return [sending_of(day, day.run.created)] if day else []


def in_force_at(sendings: Sequence[Sending], tick: Tick) -> Sending:
    """The plan that was the chosen one when the tick was made, however late that came in."""
    before = (each for each in reversed(sendings) if each.at <= tick.at and each.last_tick < tick.pk)
    return next(before, sendings[0])


def loads_of(sending: Sending, van: str) -> list[str]:
    return sending.tours[van]["loads"] if van in sending.tours else []
