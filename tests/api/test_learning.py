import pytest

from routing.engine.model.driven_leg import DrivenVisit
from routing.engine.model.place import Place
from routing.jobs import run_pending
from routing.services.profiles.driven import record_driven
from tests.driven import HEADINGS, drives, legs_csv
from tests.factories import make_city


@pytest.fixture
def profile(db):
    return make_city().profiles.get()


def test_legs_are_added_checked_and_learned_from(api, profile):
    at = f"/profiles/{profile.pk}"
    assert api.upload(f"{at}/driven", HEADINGS + "x,0,1,1,08:00,5", 400)["findings"][0]["row"] == 2
    assert api.upload(f"{at}/driven", legs_csv(drives(40))) == {"leg_count": 40, "warnings": []}
    assert api.get(f"{at}/check")["overall"]["bias_percent"] == pytest.approx(-33, abs=4)
    api.get(f"{at}/lesson", 404)
    lesson = api.post(f"{at}/lesson", 202)
    assert api.post(f"{at}/lesson", 202) == lesson
    api.post(f"{at}/correction", 400, lesson=lesson["id"])
    run_pending()
    assert api.get(f"{at}/lesson")["offered"]
    assert "corrected by" in api.post(f"{at}/correction", lesson=lesson["id"])["label"]
    assert api.get(f"{at}/check")["overall"]["bias_percent"] == pytest.approx(0, abs=4)
    api.send("delete", f"{at}/correction", 204)
    api.send("delete", f"{at}/driven/{api.get(f'{at}/driven')[0]['id']}", 204)
    assert api.get(f"{at}/check") == {"overall": None, "by_hour": {}, "untimed": ""}


def test_usual_service_times_are_offered_and_accepted(api, profile):
    record_driven(profile, "day", [], [DrivenVisit(Place("L001"), 21)] * 4)
    at = f"/cities/{profile.city_id}/service-times"
    assert [(offer["site"], offer["minutes"]) for offer in api.get(at)] == [("L001", 21)]
    assert len(api.post(at, 200, sites=["L001"])) == 1
    assert api.get(at) == []


def test_an_edit_from_an_old_version_is_a_conflict(api, profile):
    at = f"/profiles/{profile.pk}"
    seen = api.get(at)["version"]
    api.patch(f"{at}?version={seen}", name="First")
    api.patch(f"{at}?version={seen}", 409, name="Second")
    assert api.get(at)["name"] == "First"


def test_areas_are_addressed_by_id(api, profile):
    at = f"/profiles/{profile.pk}/areas"
    first, second = (api.post(at, name=name, lat=51.5, lon=-0.1, radius_km=1, kmh=[20] * 24) for name in "AB")
    assert "latitude" in api.post(at, 400, name="Nowhere")["detail"]
    api.send("delete", f"{at}/{first['id']}", 204)
    api.patch(f"{at}/{first['id']}", 404, radius_km=2)
    changed = api.patch(f"{at}/{second['id']}?version={second['version']}", radius_km=2)
    api.patch(f"{at}/{second['id']}?version={second['version']}", 409, radius_km=3)
    assert api.get(at) == [changed]
    assert (changed["id"], changed["name"], changed["radius_km"]) == (second["id"], "B", 2)


def test_known_trips_are_compared_and_scale_the_profile(api, profile):
    at, trips = f"/profiles/{profile.pk}", [{"origin": "depot", "target": "L001", "departure": "08:00", "minutes": 15}]
    compared = api.post(f"{at}/known-trips/compare", 200, trips=trips)
    assert compared["trips"][0]["before"] * compared["factor"] == pytest.approx(15)
    api.get(f"{at}/known-trips", 404)
    assert api.get(at)["unchecked"]
    api.post(f"{at}/known-trips", 400, trips=[])
    api.post(f"{at}/known-trips?version=old", 409, trips=trips)
    assert api.post(f"{at}/known-trips", trips=trips) == api.get(f"{at}/known-trips") == compared
    assert not api.get(at)["unchecked"]
