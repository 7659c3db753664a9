"""Customers' e-mail addresses, from the list's own columns."""

import re
from collections.abc import Sequence

from django.core.exceptions import ValidationError
from django.core.validators import validate_email

from routing.engine.model.place import Place

_HEADING = re.compile(r"e-?\s?mail|\bmail|courriel|correo|posta elettronica", re.IGNORECASE)
_SOMEONE_ELSES = re.compile(
    r"driver|sender|shipper|seller|vendor|sales|fahrer|absender|chauffeur|exp[eé]diteur", re.IGNORECASE
)
_WRAPPED = re.compile(r"[^<>@\r\n]*<([^<>]+)>|mailto:(.+)", re.IGNORECASE)
# Narrower than the standard, whose quotes, routes and encoded words let one address pass for another.
_PLAIN = re.compile(r"[A-Za-z0-9._+'&#/=-]+@[\w.-]+\.[\w-]+")


def mail_columns(orders: Sequence[Place]) -> list[str]:
    """The headings that may hold the customers' addresses, the likeliest first."""
    filled = dict.fromkeys(heading for order in orders for heading, text in order.extra.items() if "@" in text)
    return sorted((each for each in filled if _HEADING.search(each) and not _SOMEONE_ELSES.search(each)), key=len)


def address_in(cell: str) -> str:
    """Empty unless the cell holds one address. A name before it is dropped."""
    wrapped = _WRAPPED.fullmatch(cell.strip())
    address = (wrapped[1] or wrapped[2] if wrapped else cell).strip()
    try:
        validate_email(address)
    except ValidationError:
        return ""
    return address if _PLAIN.fullmatch(address) else ""
