"""Run by `test_declarations.py`, in a process that has the fields of `trial.py`."""

import csv
import json
from dataclasses import replace

import pytest
from django.urls import reverse

from routing.engine.model.place import Place
from routing.models import CityVehicle, CustomerList
from routing.services.cities.vehicles import fleet_of, vehicles_of
from routing.services.plans.chosen import changes_since
from routing.services.plans.downloads import run_download
from tests.api.conftest import Caller
from tests.factories import make_list, make_run
from tests.formats.files import places, preview
from tests.pages.forms import arrive, file, upload, visit

pytestmark = pytest.mark.django_db

LIST = "id;Rechnung;floors;Call at;call_minutes;Payment;payer;tags\nL001;12,5;3;7h30;0:10:00;Cash;'007;a, b\nL002\n"
READ = dict(invoice=12.5, floors=3, call_at=450, call_minutes=10, payment="cash", payer="007", tags=("a", "b"))  # noqa: C408
VANS = "id,Mileage,Fuel,Inspected at\nred,81000.5,Diesel,6:15\n"


def held(thing, names=READ):
    return {name: getattr(thing, name) for name in names}


def customer_form(client, day):
    return visit(client, "customer-edit", day.pk, 0)


def test_a_customers_fields_go_from_a_file_to_the_form_the_api_the_sheet_and_the_export(client, city):
    shown = upload(client, city, LIST)
    assert "Invoice: 12.5" in shown.text
    shown.send("Save only")
    day, api = CustomerList.objects.get(), Caller(client)
    assert (held(day.places()[0]), day.places()[0].extra) == (READ, {})

    form = customer_form(client, day)
    assert [form.values[name][0] for name in READ] == ["12.5", "3", "07:30", "10", "cash", "007", "a; b"]
    assert "greater than or equal to 0" in form.press("Save only", invoice=-1).text
    form.send("Save only", invoice=20)
    path = f"/lists/{day.pk}/customer?id=L001"
    assert api.get(path).items() >= (READ | {"invoice": 20, "call_at": "07:30:00", "tags": ["a", "b"]}).items()
    api.patch(path, payment="card", call_at="09:00", floors=0)
    assert client.patch(f"/api{path}", {"payment": "cheque"}, "application/json").status_code == 422

    run = make_run(CustomerList.objects.get(), "file-order")
    assert "Payment: card" in visit(client, "run-sheet", run.pk).text
    for kind in ("csv", "xlsx"):
        again = places(run_download(run, kind).data)[1]
        assert (held(again), again.extra) == (
            READ | {"invoice": 20, "payment": "card", "call_at": 540, "floors": 0},
            {},
        )
    for kind in ("gpx", "geojson"):
        assert b"card" in run_download(run, kind).data


def test_a_site_keeps_those_that_do_not_belong_to_a_day_and_hands_them_on(client, city):
    api = Caller(client)
    (warning,) = api.upload(f"/cities/{city.pk}/sites", LIST, 200)["warnings"]
    assert "Rechnung" in warning
    site = city.sites.get(key="L001")
    visit(client, "site-edit", site.pk).send("Save the site", floors=4)
    assert api.get(f"/cities/{city.pk}/sites")["items"][1]["floors"] == 4
    assert held(places("id\nL001\n", known=city.places())[0]) == READ | {"invoice": 0, "floors": 4}


@pytest.mark.parametrize(("heading", "cell"), [("invoice", "-1"), ("floors", "1.5"), ("payment", "gold")])
def test_a_cell_that_cannot_be_read_is_named_and_kept(heading, cell):
    found = preview(f"id,{heading}\na,{cell}\n")
    assert [(each.row, each.column, each.severity) for each in found.findings] == [(2, heading, "warning")]
    assert found.places == [Place("a", extra={heading: cell})]


def test_a_vans_fields_go_from_a_file_to_the_form_the_api_and_the_export(client, city):
    shown = arrive(client.post(reverse("city-vehicles", args=[city.pk]), {"file": file(VANS)}))
    assert "Odometer (km): 81000.5" in shown.text
    client.post(shown.url, {"action": "save"})
    form, api = visit(client, "vehicle-edit", CityVehicle.objects.get().pk), Caller(client)
    assert [form.values[name][0] for name in ("odometer", "fuel", "inspected_at")] == ["81000.5", "diesel", "06:15"]
    form.send("Save the van", odometer=82000)
    (van,) = api.get(f"/cities/{city.pk}/vehicles")["items"]
    assert van.items() >= {"odometer": 82000, "fuel": "diesel", "inspected_at": "06:15:00"}.items()
    day = make_list(city, customers=2)
    first = make_run(day, "file-order")
    assert fleet_of(day).is_one_tour

    client.put(f"/api/cities/{city.pk}/vehicles", [van | {"fuel": "electric"}], "application/json")
    assert vehicles_of(city)[0].fuel == "electric"
    assert [change.text for change in changes_since(first)] == ["Vans with other details: red."]
    run = make_run(day, "file-order")
    assert (run.scenario, changes_since(run)) == (first.scenario, [])
    exported = run_download(run, "csv").data
    row = next(csv.DictReader(exported.decode("utf-8-sig").splitlines()))
    assert (float(row["vehicle_odometer"]), row["vehicle_fuel"]) == (82000, "electric")
    assert places(exported)[1].extra == {"stop_type": "delivery"}
    assert json.loads(run_download(run, "geojson").data)["features"][0]["properties"]["vehicle_fuel"] == "electric"


def test_only_a_field_that_bears_on_the_plan_makes_another_scenario_but_any_is_a_change(city):
    day = make_list(city, customers=2)
    first, (one, two) = make_run(day, "file-order"), day.places()
    for changed, word, same in (({"floors": 2}, "floors", True), ({"urgency": 1}, "urgency", False)):
        day.set_places([replace(one, **changed), two])
        day.save()
        assert [change.text for change in changes_since(first)] == [f"Edited: {one.label} ({word})."]
        assert (make_run(day, "file-order").scenario == first.scenario) == same
