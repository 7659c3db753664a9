"""The ways in which OpenStreetMap gives a house, and small files that stand for a great deal."""

import subprocess
import sys
import tracemalloc

import pytest

from routing.addresses.book import build_address_book
from routing.addresses.osm import limits
from routing.engine.errors import TooLargeError
from tests.addresses.towns import book_of, house, is_at, write_town
from tests.traffic.streets import road

HIGH_STREET = road((0, 0), (1, 0), name="High Street")
SQUARE = ((0.1, 0.01), (0.14, 0.01), (0.14, 0.05), (0.1, 0.05), (0.1, 0.01))


@pytest.mark.parametrize(
    ("number", "rule", "inside", "outside"),
    [
        ("10-14", "even", ["10", "12", "14", "10-14"], ["11", "16"]),
        ("10-14", "all", ["10", "11", "13", "14"], ["15"]),
        ("11-95", "odd", ["11", "51", "95", "11-95"], ["50"]),
        ("7a-7d", "alphabetic", ["7a", "7c", "7d"], ["7e"]),
        ("10", "even", ["10"], ["12"]),
    ],
)
@pytest.mark.parametrize("shape", ["way", "node", "multipolygon"])
def test_a_building_with_a_range_and_a_rule_has_each_of_its_numbers(tmp_path, shape, number, rule, inside, outside):
    tags = house("High Street", number, **{"addr:interpolation": rule})
    book = book_of(
        tmp_path,
        [HIGH_STREET, (SQUARE, tags if shape == "way" else {})],
        {(0.12, 0.03): tags if shape == "node" else {}},
        relations=[({"type": "multipolygon", **tags}, [("outer", 2)])] if shape == "multipolygon" else [],
    )
    matches = {text: book.find(f"{text} High Street") for text in inside + outside}
    assert [text for text, match in matches.items() if match.grade == "exact"] == inside
    assert all(is_at(matches[text], 0.12, 0.03, metres=2) for text in inside)


@pytest.fixture(scope="module")
def czech_book(tmp_path_factory):
    numbers = {0.1: "36/12", 0.3: "1204/30", 0.5: "791/36", 0.7: "55/40a", 0.8: "ev.21/44"}
    nodes = {(x, 0.01): house("Dlouhá", number, "Praha", "110 00") for x, number in numbers.items()}
    nodes[0.9, 0.01] = house("Dlouhá", None, **{"addr:conscriptionnumber": "800", "addr:streetnumber": "48"})
    return book_of(tmp_path_factory.mktemp("czech"), [road((0, 0), (1, 0), name="Dlouhá")], nodes)


@pytest.mark.parametrize(
    ("number", "grade", "x"),
    [
        *[(text, "exact", 0.5) for text in ("36", "791/36", "791 / 36", "36/791")],
        *[(text, "exact", 0.1) for text in ("12", "36/12")],
        ("1204/30", "exact", 0.3),
        ("40a", "exact", 0.7),
        ("55/40A", "exact", 0.7),
        ("44", "exact", 0.8),
        ("800/48", "exact", 0.9),
        ("791", "approximate", 0.5),
        ("999/36", "approximate", 0.5),
        ("38", "approximate", 0.6),
    ],
)
def test_a_czech_house_goes_by_its_number_in_the_street(czech_book, number, grade, x):
    for text in (f"Dlouhá {number}", f"Dlouha {number}, 110 00 Praha", f"{number} Dlouhá"):
        match = czech_book.find(text)
        assert match.grade == grade and is_at(match, x, 0.01, metres=30), (text, match)


def test_stairs_and_rear_houses_are_no_czech_numbers(tmp_path):
    numbers = {0.1: "1", 0.3: "112/1", 0.31: "112/2", 0.5: "136/1", 0.51: "136/2"}
    book = book_of(tmp_path, [HIGH_STREET], {(x, 0.01): house("High Street", n) for x, n in numbers.items()})
    assert is_at(book.find("High Street 1"), 0.1, 0.01) and is_at(book.find("High Street 136/2"), 0.5, 0.01)
    assert book.find("High Street 2").grade == "approximate"


