from datetime import date

import pytest

from routing.engine.model.place import Place
from routing.services.lists.details import foreseen_trouble, profile_for
from routing.services.profiles import times_store
from routing.services.profiles.times_store import TimesStore, without_keeping
from routing.services.profiles.versions import create_estimate_profile, profile_on
from tests.factories import make_city, make_list, make_ring_list

pytestmark = pytest.mark.django_db
FRIDAY, SATURDAY = date(2026, 1, 2), date(2026, 1, 3)


def test_the_date_picks_the_profile_unless_the_planner_chose():
    city = make_city()
    usual = city.profiles.get()
    saturday = create_estimate_profile(city, "Saturday", weekdays=[5])
    assert profile_for(make_list(city, day=FRIDAY)) == usual
    assert profile_for(make_list(city, day=SATURDAY)) == saturday
    assert profile_for(make_list(city, day=SATURDAY, profile=usual)) == usual


def test_measurements_go_before_a_newer_estimate():
    city = make_ring_list().city
    create_estimate_profile(city, "Newer")
    assert profile_on(city, FRIDAY).name == "Measured"


def test_trouble_is_foreseen_before_a_list_is_saved():
    day = make_ring_list()
    places = [Place("c1", window_end=500), Place("c2", window_end=500), Place("stranger")]
    trouble = foreseen_trouble(day.city, places, profile_for(day), 480)
    assert set(trouble) == {"c2", "stranger"}
    assert "08:30" in trouble["c2"]


def test_the_store_drops_the_oldest_times_when_full(monkeypatch):
    monkeypatch.setattr(times_store, "MAX_BYTES", 10)
    store = TimesStore(make_city().profiles.get().pk)
    for key in "abc":
        store.put(key, key.encode() * 4)
    with without_keeping():
        store.put("d", b"d")
    assert [store.get(key) for key in "abcd"] == [None, b"bbbb", b"cccc", None]
