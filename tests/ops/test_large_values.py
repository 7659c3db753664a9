"""Values past what PostgreSQL takes in one statement, and files too large to read in a request."""

import hashlib
import random

import pytest
from django.db import connection
from django.urls import reverse

from routing.jobs import run_pending
from routing.models import Blob, Job, Profile, Upload
from routing.services.profiles.copies import copy_profile
from routing.services.profiles.versions import create_roads_profile
from routing.services.research.experiments import start_experiment
from tests.factories import make_city
from tests.pages.forms import arrive, file, visit
from tests.traffic.streets import block, write_extract

pytestmark = pytest.mark.django_db

# Wide notes make a file large without making it slow to read.
NOTE = "n" * 60_000
LEGS = [(origin, target) for origin in range(1, 11) for target in range(1, 11) if origin != target]


def large_table(minutes="10"):
    rows = "".join(f"L{origin:03},L{target:03},08:00,{minutes},{NOTE}\n" for origin, target in LEGS)
    return file("from,to,departure,minutes,note\n" + rows, "large.csv")


def large_speeds(kmh):
    return file("way_id,hour,kmh,note\n" + "".join(f"{way},8,{kmh},{NOTE}\n" for way in range(1, 91)), "speeds.csv")


def upload_table(client, city, table):
    return visit(client, "profile-new", city.pk).press("Create the profile", file=table, name="Large")


def test_an_extract_past_postgresqls_limit_for_a_value_is_stored_whole():
    extract = random.Random(0).randbytes(1_000_003) * 272
    profile = create_roads_profile(make_city(), "Roads", extract, "large.osm.pbf")
    stored = hashlib.sha256()
    for piece in profile.blobs.get().stream():
        stored.update(piece)
    assert stored.digest() == hashlib.sha256(extract).digest()


def test_a_value_that_was_stored_in_one_row_opens_and_is_copied(client):
    city = make_city()
    table = file("from,to,minutes\ndepot,L001,10\nL001,depot,10\n")
    upload_table(client, city, table)
    profile, value = city.profiles.latest("pk"), random.Random(0).randbytes(9_000_000)
    traffic = profile.traffic
    traffic.measured = Blob.objects.create(profile=profile, data=value)
    traffic.save()
    assert traffic.measured.content() == value
    assert copy_profile(Profile.objects.get(pk=profile.pk), "Copy").traffic.measured.content() == value


def test_a_large_table_is_read_by_a_job_that_the_planner_can_watch(client):
    city = make_city()
    page = upload_table(client, city, large_table())
    assert "Reading large.csv" in page.text
    assert city.profiles.count() == 1
    assert page.url.rstrip("?") in visit(client, "profile-new", city.pk).html
    run_pending()
    done = arrive(client.get(page.url))
    assert "large.csv is imported" in done.html and "Not used" in done.text
    assert city.profiles.get(name="Large").traffic.summary["sites"] == 10
    assert Upload.objects.get().content() == b""


def test_a_question_about_a_large_table_is_asked_and_its_answer_read_by_another_job(client):
    city = make_city()
    url = upload_table(client, city, large_table("5:30")).url
    run_pending()
    page = arrive(client.get(url))
    (answer,) = (label for label, sent in page.buttons.items() if "m:ss" in sent.get("answer", ""))
    page.send(answer)
    assert "Reading large.csv" in page.press(answer).text
    assert run_pending() == 1
    assert [profile.name for profile in city.profiles.all()] == ["Estimate", "Large"]


def test_discarding_a_large_table_stops_its_job(client):
    upload_table(client, make_city(), large_table())
    client.post(reverse("upload-discard", args=[Upload.objects.get().pk]))
    assert not Job.objects.exists()


def test_the_api_answers_for_a_large_table_as_for_a_small_one(client):
    path = f"/api/cities/{make_city().pk}/profiles"
    made = client.post(path, {"name": "Large", "file": large_table()})
    assert (made.status_code, made.json()["traffic"]["summary"]["sites"]) == (201, 10)
    assert not Upload.objects.exists()
    refused = client.post(path, {"name": "Large", "file": large_table("slow")})
    assert (refused.status_code, refused.json()["findings"][0]["row"]) == (400, 2)


def test_a_program_that_will_not_wait_polls_its_upload(client):
    sent = client.post(f"/api/cities/{make_city().pk}/profiles", {"name": "L", "file": large_table(), "wait": False})
    assert (sent.status_code, sent.json()["job"]["state"], sent.json()["profile"]) == (202, "queued", None)
    run_pending()
    assert client.get(f"/api/uploads/{sent.json()['id']}").json()["profile"]["name"] == "L"


@pytest.mark.parametrize(("kmh", "state", "error"), [("10", "done", ""), ("fast", "failed", "speeds.csv: row 2")])
def test_large_speeds_that_come_with_roads_are_read_by_the_roads_job(client, tmp_path, kmh, state, error):
    extract = file(write_extract(tmp_path / "block.osm", block()).read_bytes(), "block.osm")
    fields = {"name": "Roads", "kind": "roads", "file": extract, "speeds": large_speeds(kmh)}
    assert client.post(f"/api/cities/{make_city().pk}/profiles", fields).status_code == 201
    run_pending()
    profile = Profile.objects.get(name="Roads")
    assert (profile.job.state, profile.job.error[: len(error)]) == (state, error)
    if state == "done":
        assert set(profile.blobs.all()) == {profile.traffic.data, profile.traffic.measured, profile.addresses.book}


def test_no_statement_of_an_experiment_holds_all_its_days():
    """A thousand days of a thousand customers pass the 268 MB that jsonb takes."""
    city, sizes = make_city(), []

    def measure(execute, sql, parameters, *others):
        sizes.append(sum(repr(getattr(each, "obj", each)).count("depot") for each in parameters or ()))
        return execute(sql, parameters, *others)

    with connection.execute_wrapper(measure):
        experiment = start_experiment(
            city, city.profiles.get(), ["htsp"], generated_days=8, customers=3, reference_seconds=1
        )
        run_pending()
    experiment.refresh_from_db()
    assert [day["customers"] for day in experiment.results] == [3] * 8
    assert 0 < max(sizes) < 8
