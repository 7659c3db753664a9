"""What a driver can tap on a stop: the way there, and a number to call."""

import re
from urllib.parse import urlencode

_PHONE_HEADING = re.compile(r"phone|mobil|\bt[eé]l", re.IGNORECASE)
_PHONE_NUMBER = re.compile(r"\+?[0-9 ().-]{6,24}")


def navigation_url(lat: float | None, lon: float | None, address: str) -> str:
    """Empty for a stop with neither a position nor an address."""
    place = address if lat is None else f"{lat:.6f},{lon:.6f}"
    query = urlencode({"api": 1, "destination": place, "travelmode": "driving"})
    return f"https://www.google.com/maps/dir/?{query}" if place else ""


def number_in(heading: str, text: str) -> str:
    """The number to dial, if the column holds one."""
    dialable = _PHONE_HEADING.search(heading) and _PHONE_NUMBER.fullmatch(text)
    return re.sub(r"[^+0-9]", "", text.replace("(0)", "")) if dialable else ""
