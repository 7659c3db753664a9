"""Who would get a mail, who has had one, and the planner's word to send the rest."""

import hashlib
import json
from dataclasses import dataclass
from functools import cached_property

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.utils import timezone

from routing.engine.errors import InputError
from routing.engine.model.place import Place
from routing.jobs import submit
from routing.models import CustomerList, CustomerMail, Job
from routing.services.plans.chosen import lock_list
from routing.services.tracking.addresses import address_in, mail_columns
from routing.services.tracking.links import orders_of
from routing.services.tracking.message import message_for
from routing.services.tracking.status import CANCELLED, EXPECTED, NO_TIME, OVERDUE, Status, statuses_of

State = CustomerMail.State
NOT_SENT, QUEUED, SENT, FAILED, UNKNOWN = "not sent", "queued", "sent", "failed", "unknown"

_NOT_DUE = {
    CANCELLED: "The order is cancelled.",
    NO_TIME: "The order is on no van.",
    OVERDUE: "The order's time has passed.",
}


@dataclass(frozen=True)
class Recipient:
    order: Place
    status: Status
    cell: str
    """What the list has in its e-mail column."""
    mail: CustomerMail | None

    @property
    def address(self) -> str:
        """The one that the mail went to, or would go to."""
        return self.mail.address if self.mail and self.state in (QUEUED, SENT, UNKNOWN) else address_in(self.cell)

    @property
    def state(self) -> str:
        """Of the mail: `not sent`, `queued`, `sent`, `failed`, or `unknown` if it may have gone out."""
        mail = self.mail
        if mail is None or mail.state in (State.SENT, State.FAILED):
            return mail.state if mail else NOT_SENT
        if mail.job and mail.job.active and not mail.error:
            return QUEUED
        return NOT_SENT if mail.state == State.WAITING else UNKNOWN

    @property
    def obstacle(self) -> str:
        """Why the order can get no mail now."""
        if self.status.state != EXPECTED:
            return _NOT_DUE.get(self.status.state, "The order is no longer ahead of its van.")
        if not self.cell:
            return "It has no e-mail address."
        return "" if address_in(self.cell) else f"“{self.cell}” is not one e-mail address."

    @property
    def note(self) -> str:
        error = self.mail.error if self.mail else ""
        if self.state == UNKNOWN:
            return f"{error or 'Sending was interrupted.'} It may have gone out, so it is not sent again."
        return "" if self.state in (QUEUED, SENT) else f"{error} {self.obstacle}".strip()

    @property
    def due(self) -> bool:
        return self.state in (NOT_SENT, FAILED) and not self.obstacle

    def still_wants(self, mail: CustomerMail) -> bool:
        """Whether a mail that was asked for earlier is still right."""
        address = address_in(self.order.extra.get(mail.column, ""))
        return self.mail == mail and self.status.state == EXPECTED and address == mail.address


@dataclass(frozen=True)
class Mailing:
    customer_list: CustomerList
    columns: list[str]
    column: str
    recipients: list[Recipient]
    """One for each order."""

    @cached_property
    def due(self) -> list[Recipient]:
        return [each for each in self.recipients if each.due] if settings.SENDS_MAIL else []

    @property
    def version(self) -> str:
        """Differs if other mails would be sent."""
        mails = [(each.order.id, each.address, each.mail and each.mail.job_id) for each in self.due]
        return hashlib.sha256(json.dumps([str(self.customer_list.date), mails]).encode()).hexdigest()[:16]

    @property
    def example(self) -> EmailMessage | None:
        """The first of those that are due."""
        return next((message_for(self.customer_list, one.order, one.status, one.address) for one in self.due), None)

    @property
    def job(self) -> Job | None:
        """The latest."""
        jobs = (each.mail.job for each in self.recipients if each.mail and each.mail.job)
        return max(jobs, key=lambda job: job.pk, default=None)


def mailing_of(customer_list: CustomerList, column: str = "") -> Mailing:
    """Without a `column`, the one that was used before, or else the likeliest."""
    orders, statuses = orders_of(customer_list), statuses_of(customer_list)
    stored = customer_list.mails.filter(date=customer_list.date).select_related("job").defer("job__log")
    mails, columns = {mail.order: mail for mail in stored}, mail_columns(orders)
    if column and column not in columns:
        raise InputError(f"{column} is not an e-mail column of {customer_list}.")
    used = (mail.column for mail in reversed(mails.values()) if mail.column in columns)
    column = column or next(used, "") or next(iter(columns), "")
    recipients = [Recipient(each, statuses[each.id], each.extra.get(column, ""), mails.get(each.id)) for each in orders]
    return Mailing(customer_list, columns, column, recipients)


@transaction.atomic
def send_links(customer_list: CustomerList, version: str, column: str = "") -> Job:
    """Starts sending the mails that were due in the preview with that `version`."""
    if not settings.SENDS_MAIL:
        raise InputError("No mail server is configured. Set TDTSP_MAIL_HOST.")
    lock_list(customer_list.pk)
    customer_list.refresh_from_db()
    mailing = mailing_of(customer_list, column)
    if not mailing.due:
        raise InputError("No order is due an e-mail, so nothing was sent.")
    if version != mailing.version:
        raise InputError("The e-mails have changed since that preview, so nothing was sent. Look at them again.")
    job = submit("mail", f"E-mails for {customer_list.name}", {"list": customer_list.pk}, background=True)
    asked = {"column": mailing.column, "state": State.WAITING, "error": "", "changed": timezone.now(), "job": job}
    # A cancelled job may still be at work, and may have taken one since it was read.
    unsent = customer_list.mails.filter(state__in=[State.WAITING, State.FAILED])
    for each in mailing.due:
        if each.mail:
            unsent.filter(pk=each.mail.pk).update(address=each.address, **asked)
        else:
            customer_list.mails.create(date=customer_list.date, order=each.order.id, address=each.address, **asked)
    return job
