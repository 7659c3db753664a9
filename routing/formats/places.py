import csv
from collections.abc import Sequence
from io import StringIO

from routing.engine.place import DEPOT, Place
from routing.formats.cells import parse_clock
from routing.formats.findings import Finding, located, settle
from routing.formats.options import NO_OPTIONS, ReadOptions
from routing.formats.preview import EXTRA, PLACE_FIELDS, Column, Preview


def preview_places(
    data: bytes,
    filename: str,
    options: ReadOptions = NO_OPTIONS,
    known: Sequence[Place] = (),
    start: float | None = None,
    *,
    centre: tuple[float, float] | None = None,
) -> Preview:
    reader = csv.DictReader(StringIO(data.decode("utf-8-sig", "replace")))
    read, findings, sites = [], [], {site.id: site for site in known}
    for number, row in enumerate(reader, 2):
        try:
            site = sites.get(row["id"], Place(row["id"]))
            lat, lon = (float(row[key]) if row.get(key) else getattr(site, key) for key in ("lat", "lon"))
            opens, closes = (parse_clock(row[key]) if row.get(key) else None for key in ("window_start", "window_end"))
            service = float(row.get("service_minutes") or site.service_minutes)
            extra = {key: value for key, value in row.items() if key not in PLACE_FIELDS and value}
            name, address = row.get("name") or site.name, row.get("address") or site.address
            read.append((number, Place(site.id, name, address, lat, lon, service, opens, closes, extra)))
        except (KeyError, ValueError) as error:
            findings.append(Finding(str(error), number))
    read.sort(key=lambda item: item[1].id != DEPOT)
    columns = [Column(key, key if key in PLACE_FIELDS else EXTRA) for key in reader.fieldnames or ()]
    return Preview([place for _, place in read], [number for number, _ in read], columns, findings)


def read_places(
    data: bytes,
    filename: str,
    options: ReadOptions = NO_OPTIONS,
    known: Sequence[Place] = (),
    start: float | None = None,
    *,
    centre: tuple[float, float] | None = None,
) -> tuple[list[Place], list[str]]:
    preview = preview_places(data, filename, options, known, start, centre=centre)
    return preview.places, [located(warning, filename) for warning in settle(preview.findings, filename)]
