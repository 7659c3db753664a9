"""Where a request comes from."""

from urllib.parse import urlsplit

from django.conf import settings
from django.http import HttpRequest

from routing.access.loopback import is_loopback

SAFE_METHODS = ("GET", "HEAD", "OPTIONS")


def from_another_website(request: HttpRequest) -> bool:
    """Browsers say so in headers that a page cannot forge. Programs such as curl send neither header."""
    headers = request.headers
    if headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin"):
        follows_a_link = headers.get("Sec-Fetch-Mode") == "navigate" and headers.get("Sec-Fetch-Dest") == "document"
        return not (follows_a_link and request.method == "GET")
    try:
        return "Origin" in headers and urlsplit(headers["Origin"]).netloc.lower() != request.get_host().lower()
    except ValueError:
        return True


def lost_its_port(request: HttpRequest) -> bool:
    """Whether Origin is our host with a port, as when a proxy passes on the host's name alone."""
    return request.headers.get("Origin", "").partition("://")[2].rpartition(":")[0] == request.get_host()


def from_this_machine(request: HttpRequest) -> bool:
    """A proxy on this machine connects from loopback, but speaks for someone else."""
    proxied = any(name in request.headers for name in ("Forwarded", "X-Forwarded-For", "X-Real-IP"))
    return is_loopback(request.META.get("REMOTE_ADDR", "")) and not proxied


def client_address(request: HttpRequest) -> str:
    """Each of our proxies appends the address it saw; whatever stands before those, the client may have made up."""
    hops = [hop.strip() for hop in request.headers.get("X-Forwarded-For", "").split(",") if hop.strip()]
    hops.append(request.META.get("REMOTE_ADDR", ""))
    return hops[max(0, len(hops) - 1 - settings.PROXIES)]
