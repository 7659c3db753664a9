import gzip
from pathlib import Path

import pytest

from routing.engine.errors import InputError, TooLargeError
from routing.storage import osm
from routing.traffic.roads import Network, RoadSource, build_network, limits
from tests.shared import shared
from tests.traffic.streets import KM, block, places, road, write_extract


def test_a_chain_of_nodes_is_one_segment_up_to_a_junction(tmp_path):
    roads = [road(*((k / 10, 0) for k in range(7))), road((0.2, 0), (0.2, 0.4), oneway="yes", maxspeed=None)]
    summary = build_network(write_extract(tmp_path / "a.osm", roads)).summary()
    expected = {"segments": 3, "junctions": 4, "km": 1, "one_way_km": 0.4, "connected_km": 0.6}
    assert {key: summary[key] for key in expected} == expected
    assert summary["speed_limit_share"] == 0.6


def test_a_way_is_cut_where_the_extract_lacks_its_node(source_of, there_and_back):
    roads = [road((0, 0), (0.2, 0), (0.5, 0), (0.8, 0), (1, 0)), block()[1]]
    assert there_and_back(roads, (0.2, 0), (0.8, 0), missing=[(0.5, 0)]) == (3.4, 3.4)
    assert source_of(roads, missing=[(0.5, 0)]).network.summary()["clipped_ways"] == 1


@pytest.mark.parametrize("layout", [{"nodes_last": True}, {"first_id": -2}, {"first_id": 13_000_000_000}])
def test_it_reads_what_overpass_and_editors_write(there_and_back, layout):
    assert there_and_back(block(oneway="yes"), **layout) == (1, 3)


def test_the_content_decides_the_format(tmp_path):
    plain = write_extract(tmp_path / "roads.osm.pbf", block())
    (tmp_path / "packed.osm").write_bytes(gzip.compress(plain.read_bytes()))
    assert build_network(plain).summary()["km"] == build_network(tmp_path / "packed.osm").summary()["km"] == 4


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"id,lat,lon\n", "not an OpenStreetMap extract"),
        (b"from;to;minutes\n", "looks like a spreadsheet"),
        (b"PK\x03\x04 [Content_Types].xml", "looks like a spreadsheet"),
        (b"PK\x03\x04 roads.shp", "zip archive"),
        (b'{"type": "FeatureCollection", ', "is not an OpenStreetMap extract"),
        (b'<osm version="0.6"><node id="1"', "damaged"),
        (b'<osm version="0.6"><node id="1" lat="north" lon="0"/></osm>', "damaged"),
        (b'<osm version="0.6"><node id="x" lat="0" lon="0"/></osm>', "damaged"),
        (b"\x1f\x8b not really", "damaged"),
        (b'<osm version="0.6"/>', "no roads"),
    ],
)
def test_a_broken_extract_gets_a_clear_error(tmp_path, content, message):
    (tmp_path / "a.osm").write_bytes(content)
    with pytest.raises(InputError, match=message):
        build_network(tmp_path / "a.osm")


def test_a_download_that_broke_off_gets_a_clear_error(tmp_path):
    (tmp_path / "half").write_bytes(shared("data/roads/city-of-london.osm.pbf").read_bytes()[:-5000])
    with pytest.raises(InputError, match="damaged or incomplete"):
        build_network(tmp_path / "half")


def test_ways_without_nodes_or_without_a_way_back_get_clear_errors(source_of):
    with pytest.raises(InputError, match="without their nodes"):
        source_of(block()[:1], missing=[(0, 0), (1, 0)])
    with pytest.raises(InputError, match="no connected streets"):
        source_of(block(oneway="yes")[:1])


@pytest.mark.parametrize(("module", "limit"), [(osm, "MAX_EXTRACT_BYTES"), (limits, "MAX_ROAD_POINTS")])
def test_an_oversized_extract_is_refused(source_of, monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 5)
    with pytest.raises(TooLargeError, match="Cut it down"):
        source_of(block())


def test_a_network_survives_storage_and_damage_is_noticed(source_of):
    network = source_of(block(maxspeed=None)).network
    data = network.to_bytes()
    assert Network.from_bytes(data).fingerprint == network.fingerprint
    for damaged in (b"", b"roads", data[:-40]):
        with pytest.raises(InputError, match="damaged"):
            Network.from_bytes(damaged)


def test_a_network_stored_in_version_1_gives_the_times_it_gave():
    """Its extract had a banned turn and a hedge, which version 1 did not keep."""
    network = Network.from_bytes(Path(__file__).with_name("version-1.npz").read_bytes())
    source = RoadSource(network)
    minutes = source.travel(places((-0.5, 0), (0, 0.5), (1, 0.5), (-1, 0.5))).times.sample([510])[..., 0]
    assert minutes[::2].round(4).tolist() == [[0, 1.8853, 3.7657, 1.8849], [5.6397, 3.765, 0, 5.6397]]
    assert source.fingerprint == "69d28ee5ea94f5beb11542677e5e6f5a"
    assert "turn_restrictions" not in network.summary()


def test_the_background_has_the_greater_roads_first_and_only_those_in_view(source_of):
    network = source_of(block(highway="primary")).network
    ((name, line),) = network.lines(None, 1)
    assert (name, line[0], line[-1]) == ("primary", (0, 0), (0, round(KM, 7)))
    assert [name for name, _ in network.lines((KM / 2, 0, 1, 1), 10)] == ["residential"]
