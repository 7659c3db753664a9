"""What a driver's link opens: that van's day, and nothing else. The phone's page is built on these two routes."""

import datetime
from typing import Literal

from django.http import HttpRequest, HttpResponse
from ninja import Field, Router, Schema
from ninja.errors import HttpError
from ninja.security import APIKeyHeader
from pydantic import AwareDatetime

from routing.access.driver import driver_secret
from routing.api.common import Body
from routing.services.driving.links import EXPIRED, DeadLinkError, Link, open_link
from routing.services.driving.phone import PhoneDay, phone_day
from routing.services.driving.taps import LATE_TAPS, Tap, record_taps


class DriverLinkAuth(APIKeyHeader):
    """`Driver SECRET`, where the secret is what follows `#` in the link."""

    param_name = "Authorization"
    grace = datetime.timedelta()

    def authenticate(self, request: HttpRequest, key: str | None) -> Link:
        try:
            return open_link(driver_secret(request) or "", self.grace)
        except DeadLinkError as error:
            raise HttpError(401, str(error)) from None


class LateTapsAuth(DriverLinkAuth):
    """As for the driver's day. For a week after the link has expired, it takes the taps that were made before."""

    grace = LATE_TAPS


router = Router(tags=["A driver's link"], auth=DriverLinkAuth())


class TapIn(Body):
    key: str = Field(min_length=1, max_length=64, description="Unique. A tap that is sent again counts once.")
    kind: Literal["left", "arrived", "done", "failed", "break", "finished", "undo", "heard"]
    at: AwareDatetime = Field(description="When it was made, by the phone's clock.")
    stop: str = Field(default="", description="For arrived, done and failed.")
    seal: str = Field(default="", description="The stop's. It lets a tap count after a new plan has moved the stop.")
    note: str = Field(default="", max_length=500)
    undoes: str = Field(default="", description="For undo: the key of the tap.")
    edition: int | None = Field(
        default=None, ge=0, description="Of the day that the phone showed. For heard: the news up to it was read."
    )


class TapsIn(Body):
    taps: list[TapIn] = Field(max_length=100, description="As they were made.")
    clock: AwareDatetime | None = Field(default=None, description="The phone's, now. It corrects a wrong clock.")


class TapsOut(Schema):
    refused: dict[str, str] = Field(description="By key, the reason. All other taps are stored.")
    day: PhoneDay


@router.get("/driver/day", response=PhoneDay)
def get_driver_day(request: HttpRequest, response: HttpResponse) -> PhoneDay:
    response["Cache-Control"] = "no-store"
    return phone_day(_link_of(request))


@router.post("/driver/taps", response=TapsOut, auth=LateTapsAuth())
def send_taps(request: HttpRequest, body: TapsIn) -> TapsOut:
    link = _link_of(request)
    refused = record_taps(link, [Tap(**tap.model_dump()) for tap in body.taps], body.clock)
    if link.state == "expired" and all(tap.key in refused for tap in body.taps):
        raise HttpError(401, EXPIRED)
    return TapsOut(refused=refused, day=phone_day(link))


def _link_of(request: HttpRequest) -> Link:
    link: Link = request.auth  # type: ignore[attr-defined]
    return link
