"""A driver has no account. The secret of the van's link opens two routes, which check it themselves."""

from django.http import HttpRequest

DRIVER_PATHS = {"/api/driver/day", "/api/driver/taps"}


def driver_secret(request: HttpRequest) -> str | None:
    scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
    return secret.strip() if scheme.lower() == "driver" else None
