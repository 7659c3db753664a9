import csv
import datetime
from io import BytesIO, StringIO

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from routing.access.tokens import issue_token
from routing.engine.model.place import Place
from routing.models import CustomerList, Traffic
from routing.services.lists.details import create_list
from routing.services.plans.chosen import chosen_run
from routing.services.tracking.links import order_url
from tests.day.planner import Planner, two_vans, two_vans_out
from tests.driving.street import DATE, Clock, Phone, shop, street_day
from tests.factories import HOSTILE_NAMES, hostile_places, make_list, make_run
from tests.ops.people import person
from tests.pages.reading import text_of, url

pytestmark = pytest.mark.usefixtures("clock")


def link(day, order):
    return order_url(day, order, "")


def shown(day, order):
    return text_of(Client().get(link(day, order)))


def test_it_shows_a_range_that_follows_the_van_and_then_the_outcome():
    planner, red, _ = two_vans()
    day = planner.day
    assert "Tuesday 4 March 2031 Expected 08:15–08:35" in shown(day, "b")
    red.tap("08:30", "left")
    assert "Expected 08:45–09:05" in shown(day, "b")
    red.serve("a", "08:40", "08:45")
    red.tap("08:55", "arrived", "b")
    assert "has arrived08:55" in shown(day, "b")
    done = red.tap("09:00", "done", "b")
    assert "Delivered09:00" in shown(day, "b")
    red.tap("09:00", "undo", undoes=done)
    assert "has arrived" in shown(day, "b")
    red.tap("09:10", "failed", "c", note="Rude to the driver")
    assert "Not delivered" in shown(day, "c") and "Rude" not in shown(day, "c")
    Clock.now += datetime.timedelta(days=2)
    assert "Not confirmed" in shown(day, "d")


def test_the_range_is_wider_further_ahead_and_never_begins_before_the_window():
    day = street_day("af", f={"window_start": 10 * 60})
    assert "Expected 10:00–10:10" in shown(day, "f")
    assert "Expected 10:45–11:45" in shown(street_day("faeb"), "b")


def test_where_nobody_ticks_the_time_stays_that_of_the_plan():
    day = street_day()
    Clock.set("15:00")
    assert "Was expected 08:00–08:20 We have no newer word" in shown(day, "a")


def test_it_follows_a_change_of_van_a_cancellation_and_a_new_date():
    planner, _, _ = two_vans()
    day, before = planner.day, shown(planner.day, "c")
    planner.change("c>blue")
    assert shown(day, "c") != before and "Expected" in shown(day, "c")
    planner.call("post", "cancel", {"id": "a"})
    assert "No longer planned" in shown(day, "a") and "Expected 08:10–08:30" in shown(day, "b")
    planner.call("delete", "customer?id=d")
    assert "No longer planned" in shown(day, "d")
    planner.call("patch", f"/api/lists/{day.pk}", {"date": "2031-03-05"})
    assert "Wednesday 5 March" in shown(day, "b")


def test_an_order_on_no_van_has_no_time_until_its_day_is_over():
    day = street_day("a")
    assert "No time yet" in shown(create_list(day.city, "Unplanned", [shop("a")], DATE), "a")
    Planner(day).call("post", "customers", {"id": "b"})
    assert "No time yet" in shown(day, "b")
    Phone(day).tap("08:00", "left")
    Clock.now += datetime.timedelta(days=2)
    assert "We could not come" in shown(day, "b")


def test_it_says_when_traffic_is_modelled():
    day = street_day()
    assert "modelled" not in shown(day, "a")
    Traffic.objects.update(modelled=True)
    Clock.set("07:01")
    assert "estimate from modelled traffic" in shown(day, "a")


def test_it_names_nobody_and_is_kept_nowhere(client):
    planner, _, _ = two_vans_out(b={"extra": {"Gate code": "4711"}, "address": "2 Long Lane"})
    response = client.get(link(planner.day, "b"))
    assert not any(word in text_of(response) for word in ("Shop", " red", "Street", "4711", "Long Lane"))
    assert "no-store" in response["Cache-Control"] and "noindex" in response["X-Robots-Tag"]
    assert response["Referrer-Policy"] == "no-referrer" and not response.cookies


def test_a_reference_stays_text(client):
    places = [Place(place.name, lat=place.lat, lon=place.lon) for place in hostile_places()]
    day = make_list(places=places)
    for name in HOSTILE_NAMES:
        assert f"Reference: {name}" in shown(day, name)
    assert "</script>" not in client.get(url("customer-links", day)).text.partition("<main")[2]


