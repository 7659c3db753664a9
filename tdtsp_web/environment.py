"""Reads the TDTSP_* variables, which docs/deployment.md lists. An empty one counts as not set."""

import math
import os
import re
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo

import tzlocal

from routing.access.loopback import is_loopback
from routing.addresses.geocoder.settings import GeocoderSettings
from routing.engine.errors import InputError


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def words(name: str) -> list[str]:
    return text(name).replace(",", " ").split()


def flag(name: str, default: bool = False) -> bool:
    value = text(name).lower()
    if value not in ("", "0", "false", "no", "off", "1", "true", "yes", "on"):
        raise InputError(f"{name} must be 1 or 0, not {value!r}.")
    return value in ("1", "true", "yes", "on") if value else default


def number(name: str, default: float) -> float:
    try:
        value = float(text(name, str(default)))
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise InputError(f"{name} must be a number above 0, not {text(name)!r}.")
    return value


def count(name: str, default: int, least: int = 1) -> int:
    value = text(name, str(default))
    if not value.isdecimal() or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    return int(value)


def time_zone(name: str) -> str:
    """This machine's, unless one is named: it decides which day is today."""
    if not (zone := text(name)):
        try:
            return ZoneInfo(tzlocal.get_localzone_name() or "UTC").key
        except LookupError, ValueError, OSError:
            return "UTC"
    try:
        return ZoneInfo(zone).key
    except (LookupError, ValueError, OSError) as error:
        raise InputError(f"{name} must be a time zone such as Europe/London, not {zone!r}.") from error


def idle_seconds() -> float:
    return number("TDTSP_IDLE_SECONDS", 60)


def geocoder() -> GeocoderSettings | None:
    if not (kind := text("TDTSP_GEOCODER").lower()):
        return None
    per_second = number("TDTSP_GEOCODER_PER_SECOND", 1)
    try:
        return GeocoderSettings(kind, text("TDTSP_GEOCODER_URL"), text("TDTSP_GEOCODER_KEY"), per_second)
    except InputError as error:
        raise InputError(f"Check TDTSP_GEOCODER and TDTSP_GEOCODER_URL. {error}") from error


def public_url() -> str:
    """Where customers reach tdtsp, without a slash at the end."""
    url = text("TDTSP_PUBLIC_URL").rstrip("/")
    if url and not re.fullmatch(r"https?://[A-Za-z0-9.-]+(:[0-9]{1,5})?", url):
        raise InputError(f"TDTSP_PUBLIC_URL must look like https://tours.example.com, not {url!r}.")
    return url


def public_hosts() -> list[str]:
    return [host] if (host := urlsplit(public_url()).hostname) else []


def needs_sign_in() -> bool:
    """Whether anyone but this machine's user could be at the other end."""
    hosts = [text("TDTSP_HOST", "127.0.0.1"), *words("TDTSP_ALLOWED_HOSTS"), *public_hosts()]
    return flag("TDTSP_SIGN_IN") or not all(map(is_loopback, hosts))
