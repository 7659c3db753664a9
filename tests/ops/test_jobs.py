from datetime import timedelta

import pytest
from django.contrib.auth.models import Group
from django.db import OperationalError
from django.utils import timezone

from routing.engine.errors import Cancelled
from routing.jobs import Done, FanOut, cancel, handler, retry, run_pending, submit, workers_alive
from routing.jobs.claims import claim_next
from routing.jobs.execution import CRASHED, Reporter, execute
from routing.jobs.liveness import beat, retire, sweep
from routing.models import Job, Worker
from tests.ops.probe import handlers

pytestmark = pytest.mark.django_db
LONG_AGO = timezone.now() - timedelta(hours=1)


def run(function):
    handler("scripted")(function)
    job = submit("scripted", "Scripted", {})
    run_pending()
    return Job.objects.filter(pk=job.pk).first()


def now(job):
    job.refresh_from_db()
    return job


def gather(*each, kind="square"):
    return submit("gather", "Squares", {"kind": kind, "each": list(each)})


def run_one(queue):
    execute(claim_next(queue, "node/1"))


def lose_worker():
    Job.objects.update(heartbeat=LONG_AGO)
    sweep()


def test_a_job_ends_with_its_result_and_times():
    job = submit("square", "Square", 7)
    assert job.active and run_pending() == 1
    assert (now(job).state, job.result, job.progress, job.attempts, job.active) == ("done", 49, 1, 1, False)
    assert job.started <= job.finished


def test_an_expected_failure_is_shown_as_it_is():
    job = submit("square", "Square", -1)
    run_pending()
    assert (now(job).state, job.error) == ("failed", "-1 is negative.")
    assert "Traceback" not in job.log


def test_a_crash_keeps_its_traceback_in_the_log_only():
    job = run(lambda job, progress: {}["se\0cret"])
    assert (job.state, job.error) == ("failed", CRASHED)
    assert "KeyError" in job.log


def test_a_store_that_fails_leaves_nothing_behind():
    job = run(lambda job, progress: Done(lambda: [Group.objects.create(name="half"), 1 / 0], "result"))
    assert (job.state, job.result, Group.objects.count()) == ("failed", None, 0)


def test_a_job_of_an_unknown_kind_fails_and_says_so():
    job = submit("from-the-future", "Unknown", {})
    run_pending()
    assert "from-the-future" in now(job).error


def test_losing_the_database_is_not_counted_as_the_jobs_failure():
    def unlucky(job, progress):
        raise OperationalError("the connection is closed")

    with pytest.raises(OperationalError):
        run(unlucky)
    lose_worker()
    assert Job.objects.get().state == "queued"


def test_a_job_held_by_two_workers_has_one_result():
    job = submit("store", "Store", {})
    first = claim_next("runs", "a")
    assert claim_next("runs", "b") is None

    def overtaken(row, progress):
        lose_worker()
        handler("store")(handlers.store)
        run_pending()
        return Done(lambda: Group.objects.create(name="too late"), "too late")

    handler("store")(overtaken)
    execute(first)
    assert (now(job).state, job.result) == ("done", 2)
    assert [group.name for group in Group.objects.all()] == [f"stored by job {job.pk}"]


@pytest.mark.parametrize("stop", [cancel, Job.delete])
def test_progress_stops_a_job_that_was_cancelled_or_deleted(stop):
    job = submit("echo", "Echo", {})
    claim = claim_next("runs", "a")
    stop(job)
    with pytest.raises(Cancelled):
        Reporter(claim)(0.5, "Working")


@pytest.mark.parametrize("stop", [cancel, Job.delete])
def test_a_job_stopped_at_the_last_moment_stores_nothing(stop):
    job = run(lambda job, progress: stop(job) and Done(lambda: Group.objects.create(name="unwanted")))
    assert job is None or job.state == "cancelled"
    assert not Group.objects.exists()


def test_progress_is_cheap_but_shows_each_new_step(django_assert_max_num_queries):
    job = submit("echo", "Echo", {})
    report = Reporter(claim_next("runs", "a"))
    with django_assert_max_num_queries(50):
        for step in range(2000):
            report(step / 2000, f"Day {step}")
        report(2, "Fitting")
    assert (now(job).message, job.progress) == ("Fitting", 1)


