"""The day's page and its buttons."""

import json
import re

import pytest
from django.contrib.auth.models import User
from django.db import connection
from django.test.utils import CaptureQueriesContext

from routing.engine.model.vehicle import Vehicle
from routing.jobs import run_pending
from routing.models import Run
from routing.services.day.proposals import proposal_of
from routing.services.driving.day import chosen_day
from routing.services.driving.progress import today_in
from routing.services.driving.situation import situation_of
from routing.services.plans.chosen import chosen_run
from routing.views.day import timing
from tests.day.planner import two_vans, two_vans_out
from tests.driving.street import Clock, Phone, minutes, street_day
from tests.factories import HOSTILE_NAMES, make_list, make_run
from tests.pages.reading import drawing_of, text_of, url

pytestmark = pytest.mark.django_db


def press(client, route, day, **fields):
    return text_of(client.post(url(f"day-{route}", day), fields, follow=True))


def read(client, route, day, **query):
    return text_of(client.get(url(route, day), query))


def waiting(day):
    return proposal_of(day, chosen_run(day))


def send(client, day):
    assert "Sent." in press(client, "send", day, run=waiting(day).pk)


def pins(client, day):
    return {pin["id"]: pin for pin in drawing_of(client.get(url("list-detail", day)).text)["tour"]["stops"]}


def test_one_van_and_a_clean_file_meet_no_word_of_vans_handovers_or_problems(client):
    day = street_day("abd")
    pages = [read(client, "list-detail", day), read(client, "day-stop", day, stop="b")]
    pages += [press(client, "order", day, id="c"), read(client, "day-places", day, stop="c")]
    assert "After Shop b, at 08:40 +0 min" in pages[-1]
    pages.append(press(client, "move", day, stop="c", van="van"))
    assert "New: Shop c." in pages[-1]
    assert not re.findall(r"\b(?:vans?|hand|handover|goods|Problems)\b", " ".join(pages), flags=re.IGNORECASE)


def test_before_the_first_tick_only_a_van_whose_work_has_changed_is_timed_anew(monkeypatch):
    planner, _, _ = two_vans(c={"window_end": minutes("08:30")})
    planner.call("post", "cancel", {"id": "e"})
    planner.edit("a", name="New name")
    situation, anew, progress_of = situation_of(planner.day, chosen_day(planner.day)), [], timing.progress_of
    monkeypatch.setattr(timing, "progress_of", lambda *given: anew.append(given[1].van.id) or progress_of(*given))
    assert timing.timed(situation).vans == today_in(situation, by_the_clock=False).vans
    assert anew == ["blue"]


def test_changes_add_up_in_one_proposal_that_is_drawn_sent_and_undone(client):
    planner, red, blue = two_vans()
    day = planner.day
    press(client, "move", day, stop="c", van="blue")
    press(client, "cancel", day, stop="f")
    page = press(client, "move", day, stop="a", van="red", before="")
    assert "red Now with blue: Shop c. The order of the stops has changed. blue New: Shop c." in page
    assert (pins(client, day)["c"]["van"], pins(client, day)["c"]["moved"], red.stops()) == (1, True, "abc")
    send(client, day)
    assert (red.stops(), sorted(blue.stops())) == ("ba", list("cde"))
    sending = day.sendings.last().pk
    press(client, "undo", day, sending=sending)
    assert "nothing was undone" in press(client, "undo", day, sending=sending)
    assert (red.stops(), blue.stops()) == ("abc", "de")


def test_only_the_proposal_that_the_planner_saw_is_sent(client):
    planner, red, _ = two_vans()
    press(client, "move", planner.day, stop="c", van="blue")
    seen = waiting(planner.day).pk
    press(client, "move", planner.day, stop="b", van="blue")
    assert "Nothing was sent now." in press(client, "send", planner.day, run=seen)
    press(client, "discard", planner.day)
    assert (red.stops(), Run.objects.count()) == ("abc", 1)


def test_a_stale_proposal_shows_its_refusal_here_and_on_its_run(client):
    planner, _, _ = two_vans()
    press(client, "move", planner.day, stop="c", van="blue")
    planner.edit("a", service_minutes=20)
    page, run_page = read(client, "list-detail", planner.day), read(client, "run-detail", waiting(planner.day))
    assert "This cannot be sent. The list has changed" in page and "Send to the drivers" not in page
    assert "It cannot go to the drivers. The list has changed" in run_page and "Use this plan" not in run_page
    assert "Send to the drivers" in press(client, "move", planner.day)


def test_a_late_order_on_the_road_is_fetched_unless_it_needs_no_goods(client):
    planner, red, _ = two_vans_out({"red": "ab", "blue": "ef"})
    red.serve("a", "08:10", "08:15")
    assert "It needs no goods" in press(client, "order", planner.day, id="c")
    assert "Fetches the goods at the depot" in read(client, "day-places", planner.day, stop="c")
    assert "Fetches" not in read(client, "day-places", planner.day, stop="c", no_goods="on")
    assert "New: Fetch goods at the depot and Shop c." in press(client, "move", planner.day, stop="c", van="red")


def test_goods_that_have_left_move_only_once_the_planner_says_where(client):
    planner, _, _ = two_vans_out()
    assert "Where do the goods change vans?" in press(client, "move", planner.day, stop="c", van="blue")
    assert waiting(planner.day) is None
    assert "Leave goods for blue at the depot" in press(
        client, "move", planner.day, stop="c", van="blue", where="depot"
    )


