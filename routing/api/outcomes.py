"""Closing a day, its outcomes, and carrying orders over."""

import datetime
from typing import Literal

from django.http import HttpRequest, HttpResponse
from ninja import Field, Router, Schema, Status

from routing.api.common import Body, find
from routing.api.declared import ClockOut
from routing.models import City, CustomerList
from routing.responses import attachment
from routing.services.outcomes import carrying, closing
from routing.services.outcomes.report import Report, outcomes_download, report_of
from routing.services.outcomes.tallies import weeks_of

router = Router(tags=["Outcomes"])


class ProofSummaryOut(Schema):
    name: str
    signature_url: str
    photo_urls: list[str]
    awaited: int = Field(description="Images that are still on the phone.")
    refused: int = Field(description="Images that could not be read.")
    erased: bool


class OutcomeOut(Schema):
    id: str = Field(validation_alias="outcome.place.id")
    name: str = Field(validation_alias="outcome.place.name")
    result: str = Field(
        validation_alias="outcome.result", description="done, failed, not reported, unserved, cancelled or open"
    )
    note: str = Field(validation_alias="outcome.note")
    vehicle: str = Field(validation_alias="outcome.vehicle")
    planned_vehicle: str = Field(validation_alias="outcome.planned_vehicle")
    planned: ClockOut | None = Field(validation_alias="outcome.planned", description="As at the day's first tick.")
    arrived: ClockOut | None = Field(validation_alias="outcome.arrived")
    ended: ClockOut | None = Field(validation_alias="outcome.ended")
    late_minutes: float | None = Field(validation_alias="outcome.late", description="null without a window or a time.")
    tick_id: int | None = Field(default=None, validation_alias="outcome.tick.pk")
    by_planner: bool = Field(default=False, validation_alias="outcome.tick.by_planner")
    in_one_go: bool = Field(validation_alias="outcome.in_one_go", description="It was ticked with other stops.")
    failed_tries: int = Field(validation_alias="outcome.failures")
    carried_over: str = Field(
        description="waiting, lapsed, taken, declined, removed from the list that took it, or empty"
    )
    carried_to: int | None = Field(default=None, validation_alias="decision.target_id")
    proof: ProofSummaryOut | None


class TallyOut(Schema):
    days: int
    orders: int = Field(description="Without those cancelled.")
    done: int
    failed: int
    not_reported: int
    unserved: int
    open: int
    timed: int = Field(description="The done orders that have a window, and a time to go by.")
    on_time: int = Field(description="Of those.")
    tours: int = Field(description="Those whose start and finish are known. The minutes are of these alone.")
    planned_minutes: float
    driven_minutes: float


class OutcomesOut(Schema):
    closed: bool = Field(validation_alias="record.end.closed")
    ends: datetime.datetime = Field(
        validation_alias="record.end.at",
        description="When it closed, or would if nothing else happened.",
    )
    totals: TallyOut = Field(validation_alias="tally")
    orders: list[OutcomeOut] = Field(validation_alias="lines")


class WeekOut(Schema):
    monday: datetime.date
    totals: TallyOut


class OfferedOrderOut(Schema):
    id: str = Field(validation_alias="outcome.place.id")
    name: str = Field(validation_alias="place.name")
    result: str = Field(validation_alias="outcome.result")
    note: str = Field(validation_alias="outcome.note")
    new_id: str = Field(validation_alias="place.id")
    changes: list[str] = Field(description="How it would differ in this list.")


class CarryOfferOut(Schema):
    key: str
    list_id: int = Field(validation_alias="source.pk")
    date: datetime.date = Field(validation_alias="source.date")
    orders: list[OfferedOrderOut] = Field(description="More than one for a pair, which goes together.")
    maybe_listed: bool = Field(description="This list has an order with the same id, which may be this very one.")


class CarryOffersOut(Schema):
    offers: list[CarryOfferOut]
    still_on_the_road: list[int] = Field(description="Earlier lists that will have offers once they are closed.")
    served_after_all: list[str] = Field(description="Orders taken into this list that a late tick shows as done.")


class CarryIn(Body):
    take: list[str] = Field(default=[], description="The keys of offers.")
    decline: list[str] = []
    keep_windows: bool = True


class OrderIn(Body):
    id: str


@router.get("/lists/{int:pk}/outcomes", response=OutcomesOut)
def get_outcomes(request: HttpRequest, pk: int) -> Report:
    return report_of(find(CustomerList, pk))


@router.get("/lists/{int:pk}/outcomes/{kind}")
def export_outcomes(request: HttpRequest, pk: int, kind: Literal["csv", "xlsx"]) -> HttpResponse:
    return attachment(outcomes_download(find(CustomerList, pk), kind, request.build_absolute_uri))


@router.post("/lists/{int:pk}/close", response=OutcomesOut)
def close_day(request: HttpRequest, pk: int) -> Report:
    closing.close_day(find(CustomerList, pk))
    return get_outcomes(request, pk)


@router.post("/lists/{int:pk}/reopen", response=OutcomesOut)
def reopen_day(request: HttpRequest, pk: int) -> Report:
    """409 once its links have expired, or while a later list has one of its orders."""
    closing.reopen_day(find(CustomerList, pk))
    return get_outcomes(request, pk)


@router.get("/lists/{int:pk}/carry-over", response=CarryOffersOut)
def get_carry_offers(request: HttpRequest, pk: int) -> dict[str, object]:
    """The failed and unserved orders of the city's closed days that no list has taken or declined."""
    target = find(CustomerList, pk)
    return {
        "offers": carrying.offers_for(target),
        "still_on_the_road": [each.pk for each in carrying.still_on_the_road(target)],
        "served_after_all": [each.new_id for each in carrying.served_after_all(target)],
    }


@router.post("/lists/{int:pk}/carry-over", response=CarryOffersOut)
def carry_over(request: HttpRequest, pk: int, body: CarryIn) -> dict[str, object]:
    """Gives what is still on offer. 409, with nothing changed, if one of the keys is not on offer."""
    carrying.carry_over(find(CustomerList, pk), body.take, body.decline, body.keep_windows)
    return get_carry_offers(request, pk)


@router.post("/lists/{int:pk}/offer-again", response={204: None})
def offer_again(request: HttpRequest, pk: int, body: OrderIn) -> Status[None]:
    """For an order of this day that was declined, or was removed from the list that took it."""
    carrying.offer_again(find(CustomerList, pk), body.id)
    return Status(204, None)


@router.get("/cities/{int:pk}/weeks", response=list[WeekOut])
def list_weeks(request: HttpRequest, pk: int) -> list[dict[str, object]]:
    """The closed days of the last 52 weeks, oldest first."""
    return [{"monday": monday, "totals": tally} for monday, tally in weeks_of(find(City, pk)).tallies.items()]
