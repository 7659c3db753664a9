"""Latitudes and longitudes: `-0.1361`, `-0,1361`, `0.1361 W`, `0°8'10"W`, or both in one cell.

geopy's parser misreads decimal commas without a word, and refuses a longitude that comes first.
"""

import re

from routing.engine.errors import InputError
from routing.formats.findings import quoted
from routing.formats.values.numbers import simple_number
from routing.formats.values.text import plain

_PART = r"(\d{1,3}(?:[.,]\d+)?)"
_ANGLE = re.compile(rf"([nsew-]?) ?{_PART} ?(?:° ?(?:{_PART} ?' ?(?:{_PART} ?(?:\"|''))?)?)? ?([nsew]?)", re.ASCII)
_POINT_Z = re.compile(r"point ?z? ?\( ?(\S+ \S+) \S+ ?\)")
_SHAPE = re.compile(r"(?i)(?:multi)?(linestring|polygon)\b")
_MARKS = str.maketrans("º′’″”", "°''\"\"")
_SEPARATORS = (";", "/", "|", ", ", ",", " ")


def parse_degrees(cell: str) -> float:
    angle = _angle(cell)
    if angle is None:
        raise InputError(f"{quoted(cell)} is not a coordinate in degrees, such as 51.5074.")
    return angle[0]


def parse_point(cell: str, lon_first: bool = False) -> tuple[float, float]:
    """(lat, lon). Compass letters, and the `POINT (lon lat)` of mapping programs, outrank `lon_first`."""
    text = plain(cell[:100].translate(_MARKS))
    lon_first = lon_first or text.startswith("point")
    if with_height := _POINT_Z.fullmatch(text):
        text = with_height[1]
    text = text.removeprefix("point").strip("()[] ")
    for separator in _SEPARATORS:
        parts = text.split(separator)
        middle = len(parts) // 2
        first, second = _angle(separator.join(parts[:middle])), _angle(separator.join(parts[middle:]))
        # 51,5074 is one number with a decimal comma.
        if first and second and not len(parts) % 2 and not re.fullmatch(r"-?\d+,\d{2,}", text):
            if first[1]:
                lon_first = first[1] in "ew"
            return (second[0], first[0]) if lon_first else (first[0], second[0])
    raise InputError(f"{quoted(cell)} is not a latitude and a longitude, such as 51.5074, -0.1278.")


def shape_in(cell: str) -> str | None:
    """`a line` or `an area`, for what mapping programs write where a point is expected."""
    match = _SHAPE.match(cell)
    return match and ("a line" if match[1].lower() == "linestring" else "an area")


def _angle(cell: str) -> tuple[float, str] | None:
    """Degrees, and the compass letter if there is one."""
    if (value := simple_number(cell)) is not None:
        return value, ""
    match = _ANGLE.fullmatch(plain(cell.translate(_MARKS)))
    if not match or (match[1] and match[5]):
        return None
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in match.group(2, 3, 4))
    if minutes >= 60 or seconds >= 60:
        return None
    side = match[1] or match[5]
    return (degrees + minutes / 60 + seconds / 3600) * (-1 if side in ("s", "w", "-") else 1), side.strip("-")