def test_the_stop_that_a_van_goes_on_from_has_no_unread_load():
    vans = [Vehicle(name, capacities={"kg": 90}) for name in ("red", "blue")]
    planner, red, _ = two_vans_out(vans=vans, **{key: {"loads": {"kg": 10}} for key in "abcdef"})
    red.serve("a", "08:10", "08:15")
    Clock.set("08:20")
    run = Run.objects.get(pk=planner.propose()["run_id"])
    assert run.tours[0]["stops"][0]["id"] != "depot"
    assert not [warning for warning in run.warnings if "load" in warning]


def test_a_breakdown_is_handed_over_and_reaches_the_sheets(client):
    planner, red, _ = two_vans_out()
    day = planner.day
    red.serve("a", "08:10", "08:15")
    Clock.set("08:20")
    assert "Shop b and Shop c. To The best van" in press(client, "take-out", day, van="red")
    assert "1 of 6 stops done, 2 on no van." in read(client, "list-detail", day)
    assert "no-store" in client.get(url("run-sheet", chosen_run(day)))["Cache-Control"]
    assert "Taken off this van. Do not go there." in read(client, "run-sheet", chosen_run(day), vehicle="red")
    press(client, "move", day, stop=["b", "c"], where="van")
    send(client, day)
    assert pins(client, day)["d"]["van"] == 1
    sheet = read(client, "run-sheet", chosen_run(day), vehicle="blue")
    assert re.search("09:15 Take over goods from red Shop a .* Goods for: Shop bShop c", sheet)
    assert "Hand goods over to blue" in read(client, "run-sheet", chosen_run(day), vehicle="red")


def test_a_failed_stop_is_tried_again(client):
    day = street_day()
    (phone := Phone(day)).tap("08:12", "failed", "a", note="Shut")
    assert "Try again" in read(client, "day-stop", day, stop="a")
    assert "Try again: Shop a." in press(client, "move", day, stop="a", van="van")
    send(client, day)
    assert sorted(phone.stops()) == list("abcd")


def test_an_improved_order_waits_to_be_sent(client):
    day = street_day("cadb")
    assert "Not sent yet" in press(client, "improve", day)
    run_pending()
    assert "The order of the stops has changed." in read(client, "list-detail", day)
    assert Phone(day).stops() == "cadb"


def test_a_cancellation_is_unheard_until_the_planner_has_told_the_driver(client):
    planner, _, _ = two_vans()
    assert "red Not on the phone yet: Cancelled: Shop b." in press(client, "cancel", planner.day, stop="b")
    assert "Not yet heard" not in press(client, "told", planner.day, van="red")
    assert "On red" in press(client, "cancel", planner.day, stop="b", restore="")


def test_the_chosen_plans_sheets_follow_the_list(client):
    planner, _, _ = two_vans(a={"loads": {"kg": 5}}, b={"loads": {"kg": 7}})
    planner.call("post", "cancel", {"id": "b"})
    planner.edit("c", name="New name", extra={"Gate": "4711"})
    sheet = read(client, "run-sheet", chosen_run(planner.day), vehicle="red")
    for words in ("after 2 stops", "Load before leaving: 5 kg.", "Shop b Cancelled. Do not go there.", "Gate: 4711"):
        assert words in sheet
    assert "New name" in sheet


def test_the_link_of_a_van_that_was_dropped_is_marked_and_can_be_revoked(client):
    planner, red, _ = two_vans()
    planner.change("a>blue", "b>blue", "c>blue")
    page = read(client, "driver-links", planner.day)
    assert page.count("No longer in the plan") == page.count("red No longer in the plan") == 1
    client.post(url("driver-links", planner.day), {"vehicle": "red", "action": "revoke"})
    assert red.get().status_code == 401


def test_on_the_road_only_the_rest_can_be_planned(client):
    day = street_day()
    assert "Plan afresh" in read(client, "list-plans", day)
    Phone(day).tap("08:00", "left")
    assert "Plan afresh" not in read(client, "list-plans", day) + read(client, "list-detail", day)


def test_names_stay_text_and_a_reader_neither_writes_nor_is_offered_to(client, settings):
    planner, _, _ = two_vans_out()
    day, name = planner.day, " ".join(HOSTILE_NAMES)
    planner.edit("c", name=name)
    planner.propose("c>blue", handover="van")
    settings.SIGN_IN = True
    client.force_login(User.objects.create(username="reader"))
    with CaptureQueriesContext(connection) as queries:
        pages = [client.get(url(route, day), {"stop": "c"}) for route in ("list-detail", "day-stop")]
        pages.append(parts := client.get(url("list-detail", day), headers={"X-Day-Parts": "1"}))
    for page in pages:
        assert name in text_of(page)
        assert '<form method="post" action="/lists' not in page.text
    drawing = json.loads(re.search(r'"application/json">(.*)</script>', parts.text)[1])
    assert name in [pin["label"] for pin in drawing["stops"]]
    assert {query["sql"].split()[0] for query in queries} == {"SELECT"}


@pytest.mark.parametrize("planned", [False, True])
def test_nonsense_gets_an_answer_and_changes_nothing(client, planned):
    day = make_list()
    chosen = make_run(day, "file-order") if planned else None
    nonsense = dict.fromkeys(["stop", "van", "before", "where", "meet_at", "run", "sending"], "no such")
    for route in ("stop", "places", "van", "order"):
        assert client.get(url(f"day-{route}", day), nonsense).status_code == 200
    for route in ("move", "cancel", "take-out", "send", "discard", "undo", "told", "order"):
        assert client.post(url(f"day-{route}", day), nonsense, follow=True).status_code == 200
    assert (chosen_run(day), Run.objects.count()) == (chosen, planned)
