import json

from routing.jobs import run_pending
from tests.factories import make_city, make_list, make_run, run_planners_jobs

TABLE = "from,to,08:00,09:00\ndepot,L001,10,20\nL001,depot,10,20\n"
STREET = """<osm version="0.6">
<node id="1" lat="51.500" lon="-0.10"/><node id="2" lat="51.505" lon="-0.10"/><node id="3" lat="51.505" lon="-0.09"/>
<way id="7"><nd ref="1"/><nd ref="2"/><nd ref="3"/><tag k="highway" v="residential"/></way></osm>"""


def test_a_table_profile_plans_the_list(api):
    city = make_city()
    api.upload(f"/cities/{city.pk}/profiles", TABLE, name="Measured")
    run = make_run(make_list(city, customers=1))
    assert run.tours[0]["stops"][1]["arrival"] == "08:10:00"


def test_a_bad_table_is_refused_by_row_and_column(api):
    city = make_city()
    refusal = api.upload(f"/cities/{city.pk}/profiles", TABLE.replace("10,20\nL", "10,slow\nL"), 400, name="Measured")
    assert [(finding["row"], finding["column"]) for finding in refusal["findings"]] == [(2, "09:00")]
    assert city.profiles.count() == 1


def test_customers_outside_the_table_are_named_and_can_be_estimated(api):
    city = make_city()
    profile = api.upload(f"/cities/{city.pk}/profiles", TABLE, name="Measured")
    path = f"/lists/{make_list(city, customers=2).pk}/runs"
    assert [place["id"] for place in api.post(path, 400)["unusable"]] == ["L002"]
    api.patch(f"/profiles/{profile['id']}", fill=True)
    run = api.post(path, method="file-order")
    run_planners_jobs()
    legs = [stop["leg"] for stop in api.get(f"/runs/{run['id']}")["tours"][0]["stops"][1:]]
    assert [leg["estimated"] for leg in legs] == [False, True, True]


def test_a_roads_profile_is_built_by_a_job_and_routes_along_the_street(api):
    city = api.post("/cities", name="Street", depot={"lat": 51.5, "lon": -0.1})
    profile = api.upload(f"/cities/{city['id']}/profiles", STREET, filename="street.osm", name="Roads", kind="roads")
    assert profile["traffic"] is None
    run_pending()
    assert api.get(f"/profiles/{profile['id']}")["traffic"]["modelled"]
    day = api.upload(f"/cities/{city['id']}/lists", "id,lat,lon\nA,51.505,-0.09\n")
    run = api.post(f"/lists/{day['id']}/runs", iterations=10)
    run_planners_jobs()
    assert [51.505, -0.1] in api.get(f"/runs/{run['id']}")["tours"][0]["stops"][1]["leg"]["points"]


def test_a_broken_extract_fails_its_job_under_the_name_it_was_uploaded_with(api):
    profile = api.upload(f"/cities/{make_city().pk}/profiles", "no map", filename="my.osm", name="Roads", kind="roads")
    run_pending()
    job = api.get(f"/jobs/{profile['job']['id']}")
    assert job["state"] == "failed"
    assert job["error"].startswith("my.osm: The file is not an OpenStreetMap extract")


def test_an_estimate_takes_settings_and_names_a_bad_one(api):
    path = f"/cities/{make_city().pk}/profiles"
    profile = api.upload(path, None, name="Slow", kind="estimate", settings=json.dumps({"detour": 2}), weekdays=[5])
    assert (profile["traffic"]["settings"]["detour"], profile["weekdays"]) == (2, [5])
    assert "detour" in api.patch(f"/profiles/{profile['id']}", 400, name="Other", settings={"detour": 0})["detail"]
    assert api.get(f"/profiles/{profile['id']}")["name"] == "Slow"


def test_a_file_that_the_kind_has_no_use_for_is_refused(api):
    assert "file" in api.upload(f"/cities/{make_city().pk}/profiles", TABLE, 400, name="x", kind="estimate")["detail"]


def test_a_profile_is_copied_and_the_copy_given_another_table(api):
    city = make_city()
    first = api.upload(f"/cities/{city.pk}/profiles", TABLE, name="Measured")
    assert "roads" in api.post(f"/profiles/{first['id']}/copy", 400, name="Slow", preset="sunday")["detail"]
    copy = api.post(f"/profiles/{first['id']}/copy", name="Slow")
    answer = api.upload(f"/profiles/{copy['id']}/file", TABLE.replace("09:00", "10:00"), 200)
    assert answer["profile"]["traffic"]["summary"]["horizon"] == [480, 600]
    assert api.get(f"/profiles/{first['id']}") == first
    assert "no file" in api.upload(f"/profiles/{city.profiles.first().pk}/file", TABLE, 400)["detail"]
