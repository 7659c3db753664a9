import csv
from collections.abc import Sequence
from io import StringIO

from routing.engine.place import Place
from routing.engine.travel_table import TravelTable
from routing.engine.travel_times import TravelTimes
from routing.formats.cells import parse_clock
from routing.formats.options import NO_OPTIONS, ReadOptions


def read_travel_table(
    data: bytes, filename: str, options: ReadOptions = NO_OPTIONS, known: Sequence[Place] = ()
) -> tuple[TravelTable, list[str]]:
    headings, *rows = csv.reader(StringIO(data.decode("utf-8-sig")))
    grid = None if headings[2] == "departure" else [parse_clock(heading) for heading in headings[2:]]
    ids: dict[str, int] = {}
    points: dict[tuple[int, int], list[tuple[float, float]]] = {}
    for origin, target, *cells in rows:
        curve = points.setdefault((ids.setdefault(origin, len(ids)), ids.setdefault(target, len(ids))), [])
        curve += zip(grid, map(float, cells), strict=True) if grid else [(parse_clock(cells[0]), float(cells[1]))]
    return TravelTable(tuple(ids), TravelTimes.from_points(len(ids), points)), []
