"""A travel-time table as it is kept once read: an npz archive with a version."""

import json
from io import BytesIO

import numpy as np

from routing.engine.errors import InputError
from routing.engine.model.travel_table import TravelTable
from routing.engine.model.travel_times import TravelTimes
from routing.engine.numerics.curves import Curves
from routing.storage.npz import unpacked

VERSION = 2
"""Version 1 had no kilometres."""
_ARRAYS = ("offsets", "minutes", "departure_offsets", "departures")


def table_to_bytes(table: TravelTable) -> bytes:
    buffer = BytesIO()
    ids = np.frombuffer(json.dumps(table.ids).encode(), np.uint8)
    arrays = {name: getattr(table.times.curves, name) for name in _ARRAYS}
    if table.times.kilometres is not None:
        arrays["kilometres"] = table.times.kilometres
    np.savez(buffer, version=VERSION, ids=ids, no_route=np.array(sorted(table.no_route), np.int16), **arrays)
    return buffer.getvalue()


def table_from_bytes(data: bytes) -> TravelTable:
    with unpacked(data, "The stored travel times are damaged. Upload the table again.") as stored:
        if (version := int(stored["version"])) in (1, VERSION):
            ids = tuple(json.loads(stored["ids"].tobytes()))
            no_route = frozenset((int(origin), int(target)) for origin, target in stored.get("no_route", ()))
            times = TravelTimes(Curves(len(ids), *(stored[name] for name in _ARRAYS)))
            return TravelTable(ids, times.with_kilometres(stored.get("kilometres")), no_route)
    raise InputError(f"These stored travel times are in format {version}, which needs a newer tdtsp.")
