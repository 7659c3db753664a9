"""Runs, comparing and adjusting."""

from django.urls import path

from routing.views import adjust, compare, jobs, leave, runs

urlpatterns = [
    path("lists/<int:pk>/compare/", compare.compare, name="compare"),
    path("lists/<int:pk>/when-to-leave/", leave.when_to_leave, name="when-to-leave"),
    path("sweeps/<int:pk>/plan/<int:index>/", leave.plan_start, name="plan-start"),
    path("scenarios/<int:pk>/bound/", compare.find_bound, name="find-bound"),
    path("runs/", runs.runs, name="runs"),
    path("runs/<int:pk>/", runs.run_detail, name="run-detail"),
    path("runs/<int:pk>/headline/", runs.run_headline, name="run-headline"),
    path("runs/<int:pk>/adjust/", adjust.adjust, name="run-adjust"),
    path("runs/<int:pk>/adjust/times/", adjust.new_times, name="run-new-times"),
    path("runs/<int:pk>/compare-all/", compare.compare_all, name="compare-all"),
    path("jobs/<int:pk>/", jobs.job_status, name="job-status"),
    path("jobs/<int:pk>/cancel/", jobs.job_cancel, name="job-cancel"),
    path("jobs/<int:pk>/retry/", jobs.job_retry, name="job-retry"),
    path("jobs/workers/", jobs.worker_banner, name="worker-banner"),
]
