"""A driver has no account. The secret of the van's link opens a few routes, which check it themselves."""

from django.http import HttpRequest

IMAGE_PATH = "/api/driver/image"
DRIVER_PATHS = {"/api/driver/day", "/api/driver/taps", IMAGE_PATH}


def driver_secret(request: HttpRequest) -> str | None:
    scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
    return secret.strip() if scheme.lower() == "driver" else None
