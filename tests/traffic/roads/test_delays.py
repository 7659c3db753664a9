import subprocess
import sys
from io import BytesIO

import numpy as np
import pytest

from routing.engine.errors import InputError
from routing.storage.npz import packed
from routing.traffic.roads import Network, RoadSource, RoadSpeeds, build_network
from tests.traffic.streets import AT_THE_LIMIT, places, road, write_extract

SIGNAL = {"highway": "traffic_signals"}
# The delays count in full by day, and by half before 06:00.
DELAYS = {"signal_seconds": 30, "give_way_seconds": 12, "percent": [50] * 6 + [100] * 18}
WITH_DELAYS = RoadSpeeds.from_json(AT_THE_LIMIT.to_json() | {"delays": DELAYS})


def signals_at(*points):
    return {"node_tags": dict.fromkeys(points, SIGNAL), "speeds": WITH_DELAYS}


@pytest.mark.parametrize(("second", "minutes"), [(0.53, 1.5), (0.55, 2)])
@pytest.mark.parametrize("junction", [False, True])
def test_signals_within_40_metres_count_once(there_and_back, second, minutes, junction):
    roads = [road((0, 0), (0.5, 0), (0.505, 0), (0.515, 0), (second, 0), (1, 0))]
    roads += [road((x, 0), (x, 1)) for x in (0.505, 0.515) if junction]
    assert there_and_back(roads, **signals_at((0.5, 0), (second, 0))) == (minutes, minutes)


def test_a_signal_on_a_bridge_does_not_delay_the_road_below(there_and_back):
    roads = [road((0, 0), (1, 0)), road((0.5, -1), (0.5, 0), (0.5, 1), bridge="yes")]
    assert there_and_back(roads, **signals_at((0.5, 0))) == (1, 1)


def test_only_the_signals_between_two_stops_count(there_and_back):
    roads = [road((0, 0), (0.1, 0), (0.5, 0), (1, 0))]
    assert there_and_back(roads, (0.2, 0), (0.8, 0), **signals_at((0.1, 0), (0.5, 0))) == (1.1, 1.1)


def test_only_the_lesser_road_gives_way(there_and_back):
    roads = [road((0, 0), (0.5, 0), (1, 0)), road((0.5, -0.5), (0.5, 0), (0.5, 0.5), highway="primary")]
    assert there_and_back(roads, speeds=WITH_DELAYS) == (1.2, 1.2)
    assert there_and_back(roads, (0.5, -0.5), (0.5, 0.5), speeds=WITH_DELAYS) == (1, 1)


def test_the_quickest_path_avoids_a_signal_only_in_the_hours_when_that_pays(source_of):
    roads = [road((0, 0), (0.5, 0), (1, 0)), road((0, 0), (0, 0.2), (1, 0.2), (1, 0))]
    source, stops = source_of(roads, **signals_at((0.5, 0))), places((0, 0), (1, 0))
    assert [source.travel(stops).times.minutes(0, 1, at) for at in (180, 720)] == pytest.approx([1.25, 1.4], abs=0.01)
    assert [source.paths(stops, [at])[0].metres for at in (180, 720)] == pytest.approx([1000, 1400], abs=1)


@pytest.fixture
def network(tmp_path):
    return build_network(write_extract(tmp_path / "upload", [road((0, 0), (0.5, 0), (1, 0))], {(0.5, 0): SIGNAL}))


def test_signals_are_stored_and_are_part_of_the_fingerprint(network):
    stored = Network.from_bytes(network.to_bytes())
    assert stored.summary()["signals"] == 1
    assert RoadSource(stored).fingerprint == RoadSource(network).fingerprint
    stored.signals = stored.signals[:0]
    assert RoadSource(stored).fingerprint != RoadSource(network).fingerprint


def test_a_network_of_version_2_keeps_its_times_and_says_how_to_get_delays(network):
    arrays = {name: array for name, array in np.load(BytesIO(network.to_bytes())).items() if name != "signals"}
    earlier = Network.from_bytes(packed(**arrays | {"version": 2}))
    assert RoadSource(earlier).travel(places((0, 0), (1, 0))).times.minutes(0, 1, 120) == pytest.approx(1 / 0.7, 1e-4)
    with pytest.raises(InputError, match="Upload the extract again"):
        RoadSource(earlier, WITH_DELAYS)


def test_settings_that_were_made_without_delays_get_none():
    assert RoadSpeeds.from_json({"version": 1}) == RoadSpeeds.preset("weekday", with_delays=False)
    assert RoadSpeeds.from_json({"classes": {"primary": {"percent": [50] * 24}}}).delays is None
    assert RoadSpeeds(AT_THE_LIMIT.classes).delays is None
    assert RoadSpeeds.from_json({"classes": {"primary": {"kmh": 40}}}).delays == RoadSpeeds().delays is not None
    with pytest.raises(InputError, match="lost at a signal must be a number from 0 to 180"):
        RoadSpeeds.from_json({"delays": {"signal_seconds": -1}})


def test_huge_ids_take_no_more_memory(tmp_path):
    ids = [9 * 10**15, *range(2**25, 2**34, 2**25)]
    nodes = "".join(f'<node id="{ids[0] + k}" lat="0.0{k // 2}" lon="0.0{k % 2}"/>' for k in range(3))
    ring = "".join(f'<nd ref="{ids[0] + k}"/>' for k in (0, 1, 2, 0))
    members = "".join(f'<member type="way" ref="{way}" role="outer"/>' for way in ids)
    (extract := tmp_path / "huge.osm").write_text(
        f'<osm version="0.6">{nodes}<way id="{ids[0]}">{ring}</way>'
        f'<way id="{ids[0] + 1}">{ring}<tag k="highway" v="residential"/></way>'
        f'<relation id="1">{members}<tag k="type" v="multipolygon"/><tag k="natural" v="water"/></relation></osm>'
    )
    script = (
        "import sys; from routing.traffic.roads import build_network; network = build_network(sys.argv[1]);"
        "print(network.segments['way'][0], len(network.scenery.rings),"
        "open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    way, lakes, peak_kb = map(int, subprocess.check_output([sys.executable, "-c", script, extract]).split())
    assert (way, lakes) == (ids[0] + 1, 1)
    assert peak_kb < 600_000
