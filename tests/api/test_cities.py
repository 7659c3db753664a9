import pytest

from routing.models import City, Job, Run
from tests.factories import make_city, make_run


def test_a_new_city_has_its_depot_and_an_estimate(api):
    city = api.post("/cities", name="Leeds", start="7h30", depot={"lat": 53.8, "lon": -1.55})
    assert city["start"] == "07:30:00"
    assert [site["id"] for site in api.get(f"/cities/{city['id']}/sites")["items"]] == ["depot"]
    (profile,) = api.get(f"/cities/{city['id']}/profiles")
    assert profile["traffic"]["kind"] == "estimate"


def test_uploading_sites_adds_and_replaces_but_keeps_the_rest(api):
    city = make_city(sites=2)
    api.upload(f"/cities/{city.pk}/sites", "id,name,lat,lon\nL001,Renamed,51.5,-0.1\nNEW,Added,51.51,-0.1\n", 200)
    sites = {site["id"]: site["name"] for site in api.get(f"/cities/{city.pk}/sites")["items"]}
    assert list(sites) == ["depot", "L001", "L002", "NEW"]
    assert sites["L001"] == "Renamed"


@pytest.mark.parametrize(
    "fields", [{"name": " "}, {"name": "x" * 201}, {"name": "a\0"}, {"name": "a", "start": "soon"}]
)
def test_it_refuses_a_bad_city_with_a_reason(api, fields):
    assert api.post("/cities", 400, **fields)["detail"]
    assert not City.objects.exists()


def test_it_refuses_a_misspelt_field(api):
    assert "strat" in str(api.post("/cities", 422, name="Leeds", strat="09:00"))


def test_a_missing_city_is_named(api):
    assert api.get(f"/cities/{10**30}", 404)["detail"] == f"There is no city {10**30}."


def test_deleting_a_city_takes_its_runs_and_jobs(api):
    city = make_run().customer_list.city
    api.send("delete", f"/cities/{city.pk}", 204)
    assert not Run.objects.exists()
    assert not Job.objects.exists()


def test_the_schema_lists_the_routes(api):
    schema = api.get("/openapi.json")
    assert "/api/lists/{pk}/runs" in schema["paths"]
    assert schema["components"]["securitySchemes"]["token"]["scheme"] == "bearer"
