"""The planner's side of the day on the road."""

import datetime
from typing import Literal

from django.db.models import QuerySet
from django.http import HttpRequest
from ninja import Field, Router, Schema, Status
from ninja.errors import HttpError
from ninja.pagination import paginate

from routing.api.common import Body, Pages, TrafficOut, find
from routing.api.declared import ClockIn, ClockOut
from routing.api.runs import RunOut, UnservedOut
from routing.models import CustomerList, Run
from routing.models.driving import Tick
from routing.services.day.replan import replan
from routing.services.driving import links, news
from routing.services.driving.day import chosen_day
from routing.services.driving.progress import Progress, Today, today_in
from routing.services.driving.situation import Situation, situation_of
from routing.services.outcomes import ticking

router = Router(tags=["Today"])


class VisitOut(Schema):
    id: str = Field(validation_alias="place.id")
    name: str = Field(validation_alias="place.name")
    state: str = Field(description="open, arrived, done or failed")
    planned: ClockOut | None
    expected: ClockOut | None = Field(description="Of an open stop: the arrival, re-timed from the van's last tick.")
    likely: tuple[ClockOut, ClockOut] | None = Field(description="Its range, if the profile has learned from driving.")
    arrived: ClockOut | None = Field(default=None, validation_alias="arrival.minutes")
    ended: ClockOut | None
    by_planner: bool = Field(default=False, validation_alias="outcome.by_planner")
    late_minutes: float = Field(validation_alias="late")
    note: str = Field(default="", validation_alias="outcome.note")
    retried: bool = Field(description="It failed, and the plan has the stop once more.")


class ProgressOut(Schema):
    vehicle: str = Field(validation_alias="van.id")
    state: str = Field(description="waiting, driving, stopped, resting, finished, or closed if the day ended first")
    last_tick: ClockOut | None = Field(default=None, validation_alias="last_seen.minutes")
    delay_minutes: float = Field(validation_alias="delay", description="Against the plan. Below 0 it is ahead.")
    finish: ClockOut | None = Field(description="null if the day closed before it had finished.")
    overtime_minutes: float = Field(validation_alias="overtime")
    stops: list[VisitOut] = Field(validation_alias="visits")

    @staticmethod
    def resolve_finish(van: Progress) -> float | None:
        return None if van.state == "closed" else van.finish


class TodayOut(Schema):
    run_id: int = Field(validation_alias="day.run.pk")
    traffic: TrafficOut = Field(validation_alias="day.scenario.traffic")
    now: ClockOut | None = Field(description="Negative before the list's date, and null once its day is over.")
    closed: bool = Field(description="Nothing is forecast then, and an open stop is not reported.")
    vans: list[ProgressOut]
    unserved: list[UnservedOut]

    @staticmethod
    def resolve_unserved(today: Today) -> list[dict[str, str]]:
        return [{"id": place.id, "reason": reason} for place, reason in today.unserved]


class UnheardOut(Schema):
    vehicle: str
    changes: list[str]
    on_the_phone: bool = Field(description="The phone has fetched them all, and the driver has not confirmed.")


class NewsOut(Schema):
    unheard: list[UnheardOut]
    never_opened: list[str] = Field(description="The vans whose phone has not opened its link.")


class TickOut(Schema):
    id: int
    date: datetime.date
    vehicle: str
    kind: str
    stop: str
    note: str
    at: datetime.datetime
    received: datetime.datetime
    undone: bool
    by_planner: bool
    timed: bool = Field(description="false if a planner gave no time. `at` then only gives it its turn.")


class TickIn(Body):
    kind: Literal["left", "done", "failed", "finished"]
    stop: str = Field(default="", description="For done and failed.")
    vehicle: str = Field(default="", description="For left and finished, on a day with vans.")
    note: str = ""
    time: ClockIn | None = Field(default=None, description="When it happened. Without it, no time is recorded.")


