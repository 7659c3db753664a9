"""What a driver can tap on a stop: the way there, and a number to call."""

import re
from collections.abc import Mapping
from urllib.parse import quote, urlencode

from routing.engine.model.place import GUESSED
from routing.formats.lists.addresses import one_line

GOOGLE_MAPS = "Google Maps"

_PHONE_HEADING = re.compile(r"phone|mobil|\bt[eé]l", re.IGNORECASE)
_FEWEST_DIGITS = 6
_LONGEST_CELL = 200
# A spreadsheet that takes a number for an amount drops its last digits.
_ROUNDED = re.compile(r"\dE\+\d", re.IGNORECASE)
# The library needs a country to find a number that has no country code, and this one's may have any length.
_ANY_COUNTRY = "DE"
# A slash follows an area code. After more digits than that, it begins another number.
_FIRST_OF_SEVERAL = re.compile(r"(?:[^\d/]*\d){9,}[^\d/]*(?=/)")


def navigation_urls(lat: float | None, lon: float | None, address: str, notes: Mapping[str, str]) -> dict[str, str]:
    """By the name of the map. Empty for a stop with neither a position nor an address."""
    # The driver's map may know the address better than a guess from it does.
    by_address = lat is None or bool(address and notes.get(GUESSED))
    place = " ".join(one_line(address, notes).split()) if by_address else f"{lat:.6f},{lon:.6f}"
    if not place:
        return {}
    return {
        GOOGLE_MAPS: _url("https://www.google.com/maps/dir/", api="1", destination=place, travelmode="driving"),
        "Apple Maps": _url("https://maps.apple.com/", daddr=place, dirflg="d"),
        "Waze": _url("https://waze.com/ul", **{"q" if by_address else "ll": place}, navigate="yes"),
    }


def navigation_url(lat: float | None, lon: float | None, address: str) -> str:
    """That of Google Maps, or empty."""
    return navigation_urls(lat, lon, address, {}).get(GOOGLE_MAPS, "")


def number_in(heading: str, text: str) -> str:
    """What follows `tel:`, if the column holds a number. Of several, it is the first."""
    if not _PHONE_HEADING.search(heading) or len(text) > _LONGEST_CELL or _ROUNDED.search(text):
        return ""
    # Imported here, since most processes never meet a number.
    import phonenumbers

    first = _FIRST_OF_SEVERAL.match(text)
    matches = phonenumbers.PhoneNumberMatcher(first[0] if first else text, _ANY_COUNTRY, phonenumbers.Leniency.POSSIBLE)
    for match in matches:
        extension = match.number.extension or ""
        if "+" in match.raw_string:
            number = phonenumbers.format_number(match.number, phonenumbers.PhoneNumberFormat.E164)
        else:
            # Dialled as it is written, since the driver is in its country. A (0) after a country code is left out.
            written = re.sub(r"(?<=\d)\s*\(0\)", "", match.raw_string)
            number = phonenumbers.normalize_digits_only(written).removesuffix(extension)
        if len(number) >= _FEWEST_DIGITS:
            return f"{number};ext={extension}" if extension else number
    return ""


def _url(page: str, **query: str) -> str:
    return f"{page}?{urlencode(query, quote_via=quote)}"
