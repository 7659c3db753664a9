from urllib.parse import urlencode

import pytest

from tests.factories import make_list, make_run


def customer(day, **query):
    return f"/lists/{day.pk}/customer?{urlencode(query)}"


def test_a_plan_is_chosen_and_says_what_has_changed(api):
    day = make_list()
    api.get(f"/lists/{day.pk}/plan", 404)
    assert api.get(f"/lists/{day.pk}")["plan"] is api.get("/lists")["items"][0]["chosen_run_id"] is None
    first, second = make_run(day, "file-order"), make_run(day, "file-order")
    assert api.get("/lists")["items"][0]["chosen_run_id"] == first.pk
    assert api.send("put", f"/lists/{day.pk}/plan", 200, run_id=second.pk)["outdated"] is False
    assert api.patch(f"/lists/{day.pk}", start="13:00")["plan"]["changes"][0]["subject"] == "start"
    newer = make_run(day, "file-order", solved=False)
    assert "no plan yet" in api.send("put", f"/lists/{day.pk}/plan", 400, run_id=newer.pk)["detail"]
    day.refresh_from_db()
    newer = make_run(day, "file-order")
    plan = api.get(f"/lists/{day.pk}/plan")
    assert (plan["run_id"], plan["chosen"], plan["outdated"], plan["newer_run_id"]) == (second.pk, True, True, newer.pk)
    assert api.get(f"/runs/{second.pk}")["status"] == plan
    assert "another list" in api.send("put", f"/lists/{make_list().pk}/plan", 400, run_id=first.pk)["detail"]


@pytest.mark.parametrize("key", ["..", "A/7 & #?", "0"])
def test_a_customer_is_added_changed_and_removed_by_its_id(api, key):
    day = make_list(customers=1)
    fields = {"loads": {"kg": 20}, "skills": ["cold"], "window2_end": "15:00:00", "extra": {"Phone": "1", "Gate": "4"}}
    added = api.post(f"/lists/{day.pk}/customers", id=key, **fields)
    assert fields.items() <= added.items()
    changed = api.patch(customer(day, id=key, version=added["version"]), name="Mill", extra={"Gate": ""})
    assert changed == added | {"name": "Mill", "extra": {"Phone": "1"}, "version": changed["version"]}
    assert api.get(customer(day, id=key)) == changed == api.get(f"/lists/{day.pk}")["places"][1]
    api.patch(customer(day, id=key, version=added["version"]), 409, name="Stale")
    api.send("delete", customer(day, id=key, version=added["version"]), 409)
    api.send("delete", customer(day, id=key, version=changed["version"]), 204)
    api.get(customer(day, id=key), 404)


def test_a_new_customer_takes_the_rest_from_its_site(api):
    day = make_list(customers=1)
    added = api.post(f"/lists/{day.pk}/customers", id="L009", name="Own")
    assert (added["name"], added["lat"]) == ("Own", day.city.sites.get(key="L009").lat)


@pytest.mark.parametrize(
    ("fields", "status", "complaint"),
    [
        ({"id": "L002"}, 400, "already in use"),
        ({"id": " "}, 400, "empty"),
        ({"lat": None}, 400, "both latitude and longitude"),
        ({"window2_start": "15:00", "window2_end": "14:00"}, 400, "ends before it starts"),
        ({"window_end": "noonish"}, 400, "noonish"),
        ({"skills": ["a\0"]}, 400, "not text"),
        ({"loads": {"kg": -1}}, 422, "greater than or equal"),
        ({"weight": 1}, 422, "weight"),
    ],
)
def test_a_bad_edit_is_explained_and_changes_nothing(api, fields, status, complaint):
    address = customer(make_list(customers=2), id="L001")
    before = api.get(address)
    assert complaint in str(api.patch(address, status, **fields)["detail"])
    assert api.get(address) == before
