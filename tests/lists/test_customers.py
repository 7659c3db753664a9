import pytest
from django.urls import reverse

from routing.models import CustomerList, Run
from routing.services.lists.details import leave_out
from tests.factories import make_list, make_ring_list, make_run, run_planners_jobs
from tests.pages.forms import upload, visit

pytestmark = pytest.mark.django_db


def ids():
    return [place.id for place in CustomerList.objects.get().places()]


def test_an_edited_customer_is_planned_again_and_the_earlier_run_stays(client):
    first = make_run(make_ring_list())
    visit(client, "customer-edit", first.customer_list_id, 0).send("Save and plan again", service_minutes=5)
    run_planners_jobs()
    assert Run.objects.get(pk=first.pk).minutes == first.minutes
    assert Run.objects.get(pk=first.pk).places() == first.places()
    assert Run.objects.latest("pk").minutes > first.minutes


def test_a_new_customer_with_a_sites_id_takes_what_was_left_empty(client, city):
    customer_list = make_list(city, customers=1)
    visit(client, "customer-add", customer_list.pk).send("Save only", id="L009", name="Own name", service_minutes=0)
    added, site = CustomerList.objects.get().places()[1], city.sites.get(key="L009")
    assert (added.name, added.lat, added.service_minutes) == ("Own name", site.lat, 0)
    assert (CustomerList.objects.get().customer_count, Run.objects.count()) == (2, 0)


def test_a_repeated_id_and_a_backwards_window_are_refused_together(client, city):
    form = visit(client, "customer-add", make_list(city, customers=1).pk)
    text = form.press("Save only", id="L001", window_start="12:00", window_end="11:00").text
    assert "already in use" in text
    assert "ends before it starts" in text
    assert ids() == ["L001"]


def test_removing_twice_does_not_remove_the_next_customer(client, city):
    form = visit(client, "customer-edit", make_list(city, customers=3).pk, 0)
    form.send("Remove only")
    assert "no longer in the list" in form.press("Remove only").text
    assert ids() == ["L002", "L003"]


def test_a_left_out_customer_stays_left_out_under_a_new_id(client, city):
    leave_out(customer_list := make_list(city, customers=2), ["L001"])
    visit(client, "customer-edit", customer_list.pk, 0).send("Save only", id="X")
    assert CustomerList.objects.get().left_out == ["X"]


def test_an_index_past_the_end_is_not_found(client, city):
    assert client.get(reverse("customer-edit", args=[make_list(city, customers=1).pk, 1])).status_code == 404


def test_a_lists_details_are_edited_and_planned_from(client, city):
    form = visit(client, "list-edit", make_list(city).pk)
    form.send("Save and plan again", name="Late", date="2031-03-04", start="1700", profile=city.profiles.get().pk)
    run = Run.objects.get()
    assert (run.customer_list.name, run.customer_list.date.year, run.scenario.start) == ("Late", 2031, 1020)


def test_a_warning_from_the_file_goes_with_the_edit_that_mends_it(client, city):
    upload(client, city, "id,window_end\nL001,7:00\nL002,7:30\nL003,7:45\n").send("Save only")
    pk = CustomerList.objects.get().pk

    def warned():
        return [key for key in ids() if f"The window of {key} ends" in visit(client, "list-detail", pk).text]

    visit(client, "customer-edit", pk, 0).send("Save only", name="Only renamed")
    visit(client, "customer-edit", pk, 1).send("Save only", window_end="12:00")
    assert warned() == ["L001", "L003"]
    visit(client, "list-edit", pk).send("Save only", start="7:15")
    assert warned() == ["L001"]