def test_only_an_active_job_is_cancelled_and_only_a_stopped_one_retried():
    job = submit("square", "Square", 3)
    assert not retry(job) and cancel(job) and not cancel(job) and run_pending() == 0
    assert retry(job) and job.finished is None and run_pending() == 1
    assert not cancel(job) and not retry(job)
    assert (job.state, job.result) == ("done", 9)


def test_a_parent_waits_with_its_parts_progress_and_then_reads_them_in_order():
    job = gather(3, 1, 2, 4)
    run_one("runs")
    run_one("background")
    assert (now(job).state, job.progress, job.message) == ("waiting", 0.25, "1 of 4 parts done")
    run_pending()
    assert (now(job).state, job.result) == ("done", [9, 1, 4, 16])


def test_parts_can_have_parts():
    job = gather({"kind": "square", "each": [1, 2]}, {"kind": "square", "each": [3]}, kind="gather")
    run_pending()
    assert now(job).result == [[1, 4], [9]]


def test_a_fan_out_without_parts_is_refused():
    with pytest.raises(ValueError, match="at least one"):
        FanOut("square", [])


def test_a_failed_part_fails_the_parent_and_a_retry_keeps_the_parts_that_are_done():
    job = gather(2, -1, 3)
    run_pending()
    assert (now(job).state, job.error) == ("failed", "-1 is negative.")
    assert [part.state for part in job.parts.all()] == ["done", "failed", "cancelled"]
    job.parts.filter(position=2).update(payload=5)
    assert retry(job) and run_pending() == 3
    assert (now(job).result, job.error) == ([4, 25, 9], "")


def test_cancelling_a_parent_cancels_its_parts():
    job = gather(1, 2, 3)
    run_one("runs")
    claim_next("background", "a")
    cancel(job)
    assert set(Job.objects.values_list("state", flat=True)) == {"cancelled"}


def test_a_short_fan_out_does_not_wait_for_a_long_one():
    long, short = gather(*range(20)), gather(1, 2)
    for queue in ["runs"] * 2 + ["background"] * 4 + ["runs"]:
        run_one(queue)
    assert (now(long).state, now(short).state) == ("waiting", "done")


def test_a_parent_is_resumed_even_if_the_last_parts_worker_died_before_telling_it():
    job = gather(1)
    run_one("runs")
    job.parts.update(state="done", result=1)
    sweep()
    run_pending()
    assert now(job).result == [1]


def test_a_lost_job_is_taken_up_a_bounded_number_of_times_and_can_then_be_retried(settings):
    job = submit("square", "Square", 2)
    for _ in range(settings.JOB_ATTEMPTS):
        claim_next("runs", "a")
        sweep()
        assert now(job).state == "running"
        lose_worker()
    assert now(job).state == "failed" and "stopped answering" in job.error
    assert retry(job) and run_pending() == 1 and now(job).result == 4


def test_a_heartbeat_keeps_a_job_with_its_worker():
    job = submit("echo", "Echo", {})
    claim = claim_next("runs", "node/1")
    Job.objects.update(heartbeat=LONG_AGO)
    beat("node/1", ["runs"], claim)
    sweep()
    assert now(job).state == "running"


def test_an_orderly_stop_uses_up_no_attempt_and_leaves_other_workers_alone():
    ours, theirs = submit("echo", "Ours", {}), submit("echo", "Theirs", {})
    claim_next("runs", "node/1"), claim_next("runs", "node2/1")
    retire("node", crashed=False)
    assert (now(ours).state, ours.attempts, now(theirs).state) == ("queued", 0, "running")


def test_workers_are_alive_while_one_that_takes_runs_has_a_recent_heartbeat():
    beat("node/1", ["background"], None)
    assert not workers_alive()
    beat("node/2", ["runs"], None)
    assert workers_alive()
    Worker.objects.update(heartbeat=LONG_AGO)
    assert not workers_alive()


def test_a_job_is_kept_when_there_is_no_broker(django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True) as sent:
        job = submit("square", "Square", 4)
    assert len(sent) == 1 and now(job).state == "queued"
