"""Telling each driver what has changed, and knowing who has not yet heard."""

import datetime
from dataclasses import dataclass

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from routing.engine.errors import InputError
from routing.models import Briefing, CustomerList
from routing.models.day import News
from routing.services.driving.situation import Situation
from routing.services.driving.work import Work, differences, gone_from, work_of


@dataclass(frozen=True)
class Unheard:
    """Changes to one van's work that its driver has not confirmed."""

    vehicle: str
    changes: list[str]
    on_the_phone: bool
    """The phone has fetched them all."""


def brief(situation: Situation, van: str) -> Briefing:
    """Call it when the van's phone gets its day. What differs from its last one becomes news."""
    customer_list, work = situation.day.customer_list, work_of(situation, van)
    briefing, _ = Briefing.objects.get_or_create(
        customer_list=customer_list, date=customer_list.date, vehicle=van, defaults={"work": work}
    )
    return briefing if briefing.work == work else _update(briefing.pk, work, situation)


def unconfirmed(briefing: Briefing) -> list[str]:
    return [line for entry in briefing.news[briefing.heard :] for line in entry["lines"]]


@transaction.atomic
def confirm(customer_list: CustomerList, van: str, edition: int | None = None) -> None:
    """The driver has read the news up to this edition, or else all of it."""
    if briefing := _briefings(customer_list).select_for_update().filter(vehicle=van).first():
        latest = len(briefing.news)
        briefing.heard = max(briefing.heard, latest if edition is None else min(edition, latest))
        briefing.save(update_fields=["heard"])


def note_told(situation: Situation, van: str) -> None:
    """The planner has told the driver some other way."""
    customer_list = situation.day.customer_list
    if not _briefings(customer_list).filter(vehicle=van).exists():
        raise InputError(f"The phone of {van} has not opened its link, so it has no news to confirm.")
    confirm(customer_list, van, len(brief(situation, van).news))


def unheard_in(situation: Situation) -> list[Unheard]:
    """A phone that has never opened its link has no news: it will get the day as it then stands."""
    found = []
    for briefing in _briefings(situation.day.customer_list).order_by("vehicle"):
        unsent = list(differences(briefing.work, work_of(situation, briefing.vehicle), situation))
        if changes := unconfirmed(briefing) + unsent:
            found.append(Unheard(briefing.vehicle, changes, on_the_phone=not unsent))
    return found


def never_opened(situation: Situation) -> list[str]:
    """The vans with stops whose phone has not opened its link. Their drivers know at most a printed sheet."""
    opened = set(_briefings(situation.day.customer_list).values_list("vehicle", flat=True))
    return [each.van.id for each in situation.rounds if each.van.id not in opened]


def knew_it_was_gone(
    customer_list: CustomerList, van: str, stop: str, at: datetime.datetime, edition: int | None
) -> bool:
    """Whether the phone, which showed this `edition`, had by then been told that the stop is no longer its own."""
    briefing = _briefings(customer_list).filter(vehicle=van).first()
    sent = [entry for entry in (briefing.news if briefing else ()) if entry["at"] <= at.timestamp()]
    about_it = [stop in entry["gone"] for entry in sent[:edition] if stop in (*entry["gone"], *entry["added"])]
    return bool(about_it) and about_it[-1]


def loads_known(customer_list: CustomerList, van: str, edition: int | None) -> list[str] | None:
    """What a driver whose phone showed this edition knew to load. A newer plan may say otherwise."""
    briefing = _briefings(customer_list).filter(vehicle=van).first()
    if briefing is None or edition is None:
        return None
    unknown = briefing.news[max(edition, briefing.heard) :]
    loads: list[str] = unknown[0]["loads_before"] if unknown else briefing.work["loads"]
    return loads


@transaction.atomic
def _update(pk: int, work: Work, situation: Situation) -> Briefing:
    briefing = Briefing.objects.select_for_update().get(pk=pk)
    if lines := list(differences(briefing.work, work, situation)):
        gone = [stop["id"] for stop in gone_from(briefing.work, work)]
        added = [stop["id"] for stop in gone_from(work, briefing.work)]
        entry: News = {
            "at": timezone.now().timestamp(),
            "lines": lines,
            "gone": gone,
            "added": added,
            "loads_before": briefing.work["loads"],
        }
        briefing.news.append(entry)
    briefing.work = work
    briefing.save()
    return briefing


def _briefings(customer_list: CustomerList) -> QuerySet[Briefing]:
    return Briefing.objects.filter(customer_list=customer_list.pk, date=customer_list.date)
