"""A customer has no account. An order's link opens one page, which checks it itself."""

from django.conf import settings
from django.http import HttpRequest

NO_LINKS = "A link opens an order to anyone who has it, so a read-only account gets none."


def origin_of_links(request: HttpRequest) -> str | None:
    """What the links begin with that this request is given. None if it gets none."""
    if not getattr(request, "can_write", False):
        return None
    return settings.PUBLIC_URL or request.build_absolute_uri("/").rstrip("/")
