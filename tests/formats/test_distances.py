"""A table's kilometres, from a column or from a second table."""

import json
from io import BytesIO
from itertools import permutations

import numpy as np
import pytest

from routing.engine.model.place import Place
from routing.formats.findings import FileError
from routing.formats.tables.distance_table import add_distances
from routing.formats.tables.rows import reading
from routing.formats.tables.stored_table import table_from_bytes, table_to_bytes
from routing.formats.tables.travel_table import read_travel_table
from routing.traffic.table import TableSource

KNOWN = [Place(name, lat=50.7 + k / 50, lon=6.0) for k, name in enumerate(["depot", "A", "B"])]
KM = [[0, 2.5, 5], [3, 0, 2], [6, 1.5, 0]]
LEGS = [(KNOWN[a].id, KNOWN[b].id, KM[a][b]) for a, b in permutations(range(3), 2)]
TIMES = "from,to,departure,minutes\n" + "".join(f"{a},{b},08:00,{2 * km}\n" for a, b, km in LEGS)


def with_column(heading, written=str, legs=LEGS):
    rows = (f"{a},{b},{hour}:00,{2 * km},{written(km)}\n" for a, b, km in legs for hour in (8, 9))
    return f"from,to,departure,minutes,{heading}\n" + "".join(rows)


def read(text):
    return read_travel_table(text.encode(), "times.csv", known=KNOWN)


@pytest.mark.parametrize("in_blocks", [False, True])
@pytest.mark.parametrize(
    "text",
    [
        with_column("km"),
        with_column("Distance (m)", lambda km: round(1000 * km)),
        with_column("miles", lambda km: km / 1.609344),
        with_column("Entfernung", "{} km".format).replace(",", ";").replace(".", ","),
        with_column("straight_km,road_km", "1,{}".format),
        "from,to,km,08:00,09:00\n" + "".join(f"{a},{b},{km},{2 * km},{2 * km}\n" for a, b, km in LEGS),
    ],
)
def test_a_column_gives_the_kilometres_in_any_unit(text, in_blocks, monkeypatch):
    monkeypatch.setattr(reading, "BLOCKS_FROM_BYTES", 0 if in_blocks else 10**9)
    table, warnings = read(text)
    assert (table.times.kilometres.tolist(), warnings) == (KM, [])


def test_a_distance_without_a_unit_is_told_by_the_speed_and_named():
    table, warnings = read(with_column("distance", lambda km: round(1000 * km)))
    assert table.times.kilometres.tolist() == KM
    assert warnings == ['times.csv: "distance" names no unit of length, and is read as metres.']
    assert "the van would go at 30,000.0 km/h" in read(with_column("km", lambda km: round(1000 * km)))[1][0]


def test_a_leg_without_a_distance_is_named_and_takes_that_of_the_way_back():
    table, warnings = read(with_column("km", lambda km: "?" if km == 5 else km))
    assert table.times.kilometres[0, 2] == 6 and '"km" has no distance from depot to B.' in warnings[0]


@pytest.mark.parametrize(
    "answer",
    [
        {"code": "Ok", "durations": (120 * np.array(KM)).tolist(), "distances": (1000 * np.array(KM)).tolist()},
        {"sources_to_targets": [[{"time": 120 * km, "distance": km} for km in row] for row in KM]},
    ],
)
def test_a_routers_answer_brings_its_distances(answer):
    assert read(json.dumps(answer))[0].times.kilometres.tolist() == KM


@pytest.mark.parametrize(
    "text",
    [
        "from,to,km\n" + "".join(f"{a.lower()},{b.lower()},{km}\n" for a, b, km in reversed(LEGS)),
        "km,B,A,depot\nB,0,1.5,6\nA,2,0,3\ndepot,5,2.5,0\n",
        "Distances in metres\n;depot;A;B\ndepot;0;2500;5000\nA;3000;0;2000\nB;6000;1500;0\n",
        "0,2.5,5\n3,0,2\n6,1.5,0\n",
    ],
)
def test_a_second_table_gives_the_kilometres(text):
    table, _ = add_distances(read(TIMES)[0], text.encode(), "second.csv", known=KNOWN)
    assert table.times.kilometres.tolist() == KM


@pytest.mark.parametrize(
    ("text", "message"),
    [(TIMES, "need the columns from, to and km"), ("from,to,km\nX,Y,4\n", "no distance for any leg")],
)
def test_a_second_table_that_is_none_is_refused(text, message):
    with pytest.raises(FileError, match=f"second.csv.*{message}"):
        add_distances(read(TIMES)[0], text.encode(), "second.csv", known=KNOWN)


def test_kilometres_are_stored_and_a_table_of_version_1_opens_without():
    table = read(with_column("km"))[0]
    assert table_from_bytes(table_to_bytes(table)).times.kilometres.tolist() == KM
    arrays, old = dict(np.load(BytesIO(table_to_bytes(table)))), BytesIO()
    del arrays["kilometres"]
    np.savez(old, **arrays | {"version": 1})
    opened = table_from_bytes(old.getvalue())
    assert (opened.times.kilometres, opened.times.minutes(0, 1, 480)) == (None, 5)
    assert TableSource(opened).fingerprint != TableSource(table).fingerprint


def test_two_orders_at_a_site_are_no_distance_apart_and_an_estimated_leg_has_the_tables_speed():
    source = TableSource(read(with_column("km"))[0], fill=True, sites=KNOWN)
    times = source.travel([*KNOWN, Place("again", site_id="A"), Place("new", lat=50.75, lon=6.05)]).times
    assert times.kilometres[3, :3].tolist() == KM[1]
    assert times.kilometres[0, 4] == pytest.approx(times.minutes(0, 4, 480) / 2)
