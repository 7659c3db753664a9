"""Checks on settings that arrive as JSON, and their fingerprints."""

import hashlib
import json
from collections.abc import Collection
from typing import Any

from routing.engine.errors import InputError
from routing.traffic.daily import HOURS

VERSION = 1


def fields(data: Any, what: str, allowed: Collection[str], newest: int = VERSION) -> dict[str, Any]:
    if not isinstance(data, dict):
        raise InputError(f"{what} must be a JSON object.")
    for key in data:
        if key not in allowed:
            raise InputError(f"{what} cannot have “{key}”. Choose from: {', '.join(allowed)}.")
    if data.get("version", newest) not in range(1, newest + 1):
        raise InputError(f"{what} are of version {data['version']}, and this release reads up to version {newest}.")
    return data


def number(value: Any, what: str, least: float, most: float) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not least <= value <= most:
        raise InputError(f"{what} must be a number from {least:g} to {most:g}.")
    return float(value)


def hourly(values: Any, what: str, least: float, most: float) -> tuple[float, ...]:
    if not isinstance(values, list | tuple) or len(values) != HOURS:
        raise InputError(f"{what} needs {HOURS} numbers, one for each hour from 00:00.")
    return tuple(number(value, f"{what} at {hour:02d}:00", least, most) for hour, value in enumerate(values))


def digest(*parts: Any) -> str:
    """Of plain JSON values."""
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:32]
