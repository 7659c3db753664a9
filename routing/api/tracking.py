"""Telling the customer."""

import datetime

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from ninja import Field, Router, Schema, Status
from ninja.errors import HttpError

from routing.access.customer import NO_LINKS, origin_of_links
from routing.api.common import Body, JobOut, find
from routing.models import CustomerList, Job
from routing.services.tracking.links import expiry_of, order_urls
from routing.services.tracking.mailing import Mailing, mailing_of, send_links
from routing.services.tracking.status import statuses_of

router = Router(tags=["Customers' links"])


class OrderLinkOut(Schema):
    id: str
    url: str
    expires: datetime.datetime
    state: str = Field(
        description="expected, overdue, arrived, no time, cancelled, done, failed, not reported or unserved"
    )
    earliest: datetime.datetime | None
    latest: datetime.datetime | None
    at: datetime.datetime | None = Field(description="When the van arrived, or the order was done or failed.")
    modelled: bool = Field(description="The range rests on modelled traffic.")


class RecipientOut(Schema):
    id: str = Field(validation_alias="order.id")
    address: str
    state: str = Field(description="not sent, queued, sent, failed, or unknown if it may have gone out")
    due: bool = Field(description="Sending would give it a mail.")
    note: str = Field(description="Why it failed, or can get none.")


class MessageOut(Schema):
    from_email: str
    to: list[str]
    subject: str
    body: str


class MailingOut(Schema):
    configured: bool = Field(description="Whether there is a mail server.")
    columns: list[str] = Field(description="The list's e-mail columns.")
    column: str
    version: str
    example: MessageOut | None
    job: JobOut | None = Field(description="The latest.")
    recipients: list[RecipientOut]

    @staticmethod
    def resolve_configured(mailing: Mailing) -> bool:
        return settings.SENDS_MAIL


class SendIn(Body):
    version: str = Field(description="The preview's.")
    column: str = ""


@router.get("/lists/{int:pk}/customer-links", response=list[OrderLinkOut])
def list_customer_links(request: HttpRequest, response: HttpResponse, pk: int) -> list[dict[str, object]]:
    """Each order's link, and what it shows now."""
    origin, customer_list = _origin(request, response), find(CustomerList, pk)
    statuses, expires = statuses_of(customer_list), expiry_of(customer_list)
    urls = order_urls(customer_list, origin)
    return [{"id": key, "url": url, "expires": expires, **vars(statuses[key])} for key, url in urls.items()]


@router.get("/lists/{int:pk}/mail", response=MailingOut)
def preview_mail(request: HttpRequest, response: HttpResponse, pk: int, column: str = "") -> Mailing:
    """Who would get their link by e-mail, and what became of the earlier mails. Sends nothing."""
    _origin(request, response)
    return mailing_of(find(CustomerList, pk), column)


@router.post("/lists/{int:pk}/mail", response={202: JobOut})
def send_mail(request: HttpRequest, pk: int, body: SendIn) -> Status[Job]:
    """Sends those that the preview showed as due. No order gets two."""
    return Status(202, send_links(find(CustomerList, pk), body.version, body.column))


def _origin(request: HttpRequest, response: HttpResponse) -> str:
    if (origin := origin_of_links(request)) is None:
        raise HttpError(403, NO_LINKS)
    response["Cache-Control"] = "no-store"
    return origin