class ReplanIn(Body):
    retry: list[str] = Field(default=[], description="The ids of failed stops to try again.")
    share_unloaded: bool = Field(default=False, description="A stop without a load may go to any van.")
    time_limit: float | None = Field(default=None, description="Seconds.")
    iterations: int | None = None


class LinkOut(Schema):
    vehicle: str
    state: str = Field(description="active, revoked or expired")
    url: str | None
    expires: datetime.datetime

    @staticmethod
    def resolve_url(link: links.Link, context: dict[str, HttpRequest]) -> str | None:
        return context["request"].build_absolute_uri(link.path) if link.path else None


class LinkIn(Body):
    vehicle: str = Field(default="van", description="A one-van day's is `van`.")


@router.get("/lists/{int:pk}/today", response=TodayOut)
def get_today(request: HttpRequest, pk: int) -> Today:
    """404 while the list has no chosen plan."""
    return today_in(_situation(pk))


@router.get("/lists/{int:pk}/news", response=NewsOut)
def get_news(request: HttpRequest, pk: int) -> dict[str, object]:
    """Who has not yet heard of a change to their work."""
    situation = _situation(pk)
    return {"unheard": news.unheard_in(situation), "never_opened": news.never_opened(situation)}


@router.post("/lists/{int:pk}/news/told", response=NewsOut)
def note_told(request: HttpRequest, pk: int, body: LinkIn) -> dict[str, object]:
    """You have told that van's driver some other way."""
    news.note_told(_situation(pk), body.vehicle)
    return get_news(request, pk)


@router.get("/lists/{int:pk}/ticks", response=list[TickOut])
@paginate(Pages)
def list_ticks(request: HttpRequest, pk: int) -> QuerySet[Tick]:
    """Oldest first, with those that were undone."""
    return find(CustomerList, pk).ticks.all()


@router.post("/lists/{int:pk}/ticks", response={201: TickOut})
def tick_for_driver(request: HttpRequest, pk: int, body: TickIn) -> Status[Tick]:
    """It is marked as a planner's, and is news on the driver's phone. A closed day takes it too."""
    tick = ticking.tick_for_driver(find(CustomerList, pk), body.kind, body.stop, body.vehicle, body.note, body.time)
    return Status(201, tick)


@router.delete("/lists/{int:pk}/ticks/{int:tick_id}", response={204: None})
def undo_tick(request: HttpRequest, pk: int, tick_id: int) -> Status[None]:
    """Of a planner's ticks only."""
    ticking.undo_tick(find(CustomerList, pk), tick_id)
    return Status(204, None)


@router.post("/lists/{int:pk}/replan", response={201: RunOut})
def replan_the_rest(request: HttpRequest, pk: int, body: ReplanIn) -> Status[Run]:
    """Drivers get the run once it is solved and you choose it, with `PUT /lists/{id}/plan`."""
    return Status(201, replan(find(CustomerList, pk), **body.model_dump()))


@router.get("/lists/{int:pk}/links", response=list[LinkOut])
def list_links(request: HttpRequest, pk: int) -> list[links.Link]:
    if not request.can_write:  # type: ignore[attr-defined]
        raise HttpError(403, "A link can tick stops off, so a read-only account gets none.")
    return links.links_of(find(CustomerList, pk))


@router.post("/lists/{int:pk}/links/revoke", response=LinkOut)
def revoke_link(request: HttpRequest, pk: int, body: LinkIn) -> links.Link:
    return links.revoke_link(find(CustomerList, pk), body.vehicle)


@router.post("/lists/{int:pk}/links/renew", response=LinkOut)
def renew_link(request: HttpRequest, pk: int, body: LinkIn) -> links.Link:
    """The van's old link stops working."""
    return links.renew_link(find(CustomerList, pk), body.vehicle)


def _situation(pk: int) -> Situation:
    customer_list = find(CustomerList, pk)
    if day := chosen_day(customer_list):
        return situation_of(customer_list, day)
    raise HttpError(404, f"The list {customer_list} has no chosen plan.")
