import json

from routing.models import CustomerList
from tests.factories import make_city, make_list


def test_a_list_takes_coordinates_from_known_sites_and_keeps_notes(api):
    city = make_city()
    day = api.upload(f"/cities/{city.pk}/lists", "id,Notes\nL002,Ring twice\n", filename="Tuesday.csv", start="9:00")
    assert (day["name"], day["start"]) == ("Tuesday", "09:00:00")
    assert day["places"][0]["lat"] == city.sites.get(key="L002").lat
    assert day["places"][0]["extra"] == {"Notes": "Ring twice"}


def test_a_refusal_has_every_problem_and_saves_nothing(api):
    text = "id,service_minutes,window_end\nL001,five,\nL002,5,17:75\n"
    refusal = api.upload(f"/cities/{make_city().pk}/lists", text, 400)
    found = [(finding["row"], finding["column"]) for finding in refusal["findings"]]
    assert found == [(2, "service_minutes"), (3, "window_end")]
    assert not CustomerList.objects.exists()


def test_options_say_what_a_column_holds(api):
    options = json.dumps({"columns": {"Pause": "service_minutes"}})
    day = api.upload(f"/cities/{make_city().pk}/lists", "id,Pause\nL001,12\n", options=options)
    assert day["places"][0]["service_minutes"] == 12


def test_a_customer_that_is_left_out_stays_in_the_list_but_not_in_the_run(api):
    pk = make_list(customers=3).pk
    assert api.patch(f"/lists/{pk}", left_out=["L002"])["customer_count"] == 3
    assert api.post(f"/lists/{pk}/runs")["left_out"] == ["L002"]
    assert "L009" in api.patch(f"/lists/{pk}", 400, left_out=["L009"])["detail"]


def test_a_profile_of_another_city_is_refused(api):
    stranger = make_city("York").profiles.get()
    assert "another city" in api.patch(f"/lists/{make_list().pk}", 400, profile_id=stranger.pk)["detail"]