def test_a_multipolygon_takes_its_street_from_a_relation(tmp_path):
    relations = [
        ({"type": "multipolygon", **house(None, "1")}, [("outer", 3)]),
        ({"type": "associatedStreet", "name": "Back Lane"}, [("street", 2), ("house", 777)]),
    ]
    ways = [HIGH_STREET, road((0, 0.2), (1, 0.2), name="Back Lane"), (SQUARE, {})]
    path = write_town(tmp_path / "town.osm", ways, {}, relations=relations)
    path.write_text(path.read_text().replace('type="way" ref="777"', 'type="relation" ref="1"'))
    match = build_address_book(path).find("1 Back Lane")
    assert match.grade == "exact" and is_at(match, 0.12, 0.03)


def test_two_multipolygons_that_share_a_wall_are_two_houses(tmp_path):
    wall = ((0.2, 0.01), (0.2, 0.05)), {}
    rest = [(((0.2, 0.05), (x, 0.05), (x, 0.01), (0.2, 0.01)), {}) for x in (0.14, 0.26)]
    relations = [
        ({"type": "multipolygon", **house("High Street", number)}, [("outer", 2), ("outer", way)])
        for number, way in (("1", 3), ("3", 4))
    ]
    book = book_of(tmp_path, [HIGH_STREET, wall, *rest], {}, relations=relations)
    for number, x in ((1, 0.17), (3, 0.23)):
        match = book.find(f"{number} High Street")
        assert match.grade == "exact" and is_at(match, x, 0.03, metres=2)


@pytest.mark.parametrize("way_id", [9 * 10**15, -5])
def test_a_way_with_any_id_is_read_in_little_memory(tmp_path, way_id):
    relations = [({"type": "multipolygon", **house("High Street", "1")}, [("outer", way_id)])]
    path = write_town(tmp_path / "town.osm", [HIGH_STREET, (SQUARE, {})], {}, relations=relations)
    path.write_text(path.read_text().replace('<way id="2"', f'<way id="{way_id}"'))
    # In a process of its own, since the peak of this one is that of all earlier tests.
    program = (
        "import re, sys, pathlib; from routing.addresses.book import build_address_book;"
        "print(build_address_book(pathlib.Path(sys.argv[1])).find('1 High Street').grade);"
        r"print(re.search(r'VmHWM:\s*(\d+)', pathlib.Path('/proc/self/status').read_text())[1])"
    )
    grade, kilobytes = subprocess.check_output([sys.executable, "-c", program, path], text=True).split()
    assert grade == "exact" and int(kilobytes) < 500_000


def test_lines_that_stand_for_too_many_houses_are_refused_before_any_is_made(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_HOUSES", 200_000)
    ends = {(0, 0.01): house("High Street", "1"), (1, 0.01): house("High Street", "501")}
    path = write_town(tmp_path / "town.osm", [(tuple(ends), {"addr:interpolation": "all"})] * 500, ends)
    tracemalloc.start()
    try:
        with pytest.raises(TooLargeError, match="more than 200,000 addresses"):
            build_address_book(path)
        assert tracemalloc.get_traced_memory()[1] < 2_000_000
    finally:
        tracemalloc.stop()


def test_ranges_on_buildings_count_towards_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_HOUSES", 1000)
    building = SQUARE, house("High Street", "1-400", **{"addr:interpolation": "all"})
    assert book_of(tmp_path, [building] * 2, {}).find("77 High Street").grade == "exact"
    with pytest.raises(TooLargeError, match="more than 1,000 addresses"):
        book_of(tmp_path, [building] * 3, {})


def test_long_streets_with_many_names_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_MARKS", 10_000)
    names = ";".join(f"Road {k}" for k in range(25))
    with pytest.raises(TooLargeError, match="more than 10,000 points"):
        book_of(tmp_path, [road((0, 0), (30, 0), name="High Street", alt_name=names)], {})
