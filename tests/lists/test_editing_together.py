"""Edits from two tabs, from the Back button, and of fields that few days use."""

import re
from dataclasses import replace
from html import unescape

import pytest
from django.urls import reverse

from routing.engine.model.place import Place
from routing.models import CustomerList
from routing.services.lists.customers import remove_customer
from tests.factories import make_list, make_run
from tests.pages.forms import arrive, upload, visit

pytestmark = pytest.mark.django_db

FULL = Place(
    *("A/7 & ..?", "Mill", "1 Old Road", 51.5, -0.1, 5, 480.123456, 600, {"Phone": "1", "Note": "Ring"}),
    *(800, 900, 2.5, {"kg": 20, "m3": 0}, {"kg": 5}, ("cold", "lift"), "red", -1, True),
)


@pytest.fixture
def day(city):
    return make_list(city, places=[Place("first", extra={"Gate": "4"}), FULL, Place("last")])


def stored():
    return CustomerList.objects.get().places()


def edit_link(client, day, number):
    links = re.findall(r'href="([^"]+)" aria-label="Edit ', visit(client, "list-customers", day.pk).html)
    return unescape(links[number])


def opened(client, day, number=1):
    return arrive(client.get(edit_link(client, day, number)))


def test_an_edit_keeps_every_other_field(client, day):
    opened(client, day).send("Save only", name="New mill")
    assert stored()[1] == replace(FULL, name="New mill")


def test_a_post_with_only_the_released_fields_keeps_the_newer_ones(client, day):
    client.post(reverse("customer-edit", args=[day.pk, 0]), {"was": FULL.id, "id": FULL.id, "action": "save"})
    assert (stored()[1].name, stored()[1].loads, stored()[1].skills) == ("", FULL.loads, FULL.skills)


def test_the_rare_fields_are_folded_away_until_they_are_used(client, day):
    form = opened(client, day, 2)
    assert "<details open" not in form.html
    assert "ends before it starts" in form.press("Save only", window2_start="15:00", window2_end="14:00").text
    form.send("Save only", loads_0=7, pickups_1=0.5, skills="cold; lift;", priority=2, window2_start="14:00")
    typed = {"loads": {"kg": 7}, "pickups": {"m3": 0.5}, "skills": ("cold", "lift"), "priority": 2}
    assert stored()[2] == Place("last", window2_start=840, **typed)
    assert "<details open" in opened(client, day, 2).html


def test_a_second_tab_is_refused_and_then_offered_both_edits(client, day):
    one, two = opened(client, day), opened(client, day)
    one.send("Save only", extra_0="222", name="Theirs")
    again = two.press("Save only", address="2 New Road", name="Mine")
    assert "They changed: name and Phone" in again.text
    assert "Saving replaces what they entered: Theirs" in again.text
    assert again.text.count("Saving replaces") == 1
    assert stored()[1] == replace(FULL, name="Theirs", extra={"Phone": "222", "Note": "Ring"})
    again.send("Save only", keep_position="on")
    assert stored()[1] == replace(FULL, name="Mine", address="2 New Road", extra={"Phone": "222", "Note": "Ring"})


def test_a_customer_that_was_edited_meanwhile_is_not_removed_unseen(client, day):
    one, two = opened(client, day), opened(client, day)
    one.send("Save only", name="Theirs")
    assert "nothing was saved" in two.press("Remove only").text
    assert len(stored()) == 3


def test_what_was_typed_for_a_removed_customer_can_be_added_again(client, day):
    form = opened(client, day, 2)
    remove_customer(day, "last")
    again = form.press("Save only", name="Typed")
    assert "no longer in the list" in again.text
    again.send("Save only")
    assert stored()[2] == Place("last", "Typed")


def test_a_note_stays_under_its_heading_when_another_customers_column_goes(client, day):
    form = opened(client, day, 2)
    remove_customer(day, "first")
    form.send("Save only", extra_1="333")
    assert stored()[1].extra == {"Phone": "333"}


def test_back_after_remove_opens_no_other_customer(client, day):
    address = edit_link(client, day, 0)
    arrive(client.get(address)).send("Remove only")
    back = arrive(client.get(address))
    assert "The customer first is no longer in the list." in back.text
    assert "was" not in back.values


def test_a_link_keeps_its_customer_when_an_earlier_one_is_removed(client, day):
    address = edit_link(client, day, 1)
    remove_customer(day, "first")
    assert arrive(client.get(address)).values["id"] == [FULL.id]


def test_two_tabs_on_a_lists_details_keep_each_others_edits(client, day):
    one, two = (visit(client, "list-edit", day.pk) for _ in range(2))
    one.send("Save only", start="13:00", date="2031-03-04", profile=day.city.profiles.get().pk)
    two.send("Save only", name="Renamed")
    day.refresh_from_db()
    assert (day.name, day.start, day.date.year, day.profile) == ("Renamed", 780, 2031, day.city.profiles.get())


def test_a_files_load_is_on_the_sheet_once_and_an_edited_one_leaves_no_old_figure(client, city):
    upload(client, city, "id,Weight (kg),Phone\nL001,123,555\n").send("Save only")
    day = CustomerList.objects.get()
    assert "Weight" not in visit(client, "run-sheet", make_run(day, "file-order").pk).text
    form = opened(client, day, 0)
    assert "Weight" not in form.text
    form.send("Save only", name="Mill")
    assert (stored()[0].loads, stored()[0].extra) == ({"kg": 123}, {"Phone": "555"})
    opened(client, day, 0).send("Save only", loads_0=45)
    assert (stored()[0].loads, stored()[0].extra) == ({"kg": 45}, {"Phone": "555"})
