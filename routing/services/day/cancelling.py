"""Taking an order or a van out of a day, and putting it back. Phones hear of it at once, with no new plan."""

from django.db import transaction

from routing.engine.errors import InputError
from routing.models import CustomerList, FleetChoice, Tick
from routing.services.cities.vehicles import choice_of, fleet_of
from routing.services.day.refusals import check_open
from routing.services.driving.day import ONLY_VAN, chosen_day, has_load
from routing.services.driving.situation import ticks_of
from routing.services.lists.customers import find_customer
from routing.services.lists.details import leave_out
from routing.services.plans.chosen import lock_list


@transaction.atomic
def cancel_order(customer_list: CustomerList, key: str, cancelled: bool = True) -> None:
    """It stays in the list, left out, so that it can be restored. A pair goes together."""
    lock_list(customer_list.pk)
    customer_list.refresh_from_db()
    check_open(customer_list)
    place = find_customer(customer_list, key)
    served = {tick.stop for tick in ticks_of(customer_list) if tick.kind == Tick.Kind.DONE}
    if cancelled and key in served:
        raise InputError(f"{place.label} has been served, so it cannot be cancelled.")
    together = [each for each in _goes_with(customer_list, key, cancelled) if each not in served]
    others = [each for each in customer_list.left_out if each not in together]
    leave_out(customer_list, [*others, *together] if cancelled else others)


def _goes_with(customer_list: CustomerList, key: str, cancelled: bool) -> list[str]:
    """The order, those collected at it, and the stop where it is collected unless others need that too."""
    sources = {place.id: place.pickup_from for place in customer_list.places() if place.pickup_from}
    together = [key]
    for each in together:
        together += [order for order, source in sources.items() if source == each and order not in together]
    while (source := sources.get(key)) and source not in together:
        needed = {sources[order] for order in sources.keys() - {*together, *customer_list.left_out}}
        if cancelled and (source in needed or has_load(find_customer(customer_list, source))):
            break
        together.append(key := source)
    return together


@transaction.atomic
def take_out(customer_list: CustomerList, van: str, out: bool = True) -> None:
    """For this day only. Its stops are on no van until they are handed over or it is put back."""
    lock_list(customer_list.pk)
    check_open(customer_list)
    choice, day = choice_of(customer_list), chosen_day(customer_list)
    listed = [each.id for each in fleet_of(customer_list).vehicles] or [ONLY_VAN]
    if van not in {*listed, *choice.out, *(day.van_ids if day else ())}:
        raise InputError(f"{van} is not a van of {customer_list}.")
    others = [each for each in choice.out if each != van]
    stored = {"ticked": choice.ticked, "out": [*others, van] if out else others}
    FleetChoice.objects.update_or_create(customer_list_id=customer_list.pk, defaults=stored)
