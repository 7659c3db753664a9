import numpy as np
import pytest

from routing.engine.errors import InputError
from routing.engine.model.place import Place
from routing.traffic import daily
from routing.traffic.estimate import Area, EstimateSettings, EstimateSource
from routing.traffic.source import UnusableError
from tests.traffic.streets import KM

SLOW_AT_EIGHT = (60,) * 8 + (20,) + (60,) * 15


def north(*kilometres, **fields):
    return [Place(f"c{k}" if k else "depot", lat=km * KM, lon=0.0, **fields) for k, km in enumerate(kilometres)]


def times(places, **settings):
    return EstimateSource(EstimateSettings(**settings)).travel(places).times


def test_a_leg_is_the_straight_line_with_its_detour_at_the_speed_of_the_hour():
    day = times(north(0, 4), detour=1.5, kmh=SLOW_AT_EIGHT)
    assert [day.minutes(0, 1, hour * 60) for hour in (0, 7.5, 8, 8.5, 12)] == pytest.approx([6, 6, 12, 18, 6])


def test_a_long_leg_speeds_up_when_the_rush_ends():
    assert times(north(0, 40), detour=1, kmh=SLOW_AT_EIGHT).minutes(0, 1, 510) == pytest.approx(30 + 30)


def test_the_day_repeats_past_midnight():
    day = times(north(0, 5, 70), kmh=tuple(range(10, 34)))
    departures = np.arange(0, 1441, 10.0)
    assert day.sample(departures + 1440) == pytest.approx(day.sample(departures))


def test_a_tour_of_several_days_has_traffic_on_its_last():
    day = times(north(0, 1, 2, 3, service_minutes=1200), kmh=SLOW_AT_EIGHT)
    assert day.minutes(0, 1, 4 * 1440 + 510) == pytest.approx(3 * day.minutes(0, 1, 0))


def test_it_warns_when_the_tour_may_outlast_the_curves(monkeypatch):
    monkeypatch.setattr(daily, "_MAX_VALUES", 16 * 55)
    travel = EstimateSource().travel(north(0, 1, 2, 3, service_minutes=1200))
    assert travel.times.horizon == (0, 3 * 1440)
    assert "covers 3 days" in travel.warnings[0]


def test_an_area_slows_the_part_of_a_leg_inside_it_and_the_smallest_counts():
    areas = (Area("centre", 0, 0, 2, (15,) * 24), Area("town", 0, 0, 4, (30,) * 24))
    assert times(north(0, 8), detour=1, kmh=(60,) * 24, areas=areas).minutes(1, 0, 600) == pytest.approx(8 + 4 + 4)


def test_extreme_speeds_need_no_repair():
    areas = (Area("", 0, 0, 30, (150, 1) * 12),)
    assert times(north(0, 0, 0.01, 3, 90, 5000), kmh=(1, 150) * 12, areas=areas).repaired == []


def test_every_leg_is_marked_as_an_estimate():
    source = EstimateSource()
    assert source.travel(north(0, 1)).estimated.tolist() == [[False, True], [True, False]]
    assert "estimate" in source.label
    assert source.paths(north(0, 2), [480])[0].metres == pytest.approx(2700)


def test_a_place_without_coordinates_is_named():
    with pytest.raises(UnusableError, match=r"c9 \(Bakery\) has no coordinates"):
        EstimateSource().travel([*north(0, 1), Place("c9", name="Bakery")])


def test_settings_survive_json_and_only_times_change_the_fingerprint():
    def settings(name, radius):
        return EstimateSettings(areas=(Area(name, 1, 2, radius, SLOW_AT_EIGHT),))

    assert EstimateSettings.from_json(settings("a", 3).to_json()) == settings("a", 3)
    first, renamed, wider = (EstimateSource(settings(*area)).fingerprint for area in (("a", 3), ("b", 3), ("a", 4)))
    assert first == renamed != wider


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ([], "JSON object"),
        ({"version": 2}, "version 2"),
        ({"speed": 3}, "speed"),
        ({"detour": float("nan")}, "detour factor"),
        ({"kmh": [30] * 23}, "24 numbers"),
        ({"kmh": [30] * 23 + [0]}, "at 23:00"),
        ({"areas": [{"lat": 1}]}, "longitude of area 1"),
    ],
)
def test_bad_settings_are_named(data, message):
    with pytest.raises(InputError, match=message):
        EstimateSettings.from_json(data)
