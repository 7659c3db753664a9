import pytest

from routing.traffic.roads import Network, build_network
from routing.traffic.roads.background import street_names
from tests.traffic.streets import KM, block, road, write_extract

WORLD = (-1, -1, 1, 1)
SQUARE = ((2, 0), (5, 0), (5, 3), (2, 3), (2, 0))
ISLAND = ((3, 1), (4, 1), (4, 2), (3, 1))


@pytest.fixture
def shapes(tmp_path):
    """Of a stored network, with points in kilometres."""

    def read(ways, bounds=WORLD, limit=10, **extract):
        stored = build_network(write_extract(tmp_path / "a.osm", [*block(), *ways], **extract)).to_bytes()
        return {
            kind: [[{(round(lon / KM), round(lat / KM)) for lat, lon in ring} for ring in shape] for shape in found]
            for kind, found in Network.from_bytes(stored).scenery.shapes(bounds, limit, 5).items()
        }

    return read


def lake(*ways):
    return [({"type": "multipolygon", "natural": "water"}, [("", way) for way in ways])]


def test_parks_and_rivers_are_kept_but_not_a_river_underground(shapes):
    river, culvert = {"waterway": "river"}, {"waterway": "canal", "tunnel": "culvert"}
    found = shapes([(SQUARE, {"leisure": "park"}), (ISLAND[:2], river), (ISLAND[1:3], culvert)])
    assert found == {"park": [[set(SQUARE)]], "waterline": [[set(ISLAND[:2])]]}


def test_a_lake_is_joined_from_its_shores_and_keeps_its_island(shapes):
    ways = [(SQUARE[:2], {}), (SQUARE[2:4], {}), (SQUARE[2:0:-1], {}), (SQUARE[3:], {}), (ISLAND, {})]
    assert shapes(ways, relations=lake(3, 4, 5, 6, 7)) == {"water": [[set(SQUARE), set(ISLAND)]]}


def test_of_a_lake_cut_open_by_the_extracts_edge_only_the_shore_is_drawn(shapes):
    assert shapes([(SQUARE[:3], {})], relations=lake(3, 99)) == {"waterline": [[set(SQUARE[:3])]]}


def test_a_view_gets_the_largest_shapes_that_touch_it(shapes):
    ways = [(ISLAND, {"natural": "water"}), (SQUARE, {"leisure": "park"})]
    assert list(shapes(ways, limit=1)) == ["park"]
    assert shapes(ways, bounds=(0, 0, KM, KM)) == {}


def test_names_lie_upright_along_their_streets_with_main_roads_first(tmp_path):
    roads = [
        road((0.6, 0), (0, 0), name="Lane"),
        road((0, 0), (0.4, 0.4), highway="primary", ref="A1"),
        road((0, 0), (0, 1)),
    ]
    network = Network.from_bytes(build_network(write_extract(tmp_path / "a.osm", roads)).to_bytes())
    names = street_names(network, (-KM, -KM, 2 * KM, 2 * KM), 10)
    assert [(name, round(lon / KM, 1), round(lat / KM, 1), angle) for name, lat, lon, angle in names] == [
        ("A1", 0.2, 0.2, 45),
        ("Lane", 0.3, 0, 0),
    ]
    assert street_names(network, (1, 1, 2, 2), 10) == []
