"""Home, and the lists of lists and of runs."""

from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from routing.models import Job
from routing.services.lists.details import leave_out
from tests.factories import make_city, make_list, make_ring_list, make_run
from tests.pages.reading import drawing_of, text_of, url

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(("page", "advice"), [("home", "Upload"), ("lists", "Upload one"), ("runs", "Open a list")])
def test_an_empty_page_says_what_to_do_next(client, page, advice):
    assert advice in text_of(client.get(url(page))).split("yet")[1]


def test_home_shows_the_best_tour_on_a_map(client):
    day = make_ring_list()
    make_run(day)
    make_run(day, "file-order")
    response = client.get(url("home"))
    assert "Back at 08:50" in text_of(response)
    assert "09:20" not in text_of(response)
    assert drawing_of(response.text)["tour"]["stops"][1]["id"] == "c4"


def test_home_shows_the_customers_and_the_progress_while_the_first_run_works(client):
    make_run(solved=False)
    response = client.get(url("home"))
    assert "Monday is being planned" in text_of(response)
    assert len(drawing_of(response.text)["points"]) == 6


def test_home_says_why_the_first_run_failed(client):
    make_run(solved=False)
    Job.objects.update(state="failed", error="Its worker died.")
    assert "Its worker died. Retry" in text_of(client.get(url("home")))


def test_a_lists_best_tour_is_for_the_customers_planned_last(client):
    day = make_list()
    leave_out(day, ["L001", "L002"])
    shorter = make_run(day)
    leave_out(day, [])
    whole = make_run(day)
    assert shorter.minutes < whole.minutes
    assert client.get(url("lists")).context["lists"] == [(day, whole)]


def test_lists_are_filtered_by_name_city_and_date(client):
    monday, friday = make_list(), make_list(make_city("York"), name="Friday 100%", day=date(2030, 1, 4))

    def found(**filters):
        return [each for each, _ in client.get(url("lists"), filters).context["lists"]]

    assert found(q="%") == found(q="york") == found(date="2030-01-04") == [friday]
    assert found(city=monday.city_id) == [monday]
    assert found(city="x") == found(date="soon") == found(q="\0nothing") == []


def test_runs_are_filtered_by_method_and_state(client):
    solved, queued = make_run(), make_run(method="htsp", solved=False)
    assert client.get(url("runs"), {"method": "htsp"}).context["runs"] == [queued]
    assert client.get(url("runs"), {"state": "done", "q": "monday"}).context["runs"] == [solved]


def test_paging_keeps_the_filter(client):
    city = make_city()
    for k in range(27):
        make_list(city, name=f"Day {k}")
    assert 'href="?q=day&amp;page=2"' in client.get(url("lists"), {"q": "day"}).text
    assert len(client.get(url("lists"), {"q": "day", "page": 99}).context["lists"]) == 2


def test_the_number_of_queries_does_not_grow_with_the_rows(client):
    day = make_list()

    def add_rows(start):
        make_run(make_list(), "file-order")
        make_run(make_list(day=date(2020, 1, 1)), "file-order")
        day.start = start
        make_run(day, "file-order")
        make_run(make_list(), "file-order", solved=False)
        make_run(make_list(day=date(2020, 1, 1)), "file-order", solved=False)

    def queries():
        counts = []
        for address in (url("home"), url("lists"), url("runs"), url("list-detail", day), url("compare", day)):
            client.get(address)
            with CaptureQueriesContext(connection) as captured:
                assert client.get(address).status_code == 200
            counts.append(len(captured))
        return counts

    add_rows(400)
    few = queries()
    add_rows(410)
    add_rows(420)
    assert queries() == few
