"""`Place.extra` holds the user's own columns, and what has left it is not lost."""

import csv
from dataclasses import replace

import pytest

from routing.engine.model.place import STILL_AT_THE_DEPOT, Place
from routing.engine.model.vehicle import Vehicle, plain_vans
from routing.formats.vehicles.matching import match_fleet
from routing.models import CustomerList
from routing.services.plans.downloads import run_download
from tests.api.conftest import Caller
from tests.driving.street import Phone, replanned, street_day
from tests.factories import make_list, make_run
from tests.formats.files import places, preview
from tests.pages.forms import upload, visit

LIST = "id,Weight (kg),Vehicle features,Driver,Prio,Phone\nL001,12,cold,Ann,high,555\nL002,heavy,,,soon,\nL003,3,,,1,\n"


def test_text_stays_only_where_it_was_not_read():
    first, second, _ = preview(LIST).places
    assert first == Place("L001", extra={"Phone": "555"}, loads={"kg": 12}, skills=("cold",), vehicle="Ann", priority=1)
    assert second == Place("L002", extra={"Weight (kg)": "heavy", "Prio": "soon"})


def test_merged_rows_keep_their_text_if_one_of_them_was_not_read():
    text = "id,load\na,1\na,2\nb,4\nb,heavy\n"
    day = preview(text, repeated_ids="merge").places
    assert [(place.loads, place.extra) for place in day] == [({"": 3}, {}), ({"": 4}, {"load": "4; heavy"})]
    assert '"load" of b' in match_fleet(day, [Vehicle("v", {"": 9})])[2][0]


def test_a_load_that_was_not_read_is_named_for_a_fleet():
    assert '"Weight (kg)" of L002' in match_fleet(preview(LIST).places, [Vehicle("Ann", {"kg": 99})])[2][0]


@pytest.mark.parametrize(("heading", "pinned", "extra"), [("vehicle", "Ann", {}), ("Driver", "", {"Driver": "Ann"})])
def test_another_fleets_name_is_set_aside_as_text_unless_it_is_under_our_heading(heading, pinned, extra):
    (first, _), _, _ = match_fleet(places(f"id,{heading}\na,Ann\nb,\n"), plain_vans(2))
    assert (first.vehicle, first.extra) == (pinned, extra)


def test_a_row_takes_its_sites_van_and_priority_but_not_an_old_load():
    site = Place("a", lat=1, lon=1, extra={"Weight": "99", "Gate": "4"}, vehicle="red", priority=2)
    (blank,), (own,) = (places(f"id,Weight,priority\na,5,{cell}\n", known=[site]) for cell in ("", "0"))
    assert (blank.vehicle, blank.priority, own.priority, blank.extra) == ("red", 2, 0, {"Gate": "4"})


def test_what_a_replan_ties_goods_to_is_not_on_its_sheet_or_in_its_export(client, clock):
    vans = [Vehicle("red", skills=("cold",)), Vehicle("blue", shift_start=600, skills=("cold",))]
    day = street_day({"red": "ab", "blue": "cd"}, vans, c={"skills": ("cold",)})
    Phone(day, "red").serve("a", "08:10", "08:15")
    run = replanned(day)
    assert any(STILL_AT_THE_DEPOT in place.skills for place in run.places())
    sheet, export = visit(client, "run-sheet", run.pk).text, run_download(run, "csv").data.decode()
    assert ("Skills needed: cold" in sheet, "Must go on" in sheet) == (True, False)
    assert STILL_AT_THE_DEPOT not in sheet + export


def test_what_was_read_is_in_the_preview_on_the_sheet_and_in_one_vans_export(client, city):
    shown = upload(client, city, LIST)
    assert "Drop 12 kg · Skills needed: cold" in shown.text
    shown.send("Save only")
    day = CustomerList.objects.get()
    run = make_run(day, "file-order")
    sheet = visit(client, "run-sheet", run.pk).text
    assert all(text in sheet for text in ("Drop 12 kg", "Skills needed: cold", "Driver: Ann", "Weight (kg): heavy"))
    assert b"Deliver 12 kg" in run_download(run, "gpx").data
    again = preview(run_download(run, "csv").data).places[1:]
    assert again == day.places()


def test_unread_text_under_our_own_heading_is_exported(city):
    first, second = city.places()[1:3]
    day = make_list(city, places=[replace(first, priority=1), replace(second, extra={"priority": "soon"})])
    rows = csv.DictReader(run_download(make_run(day, "file-order"), "csv").data.decode("utf-8-sig").splitlines())
    assert [row["priority"] for row in rows] == ["", "1", "soon", ""]


def test_a_guess_and_a_sites_id_are_edited_and_exported_with_the_notes(client, city):
    day = make_list(city, places=[replace(city.places()[1], id="o1", site_id="L001", guess="High Street")])
    again = places(run_download(make_run(day, "file-order"), "csv").data)[1]
    assert (again.site_id, again.guess, again.extra) == ("L001", "High Street", {})
    visit(client, "customer-edit", day.pk, 0).send("Save only", extra_0="L002")
    api, path = Caller(client), f"/lists/{day.pk}/customer?id=o1"
    assert api.get(path)["extra"] == {"Site id": "L002", "Position guessed": "High Street"}
    assert api.patch(path, extra={"Position guessed": ""})["extra"] == {"Site id": "L002"}
