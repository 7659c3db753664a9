import datetime

from django.db import connection
from django.test.utils import CaptureQueriesContext

from routing.models import Tick
from routing.services.outcomes.tallies import weeks_of
from tests.day.planner import two_vans
from tests.driving.street import DATE
from tests.outcomes.days import day_with_a_failure, driven_later, next_list, results
from tests.pages.reading import text_of


def page(planner, path=""):
    return text_of(planner.client.get(f"/lists/{planner.day.pk}/{path}"))


def post(planner, path, **fields):
    return text_of(planner.client.post(f"/lists/{planner.day.pk}/{path}/", fields, follow=True))


def test_in_the_morning_no_page_forecasts_yesterday(clock):
    planner, _, _ = day_with_a_failure(c={"window_end": 600})
    clock.set("20:00")
    assert "1 stop will be late" in page(planner)
    clock.set("31:00")
    day, home = page(planner), text_of(planner.client.get("/"))
    assert "This day is over. 4 stops not reported." in day
    assert not [word for word in ("will be late", "expected", "Leaving at", "Add an order") if word in day]
    assert "Closed: 1 of 6 done, 1 failed, 4 not reported." in home
    assert "Follow today" not in home
    assert "takes no other plan" in page(planner, "plans/")


def test_a_day_on_paper_is_closed_and_ticked_on_its_outcomes_page(clock):
    planner, _, _ = two_vans()
    clock.set("17:00")
    assert "Closed by a planner on 4 March at 17:00" in post(planner, "close")
    assert "6 stops not reported" in page(planner)
    assert "one by one" in post(planner, "tick", kind="done", stop=["a", "b"], time="09:00")
    assert "2 of 6 orders done" in post(planner, "tick", kind="done", stop=["a", "b"])
    assert "already" in post(planner, "tick", kind="failed", stop=["c", "a"])
    assert results(planner)["c"] == "not reported"
    assert (
        "&lt;b&gt;"
        in planner.client.post(
            f"/lists/{planner.day.pk}/tick/", {"kind": "failed", "stop": "c", "note": "<b>"}, follow=True
        ).text
    )
    assert "1 of 6 orders done" in post(planner, "tick", undo=Tick.objects.first().pk)
    assert "On the road" in post(planner, "close", reopen="")


def test_the_next_list_names_what_is_left_over_until_it_is_decided():
    tuesday, _, _ = day_with_a_failure()
    wednesday = next_list(tuesday)
    assert "Close it to carry them over" in page(wednesday)
    post(tuesday, "close")
    assert "Take or decline 1 order" in page(wednesday)
    assert "Shop b Failed Nobody in" in page(wednesday, "carry-over/")
    choice = {f"offer:{tuesday.day.pk}:b": "take"}
    assert "1 order added" in (answer := post(wednesday, "carry-over", **choice))
    assert "Take or decline" not in answer
    assert "not on offer" in post(wednesday, "carry-over", **choice)
    assert "Carried over to Wednesday" in page(tuesday, "outcomes/")


def test_a_citys_weeks_add_up_its_closed_days_and_follow_a_correction(clock):
    planner, red, _ = day_with_a_failure(a={"window_end": 500}, c={"window_end": 520})
    red.serve("c", "08:50", "08:55")
    red.tap("09:30", "finished")
    weeks = f"/api/cities/{planner.day.city_id}/weeks"
    assert planner.call("get", weeks) == []
    clock.set("31:00")
    (week,) = planner.call("get", weeks)
    assert week["monday"] == str(DATE - datetime.timedelta(days=1))
    names = ("done", "failed", "not_reported", "timed", "on_time", "tours", "planned_minutes", "driven_minutes")
    assert [week["totals"][name] for name in names] == [2, 1, 3, 2, 1, 1, 75, 90]
    post(planner, "tick", kind="done", stop="d")
    city = planner.client.get(f"/cities/{planner.day.city_id}/")
    assert "On time: 50%" in text_of(city) and "Failed: 25.0%" in text_of(city)
    assert "Driven: lowest 1.5 at 3 Mar" in city.text
    with CaptureQueriesContext(connection) as queries:
        planner.call("get", weeks)
    assert not [each for each in queries if '"routing_tick"."row"' in each["sql"]]


def test_many_days_that_were_never_tallied_are_counted_bit_by_bit(clock):
    planner, _, _ = day_with_a_failure()
    for days in (1, 2):
        driven_later(planner, days)
    clock.set("99:00")
    steps = [weeks_of(planner.day.city, most_new=2) for _ in range(2)]
    assert [(sum(week.days for week in each.tallies.values()), each.uncounted) for each in steps] == [(2, 1), (3, 0)]
