import csv
from io import StringIO

from routing.engine.way_speeds import WaySpeeds
from routing.formats.options import NO_OPTIONS, ReadOptions


def read_speeds(data: bytes, filename: str, options: ReadOptions = NO_OPTIONS) -> tuple[WaySpeeds, list[str]]:
    speeds: dict[int, dict[int, float]] = {}
    for way, hour, kmh in list(csv.reader(StringIO(data.decode("utf-8-sig"))))[1:]:
        speeds.setdefault(int(way), {})[int(hour)] = float(kmh)
    return speeds, []
