"""What a driver's link opens: that van's day, and nothing else. The phone's page is built on these routes."""

import datetime
from typing import Literal

from django.http import HttpRequest, HttpResponse
from ninja import Field, Router, Schema, Status
from ninja.errors import HttpError
from ninja.security import APIKeyHeader
from pydantic import AwareDatetime

from routing.access.driver import driver_secret
from routing.api.common import Body
from routing.models.proof import NAME_LENGTH
from routing.services.driving.any_link import AnyLink, day_for, open_any_link, take_taps, tour_for
from routing.services.driving.links import EXPIRED, DeadLinkError, Link
from routing.services.driving.phone import PhoneDay
from routing.services.driving.proofs import MOST_PHOTOS, image_of, store_image
from routing.services.driving.taps import LATE_TAPS, Tap
from routing.services.names import check_text


class DriverLinkAuth(APIKeyHeader):
    """`Driver SECRET`, where the secret is what follows `#` in the link."""

    param_name = "Authorization"
    grace = datetime.timedelta()

    def authenticate(self, request: HttpRequest, key: str | None) -> AnyLink:
        try:
            return open_any_link(driver_secret(request) or "", self.grace)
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
    tour: str = Field(default="", max_length=100, description="Of the day that the phone showed, for a lasting link.")
    clock_behind: float | None = Field(
        default=None,
        ge=-1e11,
        le=1e11,
        description="Seconds: the day's `now` less the phone's clock, as last measured.",
    )
    name: str = Field(default="", max_length=NAME_LENGTH, description="Of the person who took the goods.")
    signature: bool = Field(default=False, description="One follows, as the image `signature`.")
    photos: int = Field(default=0, ge=0, le=MOST_PHOTOS, description="So many follow, as `photo-1` and so on.")


class TapsIn(Body):
    taps: list[TapIn] = Field(max_length=100, description="As they were made.")
    clock: AwareDatetime | None = Field(default=None, description="The phone's, now. It corrects a wrong clock.")


class TapsOut(Schema):
    refused: dict[str, str] = Field(description="By key, the reason. All other taps are stored.")
    day: PhoneDay


@router.get("/driver/day", response=PhoneDay)
def get_driver_day(request: HttpRequest, response: HttpResponse, tour: str = "") -> PhoneDay:
    """`tour` chooses among the day's `other_tours`."""
    response["Cache-Control"] = "no-store"
    return day_for(_link_of(request), tour)


@router.post("/driver/taps", response=TapsOut, auth=LateTapsAuth())
def send_taps(request: HttpRequest, body: TapsIn, tour: str = "") -> TapsOut:
    link = _link_of(request)
    refused = take_taps(link, [Tap(**tap.model_dump()) for tap in body.taps], body.clock)
    if isinstance(link, Link) and link.state == "expired" and all(tap.key in refused for tap in body.taps):
        raise HttpError(401, EXPIRED)
    return TapsOut(refused=refused, day=day_for(link, tour))


@router.put("/driver/image", response={204: None}, auth=LateTapsAuth())
def send_image(request: HttpRequest, tap: str, part: str, tour: str = "") -> Status[None]:
    """The body is a JPEG or PNG that the tap with the key `tap` has announced. Sent again, it changes nothing."""
    check_text([tap, part], "The address")
    if (image := image_of(tour_for(_link_of(request), tour), tap, part)) is None:
        raise HttpError(404, "No tap of this van waits for that image.")
    store_image(image, request.body)
    return Status(204, None)


def _link_of(request: HttpRequest) -> AnyLink:
    link: AnyLink = request.auth  # type: ignore[attr-defined]
    return link
