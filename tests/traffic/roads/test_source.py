from heapq import heappop, heappush
from itertools import product

import numpy as np
import pytest
from scipy.sparse.csgraph import dijkstra

from routing.engine.errors import Cancelled, InputError
from routing.engine.model.geometry import metres_between
from routing.engine.model.place import Place
from routing.traffic import daily
from routing.traffic.roads import RoadSource, RoadSpeeds, build_network, router
from routing.traffic.roads.kernel import find_paths
from routing.traffic.warm import warm_up
from tests.shared import shared
from tests.traffic.streets import KM, block, places, road

CORNERS = list(product(range(7), repeat=2))


def grid(random):
    """Streets of 500 m, some one-way inside the border, as (from, to, km/h, one-way) and as roads."""
    streets = []
    for (x, y), (east, north) in product(CORNERS, ((1, 0), (0, 1))):
        if (x + east, y + north) in CORNERS:
            line = y if east else x
            ends = [CORNERS.index((x, y)), CORNERS.index((x + east, y + north))][:: 1 if line % 2 else -1]
            streets.append((*ends, int(random.integers(10, 90)), 0 < line < 6 and random.random() < 0.5))
    return streets, [
        road(corner(a), corner(b), maxspeed=str(kmh), oneway="yes" if oneway else "no") for a, b, kmh, oneway in streets
    ]


def corner(k):
    return CORNERS[k][0] / 2, CORNERS[k][1] / 2


@pytest.mark.parametrize("seed", range(3))
def test_on_constant_speeds_times_equal_scipys_dijkstra(source_of, seed):
    streets, roads = grid(np.random.default_rng(seed))
    graph = np.zeros((49, 49))
    for a, b, kmh, oneway in streets:
        graph[a, b], graph[b, a] = 30 / kmh, 0 if oneway else 30 / kmh
    times = source_of(roads).travel(places(*map(corner, range(49)))).times
    assert times.sample([500])[..., 0] == pytest.approx(dijkstra(graph), rel=1e-4)


@pytest.mark.parametrize("labels", [25_000_000, 500])
def test_on_wild_speeds_times_equal_a_plain_time_dependent_dijkstra(source_of, monkeypatch, labels):
    monkeypatch.setattr(router, "_MAX_LABELS", labels)
    random = np.random.default_rng(0)
    streets, roads = grid(random)
    kmh = random.uniform(2, 90, (len(streets), 24))

    def arrivals(origin, departure):
        queue, reached = [(departure, origin)], {}
        while queue:
            time, node = heappop(queue)
            if node not in reached:
                reached[node] = time
                for (a, b, _, oneway), speeds in zip(streets, kmh, strict=True):
                    if a == node or (b == node and not oneway):
                        minutes = np.interp(time, 30 + 60 * np.arange(24), 30 / speeds, period=1440)
                        heappush(queue, (time + minutes, a + b - node))
        return reached

    chosen, measured = [0, 17, 30, 48], {way: dict(enumerate(speeds)) for way, speeds in enumerate(kmh, 1)}
    times = source_of(roads, measured=measured).travel(places(*map(corner, chosen))).times
    for (k, origin), departure in product(enumerate(chosen), (0, 510, 1020, 1410, 1440 + 450)):
        expected = arrivals(origin, departure)
        for j, target in enumerate(chosen):
            assert times.minutes(k, j, departure) == pytest.approx(expected[target] - departure, rel=1e-4)


def test_the_route_leaves_the_main_road_at_rush_hour(source_of):
    rush = [100] * 8 + [10] + [100] * 15
    speeds = RoadSpeeds.from_json({"classes": {"primary": {"percent": rush}, "residential": {"percent": [100] * 24}}})
    source, stops = source_of(block(highway="primary"), speeds), places((0, 0), (1, 0))
    times = source.travel(stops).times
    for departure, kilometres in ((180, 1), (510, 3), (720, 1), (1440 + 510, 3)):
        assert source.paths(stops, [departure])[0].metres == pytest.approx(1000 * kilometres, abs=1)
        assert times.minutes(0, 1, departure) == pytest.approx(kilometres, abs=0.01)


def test_measured_speeds_replace_the_presets_in_their_hours_and_unknown_ways_are_named(source_of):
    source = source_of(block(), measured={1: {8: 30}, 77: {8: 5}})
    travel = source.travel(places((0, 0), (0.5, 0)))
    assert [travel.times.minutes(0, 1, time) for time in (450, 510)] == pytest.approx([0.5, 1], abs=0.01)
    assert travel.warnings == source.warnings
    assert travel.warnings[0].endswith(": 77.")
    assert "modelled" in source.label


