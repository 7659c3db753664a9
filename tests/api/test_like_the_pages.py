"""A file is read and saved alike through the API and through the pages."""

import json

from django.urls import reverse

from routing.services.cities.saving import create_city
from tests.factories import make_city, make_ring_list
from tests.pages.forms import arrive, file, upload

SWAPPED = "id,lat,lon\nA,-0.12,51.5\n"


def test_sites_keep_what_a_blank_cell_leaves_out_and_use_remembered_columns(api, client):
    text, cities = "id,name,lat,lon,Xq\nL001,,,,9\nNEW,Added,51.51,-0.1,\n", [make_city(), make_city()]
    before = cities[0].places()[1]
    for city in cities:
        city.column_choices = {"Xq": "service_minutes"}
        city.save()
    api.upload(f"/cities/{cities[0].pk}/sites", text, 200)
    arrive(client.post(reverse("sites-upload", args=[cities[1].pk]), {"file": file(text)})).send("Save the sites")
    site = cities[0].places()[1]
    assert (site.name, site.lat, site.service_minutes) == (before.name, before.lat, 9)
    assert cities[0].places() == cities[1].places()


def test_a_swap_is_told_by_the_city_and_settled_by_an_option(api):
    city = make_city()
    for route, status in (("sites", 200), ("lists", 201)):
        path = f"/cities/{city.pk}/{route}"
        (finding,) = api.upload(path, SWAPPED, 400)["findings"]
        choice = finding["choices"][0]
        api.upload(path, SWAPPED, status, options=json.dumps({choice["option"]: choice["value"]}))
    assert city.sites.get(key="A").lat == city.lists.get().places()[0].lat == 51.5


def test_a_list_needs_a_depot_and_gives_it_to_a_city_that_has_none(api, client):
    text, cities = "id,lat,lon\nA,51.5,-0.12\n", [create_city("One"), create_city("Two")]
    assert "depot" in api.upload(f"/cities/{cities[0].pk}/lists", text, 400)["detail"]
    text += "depot,51.52,-0.1\n"
    api.upload(f"/cities/{cities[0].pk}/lists", text)
    upload(client, cities[1], text).send("Save only")
    assert cities[0].depot().lat == cities[1].depot().lat == 51.52
    assert cities[0].lists.get().rows == cities[1].lists.get().rows


def test_a_window_out_of_reach_is_foreseen(api):
    day = api.upload(f"/cities/{make_ring_list().city_id}/lists", "id,window_end\nc2,8:05\n")
    assert (day["warnings"], len(day["planning_warnings"])) == ([], 1)
    assert "08:30" in day["planning_warnings"][0]
