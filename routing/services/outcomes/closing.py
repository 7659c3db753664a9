"""Closing a day by hand, and opening it again."""

from django.db import transaction
from django.utils import timezone

from routing.engine.errors import InputError
from routing.models import Closing, CustomerList
from routing.models.driving import moment_of
from routing.services.day.refusals import PlanRefusedError
from routing.services.driving.closed import is_closed
from routing.services.driving.day import chosen_day, hours_of
from routing.services.plans.chosen import lock_list


@transaction.atomic
def close_day(customer_list: CustomerList) -> None:
    """Closing it again changes nothing."""
    lock_list(customer_list.pk)
    if is_closed(customer_list):
        return
    if (day := chosen_day(customer_list)) is None:
        raise InputError(f"The list {customer_list} has no plan, so there is no day to close.")
    if timezone.now() < moment_of(customer_list.date, hours_of(customer_list, day)[0]):
        raise InputError(f"The day of {customer_list} is {customer_list.date:%-d %B}, and has not begun.")
    _note(customer_list, reopened=False)


@transaction.atomic
def reopen_day(customer_list: CustomerList) -> None:
    lock_list(customer_list.pk)
    if not is_closed(customer_list):
        return
    if refusal := why_it_stays_closed(customer_list):
        raise PlanRefusedError(refusal)
    _note(customer_list, reopened=True)


def why_it_stays_closed(customer_list: CustomerList) -> str:
    """Empty if it can be reopened."""
    expires = moment_of(customer_list.date, hours_of(customer_list, chosen_day(customer_list))[1])
    if timezone.now() >= expires and customer_list.ticks.filter(date=customer_list.date, undone=False).exists():
        return "The drivers' links have expired, so the day stays closed. You can still tick its stops."
    for each in customer_list.carried_out.filter(date=customer_list.date).select_related("target"):
        if each.is_listed:
            return f"The order {each.order} has been carried over to {each.target}. Remove it there to reopen this day."
    return ""


def _note(customer_list: CustomerList, reopened: bool) -> None:
    stored = {"at": timezone.now(), "reopened": reopened}
    Closing.objects.update_or_create(customer_list=customer_list, date=customer_list.date, defaults=stored)
