import pytest

from routing.jobs import run_pending
from routing.models import Run
from tests.factories import make_city, make_list, make_ring_list, make_run, run_planners_jobs


def test_a_run_is_queued_then_has_its_tour_bound_and_fixed_matrix_time(api):
    run = api.post(f"/lists/{make_ring_list().pk}/runs", iterations=100)
    assert (run["state"], run["minutes"]) == ("queued", None)
    run_pending()
    run = api.get(f"/runs/{run['id']}")
    assert (run["state"], run["minutes"]) == ("done", 50)
    assert [stop["id"] for stop in run["tours"][0]["stops"]] == ["depot", "c4", "c3", "c2", "c1", "depot"]
    assert 45 < run["lower_bound"] <= 50 <= run["fixed_matrix_minutes"]


def test_a_cancelled_run_gets_no_tour_until_it_is_retried(api):
    run = api.post(f"/lists/{make_ring_list().pk}/runs", method="file-order")
    assert api.post(f"/runs/{run['id']}/cancel", 200)["state"] == "cancelled"
    run_planners_jobs()
    assert api.get(f"/runs/{run['id']}")["tours"] == []
    assert api.post(f"/jobs/{run['job']['id']}/retry", 200)["state"] == "queued"
    run_planners_jobs()
    assert api.get(f"/runs/{run['id']}")["minutes"] == 80


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"method": "magic"}, "no method"),
        ({"time_limit": -1}, "time limit"),
        ({"seed": -1}, "seed"),
        ({"method": "mlpl-htsp"}, "Train one first"),
        ({"method": "manual"}, "order"),
        ({"method": "manual", "order": ["c1", "c2", "c3"]}, "leaves out c4"),
        ({"method": "htsp", "order": []}, "take an order"),
    ],
)
def test_it_refuses_a_run_that_cannot_work(api, fields, reason):
    assert reason in api.post(f"/lists/{make_ring_list().pk}/runs", 400, **fields)["detail"]
    assert not Run.objects.exists()


def test_a_trained_model_serves_mlpl_htsp(api):
    day = make_list()
    model = api.post(f"/cities/{day.city_id}/models", customers=5, days=20)
    run_pending()
    assert api.get(f"/models/{model['id']}")["state"] == "done"
    run = api.post(f"/lists/{day.pk}/runs", method="mlpl-htsp")
    run_planners_jobs()
    run = api.get(f"/runs/{run['id']}")
    assert (run["state"], run["model_id"]) == ("done", model["id"])
    assert not [warning for warning in run["warnings"] if "trained" in warning]
    assert run["details"]["zeta"] >= 0


def test_listing_runs_takes_two_queries(api, django_assert_max_num_queries):
    day = make_list()
    for seed in range(4):
        make_run(day, seed=seed)
    with django_assert_max_num_queries(2):
        assert api.get("/runs")["count"] == 4


def test_an_export_is_an_attachment_with_a_plain_name(api, client):
    run = make_run(make_list(name='"\r\nX: Søn'))
    for path in (f"/api/runs/{run.pk}/export/gpx", f"/runs/{run.pk}/export/gpx/"):
        assert client.get(path)["Content-Disposition"] == f'attachment; filename="x-sn-run-{run.pk}.gpx"'


def test_the_literal_lp_is_exported_for_the_methods_that_have_one(api, client):
    day = make_ring_list()
    assert b"Minimize" in client.get(f"/api/runs/{make_run(day, 'pl-htsp').pk}/export/lp").content
    assert "no linear program" in api.get(f"/runs/{make_run(day).pk}/export/lp", 400)["detail"]


def test_a_linear_program_too_large_for_a_download_is_left_to_the_command_line(api):
    run = make_run(make_list(make_city(sites=50), customers=50), "file-order")
    Run.objects.update(method="pl-htsp")
    assert "--write-lp" in api.get(f"/runs/{run.pk}/export/lp", 400)["detail"]


def test_departures_are_planned_again_for_each_start(api):
    sweep = api.post(f"/lists/{make_ring_list().pk}/departures", first="07:00", last="09:00", step_minutes=120)
    run_pending()
    results = api.get(f"/departures/{sweep['id']}")["results"]
    assert [(result["start"], result["minutes"]) for result in results] == [("07:00:00", 50), ("09:00:00", 50)]


def test_an_experiment_covers_lists_and_generated_days(api):
    city = make_city()
    fields = {"list_ids": [make_list(city).pk], "generated_days": 2, "customers": 5, "time_limit": 0.5}
    experiment = api.post(f"/cities/{city.pk}/experiments", methods=["htsp", "search"], **fields)
    run_pending()
    experiment = api.get(f"/experiments/{experiment['id']}")
    assert [day["name"] for day in experiment["results"]] == ["Monday", "Generated 1", "Generated 2"]
    assert [(row["method"], row["new_bests"]) for row in experiment["summary"]] == [("htsp", 0), ("search", 0)]
    assert experiment["summary"][1]["ties"] == 3


def test_nonsense_is_refused_before_it_reaches_the_database(api):
    day = make_list()
    city, profile = f"/cities/{day.city_id}", day.city.profiles.get()
    api.post(f"/lists/{day.pk}/departures", 422, first="7:00", last="8:00", step_minutes=float("inf"))
    api.post(f"{city}/experiments", 400, methods=["search"], generated_days=1, customers=-1)
    area = {"name": "\0", "lat": 1, "lon": 1, "radius_km": 1, "kmh": [9] * 24}
    assert "not text" in api.patch(f"/profiles/{profile.pk}", 400, settings={"areas": [area]})["detail"]
    options = '{"columns": {"\\ud800": "extra"}}'
    assert "not text" in api.upload(f"{city}/lists", "id\nL001\n", 400, options=options)["detail"]
    for name in ("limit", "offset"):
        api.get(f"/runs?{name}={10**30}", 422)