def test_curves_are_fifo_even_when_a_standstill_ends_at_once(source_of):
    source = source_of([road((0, 0), (40, 0))], measured={1: {hour: 130 if hour % 3 else 0.1 for hour in range(24)}})
    stops = places((0, 0), (0.7, 0), (40, 0))
    assert source.travel(stops).times.repaired == []
    departures = np.arange(0.0, 1440, 2)
    (exact,) = source.router(stops).rows(np.array([0]), np.array([1, 2]), departures)
    assert np.diff(exact + departures).min() >= 0


def test_a_long_list_keeps_one_point_an_hour(source_of, monkeypatch):
    source, stops = source_of(block(), RoadSpeeds()), places((0, 0), (1, 1))
    fine = source.travel(stops).times
    monkeypatch.setattr(daily, "_HOURLY_PAST_VALUES", 0)
    coarse = source.travel(stops).times
    departures, minutes = coarse.points(0, 1)
    assert set(departures[1:-1] % 60) == {30}
    assert minutes == pytest.approx(fine.sample(departures)[0, 1])


def test_a_path_follows_the_streets_from_door_to_door(source_of):
    around, stay = source_of(block(oneway="yes")).paths(places((0.3, 0.02), (0.1, 0), (0.1, 0)), [480, 490])
    turns = [(round(lon / KM, 2), round(lat / KM, 2)) for lat, lon in around.points]
    known = [(0.3, 0), (1, 0), (1, 1), (0, 1), (0, 0), (0.1, 0)]
    assert [turn for turn in turns if turn in known] == known
    assert (turns[0], turns[-1], round(around.metres)) == (known[0], known[-1], 3800)
    assert (len(stay.points), stay.metres) == (2, 0)


def test_a_real_city_has_fifo_curves_rush_hours_and_unbroken_paths():
    network = build_network(shared("data/roads/city-of-london.osm.pbf"))
    points = np.random.default_rng(0).uniform((51.512, -0.112), (51.522, -0.095), (25, 2))
    stops, source = [Place(str(k), lat=lat, lon=lon) for k, (lat, lon) in enumerate(points)], RoadSource(network)
    times = source.travel(stops).times
    assert times.repaired == []
    assert times.sample([1050]).sum() > 1.3 * times.sample([180]).sum()
    paths = source.paths(stops, [500] * 24)
    for k, path in enumerate(paths):
        line = np.array(path.points)
        assert metres_between(line[:-1], line[1:]).sum() == pytest.approx(path.metres, abs=1)
        assert not k or paths[k - 1].points[-1] == path.points[0]


def test_the_fingerprint_changes_with_the_roads_and_the_speeds(source_of):
    same = [source_of(block()), source_of(block(), measured={99: {8: 5}})]
    others = [
        source_of(block(oneway="yes")),
        source_of(block(), RoadSpeeds()),
        source_of(block(), measured={1: {8: 5}}),
    ]
    assert len({source.fingerprint for source in same}) == 1
    assert len({source.fingerprint for source in same + others}) == 4


def test_it_stops_when_cancelled(source_of):
    def cancel(done, message):
        if done:
            raise Cancelled

    with pytest.raises(Cancelled):
        source_of(block()).travel(places((0, 0), (1, 0), (1, 1)), cancel)


def test_warming_up_compiles_the_one_signature_that_runs_use(source_of):
    warm_up()
    source, stops = source_of(block()), places((0, 0), (1, 0))
    source.travel(stops)
    source.paths(stops, [480])
    assert len(find_paths.signatures) == 1


def test_presets_survive_json_and_bad_ones_are_named():
    saturday = RoadSpeeds.preset("saturday")
    assert RoadSpeeds.from_json(saturday.to_json()) == RoadSpeeds.from_json({"preset": "saturday"}) == saturday
    assert RoadSpeeds.from_json({}) == RoadSpeeds() != saturday
    with pytest.raises(InputError, match="primary roads at 00:00"):
        RoadSpeeds.from_json({"classes": {"primary": {"percent": [0] * 24}}})
    with pytest.raises(InputError, match="canal"):
        RoadSpeeds.from_json({"classes": {"canal": {}}})
