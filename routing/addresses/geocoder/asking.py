"""Asks the user's own geocoder for the addresses that an extract lacks. There is no default host."""

import json
import time
from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode, urlsplit

from geopy import exc
from geopy.adapters import AdapterHTTPError, URLLibAdapter
from geopy.geocoders import Nominatim, Pelias, Photon

from routing.addresses.geocoder.answers import READERS, GeocoderAnswer, graded
from routing.addresses.geocoder.settings import GeocoderSettings
from routing.addresses.match import GRADES, AddressMatch, Finder, Point
from routing.engine.errors import InputError
from routing.storage.store import Store


class _NominatimWithKey(Nominatim):  # type: ignore[misc]
    """Nominatim knows no keys itself. Those who host it ask for the parameter `key`."""

    def __init__(self, api_key: str = "", **options: Any) -> None:
        super().__init__(**options)
        self._key = {"key": api_key} if api_key else {}

    def _construct_url(self, base_api: str, params: dict[str, Any]) -> str:
        return f"{base_api}?{urlencode(params | self._key)}"


GEOCODERS = {"nominatim": _NominatimWithKey, "photon": Photon, "pelias": Pelias}

_MOST_ANSWERS = 5
_FAILURES: list[tuple[Any, str]] = [
    (exc.GeocoderQuotaExceeded, "refuses so many requests. Lower the rate, or try again later"),
    ((exc.GeocoderAuthenticationFailure, exc.GeocoderInsufficientPrivileges), "refuses the request. Check its key"),
    (exc.GeocoderTimedOut, "did not answer in time. Check that it is running, and try again"),
    ((exc.GeocoderUnavailable, OSError), "cannot be reached. Check its URL, and that it is running"),
]


class GeocoderError(InputError):
    """The geocoder gave no answer. What it answered before is kept, so trying again carries on."""


class OutsideGeocoder:
    """Its `find` is a `Finder`. It waits between requests, so call it from a job."""

    def __init__(
        self, settings: GeocoderSettings, store: Store | None = None, sleep: Callable[[float], None] = time.sleep
    ) -> None:
        self._settings, self._store, self._sleep, self._next_request = settings, store, sleep, 0.0
        url = urlsplit(settings.url)
        self._client = GEOCODERS[settings.kind](
            domain=url.netloc + url.path.rstrip("/"),
            scheme=url.scheme,
            timeout=settings.timeout_seconds,
            user_agent="tdtsp",
            adapter_factory=URLLibAdapter,
            **({"api_key": settings.key} if settings.kind != "photon" and settings.key else {}),
        )
        if settings.kind == "photon" and settings.key:
            # Photon refuses a parameter that it does not know, so a proxy in front of it takes the key as a header.
            self._client.headers["X-Api-Key"] = settings.key

    def find(self, text: str, near: Point | None = None) -> AddressMatch:
        """Raises `GeocoderError`. `near` stays here: it only sets aside answers from other parts of the world."""
        if (match := self.recall(text, near)) is not None:
            return match
        answers = self._ask(text := " ".join(text.split()))
        if self._store is not None:
            self._store.put(self._key(text), json.dumps(answers).encode())
        return graded(text, answers, near)

    def recall(self, text: str, near: Point | None = None) -> AddressMatch | None:
        """As `find`, from the answers that are kept. None if it would have to ask."""
        if not (text := " ".join(text.split())):
            return AddressMatch()
        answers = self._kept(self._key(text))
        return None if answers is None else graded(text, answers, near)

    def _key(self, text: str) -> str:
        return f"geocoder 1 {self._settings.kind} {self._settings.url} {text.casefold()}"

    def _kept(self, key: str) -> list[GeocoderAnswer] | None:
        try:
            data = self._store.get(key) if self._store is not None else None
            return None if data is None else [GeocoderAnswer(*answer) for answer in json.loads(data)]
        except ValueError, TypeError:
            return None

    def _ask(self, text: str) -> list[GeocoderAnswer]:
        if (wait := self._next_request - time.monotonic()) > 0:
            self._sleep(wait)
        self._next_request = time.monotonic() + 1 / self._settings.per_second
        kind = self._settings.kind
        options: dict[str, Any] = {} if kind == "pelias" else {"limit": _MOST_ANSWERS}
        options |= {"addressdetails": True} if kind == "nominatim" else {}
        try:
            found = self._client.geocode(text, exactly_one=False, **options) or []
            return [READERS[kind](place.latitude, place.longitude, place.raw) for place in found[:_MOST_ANSWERS]]
        except (exc.GeopyError, ValueError, TypeError, LookupError, AttributeError) as error:
            # The library's own message may hold the URL with its key.
            otherwise = f"did not answer as {kind.title()} does. Check its kind and its URL"
            unanswered = type(error) is exc.GeocoderServiceError and not isinstance(error.__cause__, AdapterHTTPError)
            cause = error.__context__ if unanswered else error
            reason = next((reason for failure, reason in _FAILURES if isinstance(cause, failure)), otherwise)
            raise GeocoderError(f"The geocoder at {self._settings.url} {reason}.") from None


def with_fallback(first: Finder, second: Finder) -> Finder:
    """Asks `second` only where `first` has no house, so that few addresses leave the machine."""

    def find(text: str, near: Point | None) -> AddressMatch:
        match = first(text, near)
        if match.grade in ("exact", "approximate") or len(match.candidates) > 1:
            return match
        return min(match, second(text, near), key=lambda one: (GRADES.index(one.grade), not one.candidates))

    return find