def test_a_false_link_costs_no_query_and_a_second_look_few(client, django_assert_num_queries):
    day, other = street_day(), street_day()
    good = link(day, "a")
    secret = good.split("/")[2].partition("-")[2]
    b_with_a_signature = link(day, "b")[:-25] + good[-25:]
    for false in (f"/track/{other.pk}-{secret}/", b_with_a_signature, good[:-2] + "/", "/track/%00é/"):
        with django_assert_num_queries(0):
            assert client.get(false).status_code == 404
    client.get(good)
    with django_assert_num_queries(3):
        assert client.get(link(day, "b")).status_code == 200


def test_it_expires_after_a_week_and_goes_with_its_list(client):
    day = street_day()
    path = link(day, "a")
    Clock.set(f"{8 * 24 - 1}:59")
    assert client.get(path).status_code == 200
    Clock.set(f"{8 * 24}:00")
    assert "does not work" in text_of(client.get(path))
    Clock.set("07:00")
    day.delete()
    assert client.get(path).status_code == 404


def rows_of(response):
    return list(csv.DictReader(StringIO(response.content.decode("utf-8-sig"))))


def test_the_chosen_plans_files_have_the_links_and_read_back_without_them(client, settings):
    day = street_day("ab")
    run = chosen_run(day)
    exported = client.get(url("run-export", run, "csv"))
    links = {each["id"]: each["url"] for each in client.get(f"/api/lists/{day.pk}/customer-links").json()}
    assert links == {key: "http://testserver" + link(day, key) for key in "ab"}
    assert {row["id"]: row["customer_link"] for row in rows_of(exported)} == links | {"depot": ""}
    again = client.post(f"/api/cities/{day.city_id}/lists", {"file": SimpleUploadedFile("a.csv", exported.content)})
    assert "/track/" not in str(CustomerList.objects.get(pk=again.json()["id"]).rows)
    assert b"/track/" not in client.get(url("run-export", make_run(day), "csv")).content
    settings.PUBLIC_URL = "https://tours.example"
    sheet = openpyxl.load_workbook(BytesIO(client.get(f"/api/runs/{run.pk}/export/xlsx").content)).active
    assert "https://tours.example" + link(day, "a") in list(sheet.values)[2]


def test_who_may_use_each_route(settings):
    planner, red, _ = two_vans()
    day, run = planner.day, chosen_run(planner.day)
    settings.SIGN_IN = True
    secret = link(day, "a").split("/")[2]
    reader, writer = person("reader", "read-only"), person("writer", "planner")
    keys = {
        "stranger": "",
        "customer as a token": f"Bearer {secret}",
        "customer as a driver": f"Driver {secret}",
        "driver": f"Driver {red.link.secret}",
        "reader's token": f"Bearer {issue_token(reader, 'test')}",
        "planner's token": f"Bearer {issue_token(writer, 'test')}",
    }
    clients = {name: Client(headers={"Authorization": key}) for name, key in keys.items()}
    for name, user in (("reader", reader), ("planner", writer)):
        clients[name] = Client()
        clients[name].force_login(user)

    def let_in(method, path):
        answers = {name: each.generic(method, path) for name, each in clients.items()}
        refused = {name for name, each in answers.items() if each.status_code in (401, 403)}
        return {name for name, each in answers.items() if "/login/" not in each.get("Location", "")} - refused

    planners, readers = {"planner", "planner's token"}, {"reader", "reader's token"}
    mail, regulars = f"/api/lists/{day.pk}/mail", f"/api/cities/{day.city_id}/regulars"
    for path in (url("customer-links", day), f"/api/lists/{day.pk}/customer-links", mail):
        assert let_in("GET", path) == planners, path
    for path in (url("city-regulars", day.city), url("run-regulars", run), regulars, f"/api/runs/{run.pk}/regulars"):
        assert let_in("GET", path) == planners | readers, path
    for path in (url("customer-links", day), mail, url("city-regulars", day.city), url("run-afresh", run)):
        assert let_in("POST", path) == planners, path
    for method, path in (("PATCH", regulars), ("PUT", f"{regulars}/van"), ("POST", f"/api/runs/{run.pk}/afresh")):
        assert let_in(method, path) == planners, path
    assert let_in("GET", link(day, "a")) == clients.keys() - {"driver", "customer as a driver"}
    assert let_in("GET", "/api/driver/day") == {"driver"}
    assert clients["stranger"].get(f"/track/{red.link.secret}/").status_code == 404
    assert clients["stranger"].post(link(day, "a")).status_code == 405
    for path in (url("run-export", run, "csv"), f"/api/runs/{run.pk}/export/csv"):
        assert {name for name, each in clients.items() if b"/track/" in each.get(path).content} == planners
