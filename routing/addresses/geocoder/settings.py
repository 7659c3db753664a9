"""Where the user's own geocoder is. In a file of its own, so that checking it at the start loads little."""

import re
import unicodedata
from dataclasses import dataclass, field
from urllib.parse import unquote, urlsplit

from routing.engine.errors import InputError

KINDS = ("nominatim", "photon", "pelias")
_PUBLIC_NOMINATIM = re.compile(r"(.+\.)?(openstreetmap\.(org|com|net)|osm\.org)\.*")
"""It answers under several names, and by those of its machines."""


@dataclass(frozen=True)
class GeocoderSettings:
    kind: str
    """One of `KINDS`."""
    url: str
    """Without the `/search`, `/api` or `/v1/search` that the kind adds."""
    key: str = field(default="", repr=False)
    per_second: float = 1.0
    timeout_seconds: float = 10.0

    def __post_init__(self) -> None:
        if self.kind not in KINDS:
            raise InputError(f"The geocoder must be one of {', '.join(KINDS)}.")
        try:
            url = urlsplit(self.url)
            whole = url.scheme in ("http", "https") and url.hostname and url.port != 0
        except ValueError:
            whole = False
        if not whole or url.query or url.fragment or url.username:
            raise InputError("The geocoder's URL must be like https://host/path, without a password or a query.")
        host = unicodedata.normalize("NFKC", unquote(url.hostname or "")).lower().replace("。", ".")
        if _PUBLIC_NOMINATIM.fullmatch(host):
            raise InputError("The public Nominatim's usage policy rules out customer lists. Give your own server.")
        if not 0 < self.per_second <= 1000 or not 0 < self.timeout_seconds <= 600:
            raise InputError("The geocoder's rate must be above 0 and up to 1,000 a second, and its timeout to 600 s.")
