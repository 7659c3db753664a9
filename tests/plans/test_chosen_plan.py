"""Which plan the drivers get, and what the pages say once the list has moved on."""

from dataclasses import replace
from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from routing.engine.errors import InputError
from routing.engine.model.place import Place
from routing.engine.model.vehicle import Vehicle
from routing.engine.settings import Settings
from routing.models import Run
from routing.services.cities.vehicles import choose_vans, save_vehicles
from routing.services.day.gate import choose
from routing.services.lists.customers import add_customer, change_customer, find_customer, remove_customer
from routing.services.lists.details import change_details, leave_out
from routing.services.plans.chosen import changes_since, chosen_run, status_of
from routing.services.plans.runs import start_from, start_runs
from routing.services.profiles.versions import create_estimate_profile, set_estimate
from tests.factories import make_list, make_ring_list, make_run, run_planners_jobs
from tests.pages.forms import visit
from tests.pages.reading import text_of, url

pytestmark = pytest.mark.django_db

SUNDAY, MONDAY = date(2030, 1, 6), date(2030, 1, 7)


def solved(run):
    run_planners_jobs()
    return Run.objects.get(pk=run.pk)


def adjusted(run):
    return solved(start_from(run, Settings("manual"), run.order()[::-1]))


def edit(day, key, **changes):
    change_customer(day, key, replace(find_customer(day, key), **changes))


def changes(run):
    return [(change.subject, change.text) for change in changes_since(run)]


def sheet_links(client, day):
    pages = [client.get(address).text for address in (url("home"), url("list-detail", day))]
    return [[run for run in day.runs.all() if url("run-sheet", run) in page] for page in pages]


def test_the_first_plan_stays_chosen_until_the_planner_uses_another(client):
    day = make_ring_list()
    first, quicker = make_run(day, "file-order"), make_run(day)
    assert sheet_links(client, day) == [[first], [first]]
    assert "A better plan is known: Search" in text_of(client.get(url("list-detail", day)))
    for page in ("run-detail", "run-sheet"):
        assert "This is not the chosen plan" in text_of(client.get(url(page, quicker)))
    assert "Chosen plan" in text_of(client.post(url("run-choose", quicker), follow=True))
    assert sheet_links(client, day) == [[quicker], [quicker]]
    assert "Not the chosen plan" in text_of(client.get(url("run-sheet", first)))


def test_a_saved_adjustment_of_the_chosen_plan_is_the_lists_sheet_though_it_is_slower(client):
    first = make_run(day := make_ring_list())
    page = client.post(url("run-adjust", first), {"order": "4,3,2,1"}).url
    run_planners_jobs()
    adjustment = Run.objects.latest("pk")
    assert page == url("run-detail", adjustment)
    assert adjustment.minutes > first.minutes
    assert sheet_links(client, day) == [[adjustment], [adjustment]]


def test_an_adjustment_of_another_plan_is_not_chosen():
    first = make_run(day := make_ring_list())
    adjusted(make_run(day, "file-order"))
    assert chosen_run(day) == first


def test_a_run_without_a_plan_cannot_be_chosen():
    with pytest.raises(InputError, match="no plan yet"):
        choose(make_run(solved=False))


def test_saving_a_list_that_was_read_earlier_keeps_the_choice():
    run = make_run(day := make_list(), "file-order")
    day.save()
    assert chosen_run(day) == run


def test_after_the_chosen_run_is_deleted_no_other_takes_over_unasked(client):
    day = make_ring_list()
    first, other = make_run(day), make_run(day, "file-order")
    first.delete()
    assert sheet_links(client, day) == [[], []]
    for address in (url("home"), url("lists"), url("list-detail", day)):
        assert "No plan is chosen" in text_of(client.get(address))
    assert url("run-choose", other) in client.get(url("list-detail", day)).text


def test_a_new_start_is_flagged_everywhere(client):
    run = make_run(day := make_list(), "file-order")
    pages = [url("home"), url("lists"), url("list-detail", day), url("run-detail", run), url("run-sheet", run)]
    assert not any("Out of date" in client.get(page).text for page in pages)
    visit(client, "list-edit", day.pk).send("Save only", start="13:00")
    for page in pages:
        assert "The start has changed" in text_of(client.get(page)), page
    assert changes(run) == [("start", "The list now starts at 13:00, and this plan at 08:00.")]
    change_details(day, start=480)
    assert changes(run) == []


def test_a_start_or_profile_taken_for_one_run_is_no_change():
    day = make_ring_list()
    run = solved(start_runs(day, [Settings("file-order")], day.city.profiles.first(), 600)[0])
    assert changes(run) == []
    change_details(day, start=600)
    again = make_run(day, "file-order")
    assert changes(run) == []
    change_details(day, start=480)
    assert [subject for subject, _ in changes(again)] == ["start"]


def test_adjusting_an_outdated_plan_does_not_bring_it_up_to_date():
    run = make_run(day := make_ring_list(), "file-order")
    change_details(day, start=780)
    assert changes(adjusted(run)) == changes(run) != []


