from dataclasses import replace

import pytest

from routing.engine.model.place import Place
from routing.jobs import cancel
from routing.models import Job
from routing.services.lists.details import leave_out
from routing.services.profiles.versions import set_fill
from tests.factories import (
    hostile_places,
    make_city,
    make_list,
    make_model,
    make_ring_list,
    make_run,
    run_planners_jobs,
)
from tests.pages.reading import drawing_of, text_of, url

pytestmark = pytest.mark.django_db


def test_the_map_numbers_the_stops_in_the_order_driven(client):
    tour = drawing_of(client.get(url("run-detail", make_run(make_ring_list()))).text)["tour"]
    assert [(stop["number"], stop["id"]) for stop in tour["stops"]] == list(
        enumerate(["depot", "c4", "c3", "c2", "c1"])
    )
    assert len(tour["legs"]) == 5


def test_a_leg_is_coloured_by_its_congestion_at_the_hour_driven(client):
    legs = drawing_of(client.get(url("run-detail", make_run(make_ring_list(), "file-order"))).text)["tour"]["legs"]
    assert len({leg["colour"] for leg in legs[:4]}) == 1
    assert legs[4]["colour"] != legs[0]["colour"]


def test_the_timetable_shows_wait_service_and_lateness(client):
    day = make_ring_list(c1={"window_start": 497, "service_minutes": 4}, c2={"name": "Mill", "window_end": 505})
    text = text_of(client.get(url("run-detail", make_run(day, "file-order"))))
    assert "10 min 08:10 to 08:21 7 min 4 min 08:21" in text
    assert "Late at 1 stop: Mill by 6 min." in text
    assert "but 6 min late in all" in text


def test_times_on_the_next_day_say_so(client):
    run = make_run(make_list(start=23 * 60 + 55))
    assert " +1" in client.get(url("run-detail", run)).context["headline"].lead


def test_left_out_customers_are_named_on_the_page_and_the_sheet(client):
    day = make_ring_list(c2={"name": "Mill"})
    leave_out(day, ["c2"])
    run = make_run(day)
    for page in ("run-detail", "run-sheet"):
        assert "Left out of this tour: Mill." in text_of(client.get(url(page, run)))


def test_estimated_legs_are_marked(client):
    day = make_ring_list()
    day.set_places([*day.places(), Place("new", lat=51.52, lon=0.02)])
    day.save()
    set_fill(day.city.profiles.last(), True)
    response = client.get(url("run-detail", make_run(day)))
    assert response.text.count('class="estimated"') == 2
    assert sum(leg["estimated"] for leg in drawing_of(response.text)["tour"]["legs"]) == 2


def test_a_tour_without_coordinates_has_a_timetable_and_no_map(client):
    day = make_ring_list()
    day.city.sites.update(lat=None, lon=None)
    day.set_places([replace(place, lat=None, lon=None) for place in day.places()])
    day.save()
    run = make_run(day)
    for page in ("run-detail", "run-adjust"):
        response = client.get(url(page, run))
        assert "folium-map" not in response.text
        assert "no coordinates" in response.text
        assert "Back at 08:50" in text_of(response)
    assert "GPX" not in client.get(url("run-sheet", run)).text


def test_a_list_without_customers_has_every_page(client):
    run = make_run(make_list(customers=0))
    for page in ("run-detail", "run-adjust", "run-sheet"):
        assert "ack at 08:00" in text_of(client.get(url(page, run)))
    assert "Back at 08:00, with no customer to visit." in text_of(client.get(url("run-detail", run)))
    assert client.get(url("compare", run.customer_list)).status_code == 200


def test_the_papers_method_shows_its_speeds_its_misfit_and_its_predictions(client):
    city = make_city()
    make_model(city)
    charts = client.get(url("run-detail", run := make_run(make_list(city), "mlpl-htsp")))
    assert f"ζ = {run.details['zeta']:.4f}" in text_of(charts)
    assert "<polyline" in charts.context["charts"]["speeds"]
    assert charts.context["charts"]["predictions"].count("<title>") == 5
    assert url("run-export", run, "lp") in charts.text


def test_a_search_says_whether_it_started_from_a_models_past_tours(client):
    model = make_model(city := make_city(), days=10)
    for places, afresh in ((None, False), (hostile_places(), True)):
        day = make_list(city, places=places)
        assert "Search also starts from its past tours" in client.get(url("list-detail", day)).text
        page = client.post(url("list-detail", day), {"model": model.pk, "time_limit": 0.01}).url
        run_planners_jobs()
        text = text_of(client.get(page))
        assert "Search from past tours" in text
        assert ("the search started afresh" in text) == afresh


def test_a_search_shows_its_progress_and_offers_no_linear_program(client):
    response = client.get(url("run-detail", run := make_run()))
    assert "<polyline" in response.context["charts"]["progress"]
    assert url("run-export", run, "lp") not in response.text


def test_a_worse_run_points_to_the_best(client):
    day = make_ring_list()
    make_run(day)
    assert "A better tour is knownSearch, 50 min" in text_of(client.get(url("run-detail", make_run(day, "file-order"))))


def test_a_run_says_when_its_list_has_changed_since(client):
    run = make_run()
    assert "have changed since" not in client.get(url("run-detail", run)).text
    leave_out(run.customer_list, ["L001"])
    assert "have changed since" in client.get(url("run-detail", run)).text


def test_a_sheet_says_when_a_note_for_the_driver_has_changed(client):
    run = make_run(day := make_ring_list())
    day.set_places([replace(place, extra={"Note": "New gate code"}) for place in day.places()])
    day.save()
    assert "have changed since" in client.get(url("run-sheet", run)).text
    make_run(day)
    assert "have changed since" not in client.get(url("home")).text


def test_a_failed_run_gives_its_reason_and_can_be_retried(client):
    run = make_run(solved=False)
    Job.objects.update(state="failed", error="It ran out of memory.")
    assert "Failed It ran out of memory. Retry" in text_of(client.get(url("run-detail", run)))
    assert client.post(url("job-retry", run.job)).headers["HX-Refresh"] == "true"
    assert Job.objects.get().state == "queued"


def test_polling_a_job_reloads_the_page_only_once_it_has_ended(client):
    job = make_run(solved=False).job
    assert "HX-Refresh" not in client.get(url("job-status", job)).headers
    cancel(job)
    assert "HX-Refresh" in client.get(url("job-status", job)).headers
    assert "job-ended" in client.get(url("job-status", job), {"stay": 1}).headers["HX-Trigger"]


def test_cancelling_rejects_get(client):
    job = make_run(solved=False).job
    assert client.get(url("job-cancel", job)).status_code == 405
    assert Job.objects.get().active


def test_an_unsolved_run_has_no_sheet_and_cannot_be_adjusted(client):
    run = make_run(solved=False)
    for page in ("run-sheet", "run-adjust"):
        assert client.get(url(page, run)).url == url("run-detail", run)


def test_the_sheet_has_the_extra_columns_and_a_navigation_link_for_each_stop(client):
    day = make_ring_list(c1={"extra": {"Phone": "+44 (0)20 7946 0000", "Note": "Side door"}})
    response = client.get(url("run-sheet", make_run(day)))
    assert "Note: Side door" in text_of(response)
    assert 'href="tel:+442079460000"' in response.text
    assert "destination=51.510000%2C0.010000" in response.text
    assert response.text.count(">Navigate<") == 6
