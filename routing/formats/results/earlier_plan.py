"""Reading back which van had which stops, from an answer or an export of ours."""

import json
from typing import Any

from routing.formats.exports.sheets import as_written
from routing.formats.findings import FileError, Finding
from routing.formats.limits import LIST_LIMITS
from routing.formats.lists.vocabulary import PLACES
from routing.formats.options import NO_OPTIONS
from routing.formats.sheets.grid import Grid

_WHAT_WILL_DO = "Give what --json printed for several vans, or their CSV, XLSX or GeoJSON export."


def read_earlier_plan(data: bytes, filename: str) -> dict[str, list[str]]:
    """By vehicle id, the ids of its stops in order."""
    # A shell may have saved the answer with a byte-order mark.
    is_json = data.lstrip(b"\xef\xbb\xbf\xff\xfe \r\n").startswith(b"{")
    try:
        stops = _from_json(json.loads(data)) if is_json else _from_sheet(data)
    except KeyError, TypeError, ValueError, AttributeError, RecursionError:
        stops = []
    if not stops:
        raise FileError([Finding(f"The file holds no plan with vans. {_WHAT_WILL_DO}")], filename)
    orders: dict[str, list[str]] = {}
    for van, stop in stops:
        orders.setdefault(str(van), []).append(str(stop))
    return orders


def _from_json(plan: Any) -> list[tuple[str, str]]:
    if "features" in plan:
        points = [feature["properties"] for feature in plan["features"] if "stop" in feature["properties"]]
        return [(point["vehicle"], point["id"]) for point in points]
    return [(tour["vehicle"], stop["id"]) for tour in plan["tours"] for stop in tour["stops"]]


def _from_sheet(data: bytes) -> list[tuple[str, str]]:
    """Rows may have been sorted since. An unserved customer has no number as a stop."""
    grid = Grid(NO_OPTIONS, LIST_LIMITS)
    grid.open(data, PLACES)
    rows = [dict(zip(grid.headings, map(as_written, cells), strict=False)) for _, cells in grid.rows()]
    served = sorted((row for row in rows if row.get("stop")), key=lambda row: float(row["stop"]))
    return [(row["vehicle"], row["id"]) for row in served]