def test_changed_customers_are_named_with_the_details_that_a_driver_reads():
    run = make_run(day := make_ring_list(c1={"name": "Mill", "extra": {"Phone": "1"}}), "file-order")
    edit(day, "c1", address="2 New Road", extra={"Phone": "2"})
    remove_customer(day, "c2")
    leave_out(day, ["c3"])
    add_customer(day, Place("new", "Bakery"))
    assert [text for _, text in changes(run)] == [
        "Not in this plan: Bakery.",
        "Removed or left out: c2 and c3.",
        "Edited: Mill (address, Phone).",
    ]


def test_moving_the_citys_depot_is_a_change_and_renaming_the_list_is_none():
    run = make_run(day := make_list(), "file-order")
    change_details(day, name="Other")
    assert changes(run) == []
    day.city.sites.filter(key="depot").update(lat=51.4)
    assert changes(run) == [("customers", "Edited: the depot (position).")]


def test_new_speeds_and_a_date_that_picks_another_profile_are_changes_of_traffic():
    day = make_list(day=MONDAY)
    usual = day.city.profiles.get()
    run = make_run(day, "file-order")
    create_estimate_profile(day.city, "Quiet", [6])
    assert changes(run) == []
    change_details(day, date=SUNDAY)
    assert changes(run) == [("traffic", f"The list now takes the profile Quiet, and this plan took {usual.name}.")]
    change_details(day, date=MONDAY)
    set_estimate(usual, {"detour": 2})
    assert changes(run) == [("traffic", f"The profile {usual.name} has new travel times.")]


def test_other_vans_are_a_change_but_a_van_that_the_city_gets_later_is_none():
    day = make_list()
    save_vehicles(day.city, [Vehicle("red", start="L009"), Vehicle("blue")])
    run = make_run(day)
    save_vehicles(day.city, [Vehicle("green")])
    assert changes(run) == []
    choose_vans(day, ["blue", "green"], shifts={"blue": {"shift_end": 720}})
    assert changes(run) == [
        ("vans", "Vans not in this plan: green."),
        ("vans", "Vans that no longer go out: red."),
        ("vans", "Vans with another shift or other limits: blue."),
    ]


def test_a_plan_chosen_by_hand_stays_and_links_to_the_newer_one(client):
    choose(old := make_run(day := make_list(), "file-order"))
    edit(day, "L001", address="2 New Road")
    assert status_of(old).newer is None
    newer = make_run(day, "file-order")
    assert chosen_run(day) == old
    for page in (url("home"), url("lists"), url("run-detail", old), url("run-sheet", old)):
        assert f'href="{url("run-detail", newer)}"' in client.get(page).text, page
    assert url("run-choose", newer) in client.get(url("list-detail", day)).text


def test_a_plan_that_nobody_chose_gives_way_to_the_first_for_the_changed_list():
    old = make_run(day := make_list(), "file-order")
    edit(day, "L001", service_minutes=30)
    solved(start_from(old, Settings("file-order")))
    assert chosen_run(day) == old
    first, _ = make_run(day, "file-order"), make_run(day, "file-order")
    assert chosen_run(day) == status_of(old).newer == first


def test_home_and_the_lists_sum_up_a_fleets_plan(client):
    day = make_list(customers=6)
    edit(day, "L001", skills=("crane",))
    save_vehicles(day.city, [Vehicle("red", start="L006"), Vehicle("blue")])
    edit(day, "L002", vehicle="red")
    edit(day, "L003", vehicle="blue")
    make_run(day)
    for page in (url("home"), url("lists"), url("list-detail", day)):
        assert "4 stops on 2 vans" in text_of(client.get(page)), page
    assert "1 unserved" in text_of(client.get(url("lists")))
    assert "5 customers" in text_of(client.get(url("list-customers", day)))


def test_flagging_takes_no_more_queries_for_more_lists(client):
    def add_outdated_fleet():
        day = make_list(customers=2)
        save_vehicles(day.city, [Vehicle("red", start="L009")])
        choose(make_run(day, iterations=1))
        change_details(day, start=500)
        make_run(day, iterations=1)

    def queries():
        with CaptureQueriesContext(connection) as captured:
            assert "Newer plan" in client.get(url("lists")).text
            client.get(url("home"))
        return len(captured)

    add_outdated_fleet()
    queries()
    few = queries()
    add_outdated_fleet()
    add_outdated_fleet()
    queries()
    assert queries() == few


def test_a_sunday_list_says_that_it_takes_a_weekdays_speeds(client):
    run = make_run(day := make_list(day=SUNDAY), "file-order")
    for page in (url("list-detail", day), url("run-detail", run)):
        assert "which are a weekday's" in text_of(client.get(page))
    day.city.profiles.update(weekdays=[0, 1])
    assert "which is for Mondays and Tuesdays" in text_of(client.get(url("list-detail", day)))
    create_estimate_profile(day.city, "Quiet", [6])
    for quiet in (day, make_list(day=MONDAY)):
        assert "takes the speeds" not in text_of(client.get(url("list-detail", quiet)))
