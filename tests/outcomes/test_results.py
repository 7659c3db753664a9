import csv
import datetime
from io import BytesIO, StringIO

from django.urls import reverse
from openpyxl import load_workbook

from routing.models import DrivenLog, Proof, ProofImage
from routing.models.driving import moment_of
from routing.models.proof import SIGNATURE
from routing.services.plans.chosen import chosen_run
from tests.day.planner import two_vans_out
from tests.driving.street import DATE, tap_at
from tests.outcomes.days import day_with_a_failure, orders, results, tick


def download(planner, kind):
    return planner.client.get(f"/api/lists/{planner.day.pk}/outcomes/{kind}").content


def test_planned_is_the_plan_at_the_first_tick_and_a_handover_is_no_order(clock):
    planner, _, _ = day_with_a_failure(a={"window_end": 8 * 60 + 10})
    before = orders(planner)["c"]["planned"]
    planner.call("post", "cancel", {"id": "f"})
    planner.change("c>blue", handover="van")
    found = orders(planner)
    assert results(planner) == {"a": "done", "b": "failed", "f": "cancelled"} | dict.fromkeys("cde", "open")
    assert [found["c"][name] for name in ("vehicle", "planned_vehicle", "planned")] == ["blue", "red", before]
    assert [found["a"][name] for name in ("planned", "arrived", "ended")] == ["08:10:00", "08:12:00", "08:20:00"]
    assert found["a"]["late_minutes"] == 2


def test_outcomes_outlive_the_plan(clock):
    planner, _, _ = day_with_a_failure()
    clock.set("40:00")
    before = orders(planner)
    planner.call("delete", f"/api/runs/{chosen_run(planner.day).pk}")
    assert orders(planner) == before


def test_the_files_have_each_order_and_keep_text_as_text():
    planner, red, _ = two_vans_out(a={"extra": {"Result": "@mine"}})
    red.tap("08:15", "failed", "a", note="=1+1")
    planner.call("post", "close")
    first, *others = csv.DictReader(StringIO(download(planner, "csv").decode("utf-8-sig")))
    shown = [first[name] for name in ("id", "result", "note", "planned", "ended", "carried_over", "Result (list)")]
    assert shown == ["a", "failed", "'=1+1", "08:10", "08:15", "waiting", "'@mine"]
    assert [(row["result"], row["arrived"], row["ended"]) for row in others] == [("not reported", "", "")] * 5
    note = load_workbook(BytesIO(download(planner, "xlsx"))).active["F2"]
    assert (note.value, note.data_type) == ("=1+1", "s")


def legs():
    return [
        (origin[0], target[0], round(minutes))
        for log in DrivenLog.objects.all()
        for origin, target, _, minutes in log.legs
    ]


def test_stops_ticked_in_one_go_are_no_legs_and_are_not_called_late(clock):
    planner, red, _ = two_vans_out(b={"window_end": 9 * 60})
    red.serve("a", "08:10", "08:15")
    clock.set("10:00")
    taps = [tap_at("09:30", kind, stop) for stop in "bc" for kind in ("arrived", "done")]
    moments = (moment_of(DATE, 570) + datetime.timedelta(seconds=15 * k) for k in range(4))
    red.send(*(tap | {"at": at.isoformat()} for tap, at in zip(taps, moments, strict=True)))
    assert legs() == [("depot", "a", 10)]
    assert [(orders(planner)[key]["in_one_go"], orders(planner)[key]["late_minutes"]) for key in "ab"] == [
        (False, None),
        (True, None),
    ]


def test_neither_a_planners_tick_nor_an_arrival_tapped_on_leaving_ends_a_leg(clock):
    planner, red, blue = two_vans_out()
    clock.set("08:20")
    tick(planner, "done", "a", time="08:15")
    red.serve("b", "08:25", "08:30")
    red.tap("08:41", "arrived", "c")
    blue.serve("d", "09:00", "09:00")
    assert legs() == [("b", "c", 11)]


def test_proof_is_on_the_page_in_the_json_and_in_the_file():
    planner, _, _ = day_with_a_failure()
    proof = Proof.objects.create(tick_id=orders(planner)["a"]["tick_id"], name="At the desk")
    image = proof.images.create(part=SIGNATURE, state=ProofImage.State.STORED)
    path = reverse("proof-image", args=[image.pk])
    assert orders(planner)["a"]["proof"]["signature_url"] == path
    assert f'"At the desk","http://testserver{path}"' in download(planner, "csv").decode()
    assert f'href="{path}"' in planner.client.get(reverse("outcomes", args=[planner.day.pk])).text
