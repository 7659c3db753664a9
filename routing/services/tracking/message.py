"""The e-mail that carries an order's link."""

from django.conf import settings
from django.core.mail import EmailMessage
from django.template.loader import render_to_string

from routing.engine.model.place import Place
from routing.models import CustomerList
from routing.services.tracking.links import order_url
from routing.services.tracking.status import Status, is_collection, reference_of


def message_for(customer_list: CustomerList, order: Place, status: Status, address: str) -> EmailMessage:
    """Plain text. Of the list's words, only the checked address goes into a header."""
    noun = "collection" if is_collection(order) else "delivery"
    url = order_url(customer_list, order.id, settings.PUBLIC_URL)
    context = {"noun": noun, "reference": " ".join(reference_of(order).split()), "status": status, "url": url}
    subject = f"Your {noun} on {status.earliest or customer_list.date:%A %-d %B}"
    body = render_to_string("tracking/mail.txt", context).strip() + "\n"
    return EmailMessage(subject, body, to=[address], headers={"Auto-Submitted": "auto-generated"})
