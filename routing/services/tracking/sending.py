"""The job that sends the mails.

Unlike other handlers it writes as it goes, since a mail cannot be taken back. SMTP cannot tell whether a mail that was
cut off has arrived, so each is marked before it is handed over, and only a plain refusal frees it for another try.
"""

import datetime
import smtplib
import time
from contextlib import suppress
from typing import cast

from django.conf import settings
from django.core.mail import EmailMessage, mailers
from django.core.mail.backends.smtp import EmailBackend
from django.utils import timezone

from routing.engine.errors import InputError
from routing.engine.progress import Progress
from routing.jobs import Done
from routing.jobs.transitions import storable
from routing.models import CustomerList, CustomerMail, Job
from routing.services.tracking.mailing import Recipient, mailing_of
from routing.services.tracking.message import message_for

State = CustomerMail.State

# A restored backup brings back jobs whose mails went out long ago.
_LONGEST_WAIT = datetime.timedelta(hours=1)
_FRESH_SECONDS = 30


def send_mails(job: Job, progress: Progress) -> Done:
    waiting = CustomerMail.objects.filter(job=job, state=State.WAITING)
    if not settings.SENDS_MAIL:
        raise InputError("This worker has no mail server. Give it TDTSP_MAIL_HOST and the rest, as the web server has.")
    if waiting.filter(changed__lt=timezone.now() - _LONGEST_WAIT).exists():
        raise InputError("These e-mails have waited for over an hour. Look at the preview, and send them again.")
    mails, server = list(waiting), cast(EmailBackend, mailers.default)
    recipients, read_at = dict[str, Recipient](), -float("inf")
    try:
        for count, mail in enumerate(mails):
            progress(count / len(mails), f"Sending {count + 1} of {len(mails)}")
            _connect(server)
            if time.monotonic() > read_at + _FRESH_SECONDS:
                customer_list, read_at = CustomerList.objects.get(pk=mail.customer_list_id), time.monotonic()
                recipients = {each.order.id: each for each in mailing_of(customer_list).recipients}
            this, to = waiting.filter(pk=mail.pk), recipients.get(mail.order)
            if to is None or not to.still_wants(mail):
                this.update(state=State.FAILED, error="The order changed before its turn came.")
                continue
            message = message_for(customer_list, to.order, to.status, mail.address)
            if this.filter(job__state=Job.State.RUNNING).update(state=State.HANDING_OVER):
                state, error = _hand_over(server, message)
                CustomerMail.objects.filter(pk=mail.pk).update(state=state, error=error, changed=timezone.now())
    finally:
        _close(server)
    return Done()


def _connect(server: EmailBackend) -> None:
    """Servers hang up after so many mails. Finding that out first leaves no mail in doubt."""
    with suppress(OSError):
        if server.connection and server.connection.noop()[0] == 250:
            return
    _close(server)
    try:
        server.open()
    except (OSError, UnicodeError) as error:
        raise InputError(f"The mail server {server.host}:{server.port} could not be used: {_reason(error)}") from error


def _close(server: EmailBackend) -> None:
    with suppress(OSError):
        server.close()


def _hand_over(server: EmailBackend, message: EmailMessage) -> tuple[str, str]:
    try:
        server.send_messages([message])
    except (smtplib.SMTPRecipientsRefused, smtplib.SMTPSenderRefused, smtplib.SMTPDataError) as refusal:
        return State.FAILED, f"The mail server refused it: {_reason(refusal)}"
    except ValueError:
        return State.FAILED, "That address cannot be written in an e-mail."
    except OSError as error:
        return State.HANDING_OVER, f"The mail server did not confirm it: {_reason(error)}"
    return State.SENT, ""


def _reason(error: Exception) -> str:
    text = str(error)
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        error = smtplib.SMTPResponseException(*next(iter(error.recipients.values())))
    if isinstance(error, smtplib.SMTPResponseException):
        words = error.smtp_error
        text = f"{error.smtp_code} {words.decode(errors='replace') if isinstance(words, bytes) else words}"
    return storable(" ".join(text.split())[:300].rstrip(".") + ".")
