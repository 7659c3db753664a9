import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from routing.jobs import run_pending
from tests.factories import make_city, make_list, run_planners_jobs
from tests.fleets import SPLIT, make_fleet_list, make_fleet_run

pytestmark = pytest.mark.django_db


@pytest.fixture
def call(client):
    def send(method, path, body=None, status=200):
        response = getattr(client, method)(f"/api{path}", body, content_type="application/json")
        assert response.status_code == status, response.text
        return response.json() if response.content else None

    return send


def test_vans_are_uploaded_typed_and_deleted(client, call):
    path = f"/cities/{make_city().pk}/vehicles"
    file = SimpleUploadedFile("vans.csv", b"id,count,capacity_kg,shift_end\nvan,2,800,16:00\n")
    assert client.post(f"/api{path}", {"file": file}).json() == {"saved": 2, "warnings": []}
    vans = call("patch", path, [{"id": "a/b", "end": None, "skills": ["lift"]}])
    assert [(van["id"], van["shift_end"]) for van in vans] == [
        ("van-1", "16:00:00"),
        ("van-2", "16:00:00"),
        ("a/b", None),
    ]
    assert call("put", path, vans[1:]) == vans[1:]
    call("delete", f"{path}/a/b", status=204)
    call("delete", f"{path}/a/b", status=404)
    assert call("get", path)["items"] == vans[1:2]


@pytest.mark.parametrize(
    ("vans", "complaint"),
    [
        ([{"id": "a"}, {"id": "a"}], "Two vans"),
        ([{"id": " "}], "needs an id"),
        ([{"id": "a", "capacities": {"kg": -1}}], "0 or more"),
        ([{"id": "a", "count": 10**9}], "up to 1,000 vans"),
    ],
)
def test_bad_vans_are_refused(call, vans, complaint):
    assert complaint in call("put", f"/cities/{make_city().pk}/vehicles", vans, 400)["detail"]


def test_a_list_is_given_vans_and_a_shift(call):
    path = f"/lists/{make_fleet_list().pk}/vehicles"
    fleet = call("patch", path, {"vehicles": ["blue"], "shifts": {"blue": {"shift_start": "9:30"}}})
    assert [(van["id"], van["shift_start"]) for van in fleet["vehicles"]] == [("blue", "09:30:00")]
    assert "pink is not a van" in call("patch", path, {"vehicles": ["pink"]}, 400)["detail"]
    assert call("get", path) == fleet


def test_a_run_with_a_number_of_vans(call):
    run = call("post", f"/lists/{make_list().pk}/runs", {"vans": 2, "iterations": 100, "buffer": 10}, 201)
    run_planners_jobs()
    run = call("get", f"/runs/{run['id']}")
    assert sorted(tour["vehicle"] for tour in run["tours"]) == ["van-1", "van-2"]
    assert (run["unserved"], run["buffer"], run["fleet"]["balance"], run["lower_bound"]) == ([], 10, True, None)


def test_a_plan_is_timed_adjusted_and_opened_by_van(call):
    path = f"/runs/{make_fleet_run().pk}"
    heavy = {"orders": {"red": [*SPLIT["red"], *SPLIT["blue"]]}}
    assert call("post", f"{path}/times", heavy)["red"]["broken"] == ["red would carry 60 kg, and takes 40 kg."]
    call("post", f"{path}/adjust", heavy, 400)
    saved = call("post", f"{path}/adjust", {"orders": {"red": SPLIT["red"]}}, 201)
    run_planners_jobs()
    assert [each["id"] for each in call("get", f"/runs/{saved['id']}")["unserved"]] == SPLIT["blue"]
    assert call("post", f"{path}/van-day", {"vehicle": "blue"}, 201)["list_id"] != saved["list_id"]


def test_numbers_of_vans_are_compared(call):
    count = call("post", f"/lists/{make_fleet_list().pk}/van-counts", {"most": 2}, 201)
    run_pending()
    results = call("get", f"/van-counts/{count['id']}")["results"]
    assert [(each["vans"], each["unserved"]) for each in results] == [(1, 2), (2, 0)]
