"""Whatever a file holds, a reader gives a sound result or our own error."""

import csv
import json
from contextlib import suppress
from datetime import time
from io import StringIO

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from routing.engine.model.place import Place
from routing.formats.findings import FileError
from routing.formats.lists.reading import preview_places
from routing.formats.options import CLOCK_NUMBERS, DURATION_UNITS, NO_OPTIONS, ReadOptions
from routing.formats.tables.speeds import read_speeds
from routing.formats.tables.travel_table import read_travel_table
from tests.formats.files import ods, unzipped, xls, xlsx, zipped

seeded = settings(derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck))

KNOWN = [Place("depot", "Yard", "1 Quay", 45.7, 4.8), Place("7", "Bar", "a", 45.8, 4.9, 5, 480, 720)]
HEADINGS = [
    ["id", "lat", "lon", "duration", "window_start", "window_end"],
    ["address", "coordinates", "time window", "is_depot", "name"],
    ["from", "to", "departure", "minutes"],
    ["from", "to", "23:00", "0", "1900-01-01"],
    ["way_id", "hour", "mph"],
    ["way_id", "7", "8"],
]
ROWS = [["id", "from", "to", "departure", "minutes", "window_end"], ["a", "depot", 7, time(8), 5.5, time(9)]]
WORKBOOKS = {"xlsx": xlsx(ROWS), "xls": xls(ROWS), "ods": ods(ROWS)}

cells = st.one_of(
    st.sampled_from(["", "a", "depot", "7", "007", "0", "1", "45.7", "4.8", "8:30", "23:00", "1,200", "Total", "-"]),
    st.sampled_from(
        ["nan", "1e308", "²", "45.7, 4.8", "8-12", "2025-03-04T08:00Z", "0001-01-01 00:00+14:00", "9" * 400]
    ),
    st.text("0123456789:.,-/ hTZ+apm°", max_size=12),
    st.text(max_size=6),
    st.floats().map(str),
)
options = st.just(NO_OPTIONS) | st.builds(
    ReadOptions,
    encoding=st.sampled_from([None, "cp1251", "utf-16", "hex", "no such"]),
    header_row=st.sampled_from([None, None, 0, 1, 2]),
    decimal=st.sampled_from([None, ".", ","]),
    duration_unit=st.sampled_from([None, *DURATION_UNITS]),
    clock_numbers=st.sampled_from([None, *CLOCK_NUMBERS]),
    utc_offset=st.sampled_from([None, -14, 2]),
    depot=st.sampled_from([None, "a", "7"]),
    swap_coordinates=st.sampled_from([None, True, False]),
)


def read_every_way(data, options=NO_OPTIONS):
    preview = preview_places(data, "file", options, KNOWN, 22 * 60)
    assert preview.places or not preview.ok
    assert len(preview.rows) == len(preview.places)
    if preview.ok:
        assert len({place.id for place in preview.places}) == len(preview.places)
    for place in preview.places:
        assert place.id
        assert 0 <= place.service_minutes < float("inf")
        assert (place.window_start or 0) <= (float("inf") if place.window_end is None else place.window_end)
        assert not place.located or (abs(place.lat) <= 90 and abs(place.lon) <= 180)
    for finding in preview.findings:
        for choice in finding.choices:
            options.answer(choice.option, json.loads(json.dumps(choice.value)))
    with suppress(FileError):
        assert read_travel_table(data, "file", options, KNOWN)[0].times.size > 1
    with suppress(FileError):
        assert all(
            0 <= hour < 24 and kmh > 0
            for way in read_speeds(data, "file", options)[0].values()
            for hour, kmh in way.items()
        )


@settings(seeded, max_examples=100)
@given(st.sampled_from([b"", b"id,name\n", b"\xff\xfe", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"]), st.binary(), options)
def test_arbitrary_bytes(opening, data, options):
    read_every_way(opening + data, options)


@settings(seeded, max_examples=250)
@given(
    st.sampled_from(HEADINGS),
    st.lists(st.lists(cells, min_size=6, max_size=6), max_size=3),
    st.sampled_from(",;\t"),
    options,
)
def test_arbitrary_cells(headings, rows, delimiter, options):
    text = StringIO()
    csv.writer(text, delimiter=delimiter).writerows([headings, *(row[: len(headings)] for row in rows)])
    read_every_way(text.getvalue().encode(), options)


@pytest.mark.parametrize("kind", WORKBOOKS)
@settings(seeded, max_examples=30)
@given(st.lists(st.tuples(st.integers(0, 5000), st.sampled_from(b'\x00\xff019AZ"<')), min_size=1, max_size=3))
def test_damaged_workbooks(kind, changes):
    def damage(data):
        data = bytearray(data)
        for position, byte in changes:
            data[position % len(data)] = byte
        return bytes(data)

    if kind == "xls":
        read_every_way(damage(WORKBOOKS[kind]))
    else:
        parts = unzipped(WORKBOOKS[kind])
        sheet = "content.xml" if kind == "ods" else "xl/worksheets/sheet1.xml"
        read_every_way(zipped(parts | {sheet: damage(parts[sheet])}))
