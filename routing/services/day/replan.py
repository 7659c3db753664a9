"""Searching for a better plan of what is left. It is a proposal, like a small change."""

from collections.abc import Collection

from django.db import transaction

from routing.engine.errors import InputError
from routing.engine.model.clock import clock_with_day
from routing.engine.settings import Settings
from routing.models import CustomerList, Run
from routing.services.day.open_work import OpenWork
from routing.services.day.storing import start_search
from routing.services.day.taking_stock import open_work
from routing.services.driving.day import chosen_day
from routing.services.driving.situation import situation_of
from routing.services.plans.chosen import is_under_way, lock_list
from routing.services.plans.runs import start_runs


@transaction.atomic
def replan(
    customer_list: CustomerList,
    retry: Collection[str] = (),
    share_unloaded: bool = False,
    time_limit: float | None = None,
    iterations: int | None = None,
) -> Run:
    """Starts a run for what the list, as it stands now, still asks for. Drivers get it once it is chosen.

    `retry` names failed stops to try again. With `share_unloaded`, a stop without a load may go to any van.
    """
    lock_list(customer_list.pk)
    if (day := chosen_day(customer_list)) is None or not is_under_way(customer_list.pk):
        raise InputError("No van has set out yet, so plan the whole list instead.")
    situation = situation_of(day.customer_list, day)
    work = open_work(situation, retry=retry, share_unloaded=share_unloaded, for_a_search=True)
    settings = Settings(time_limit=time_limit, iterations=iterations, buffer=day.run.buffer)
    return start_search(work, settings, _name_of(work))


@transaction.atomic
def improve(customer_list: CustomerList, settings: Settings | None = None) -> Run:
    """Starts a search that fits the list's changes into its chosen plan, while the rest stays put.

    A list that has no plan yet is simply planned.
    """
    lock_list(customer_list.pk)
    if settings and settings.method != "search":
        raise InputError("Only the method search can keep stops on their vans.")
    if (day := chosen_day(customer_list)) is None:
        return start_runs(customer_list, [settings or Settings()])[0]
    work = open_work(situation_of(day.customer_list, day), for_a_search=True)
    return start_search(work, settings or Settings(buffer=day.run.buffer), _name_of(work), keep=True)


def _name_of(work: OpenWork) -> str:
    return f"The rest, from {clock_with_day(work.road.now)}" if work.road else "Search from the chosen plan"
