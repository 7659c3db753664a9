"""Runs, comparing, adjusting and vans."""

from django.urls import path

from routing.views import editing, jobs
from routing.views.cities import vehicles
from routing.views.plans import adjust, runs, what_if
from routing.views.research import compare

urlpatterns = [
    path("lists/<int:pk>/compare/", compare.compare, name="compare"),
    path("lists/<int:pk>/when-to-leave/", what_if.when_to_leave, name="when-to-leave"),
    path("sweeps/<int:pk>/plan/<int:index>/", what_if.plan_start, name="plan-start"),
    path("lists/<int:pk>/how-many-vans/", what_if.how_many_vans, name="how-many-vans"),
    path("van-counts/<int:pk>/plan/<int:vans>/", what_if.plan_count, name="plan-count"),
    path("scenarios/<int:pk>/bound/", compare.find_bound, name="find-bound"),
    path("runs/", runs.runs, name="runs"),
    path("runs/<int:pk>/", runs.run_detail, name="run-detail"),
    path("runs/<int:pk>/headline/", runs.run_headline, name="run-headline"),
    path("runs/<int:pk>/adjust/", adjust.adjust, name="run-adjust"),
    path("runs/<int:pk>/adjust/times/", adjust.new_times, name="run-new-times"),
    path("runs/<int:pk>/compare-all/", compare.compare_all, name="compare-all"),
    path("runs/<int:pk>/offers/<int:index>/", runs.accept_offer, name="run-offer"),
    path("runs/<int:pk>/better-tour/", runs.accept_better_tour, name="run-better-tour"),
    path("runs/<int:pk>/van-day/", runs.van_day, name="run-van-day"),
    path("cities/<int:pk>/vans/", vehicles.city_vehicles, name="city-vehicles"),
    path("cities/<int:pk>/vans/new/", vehicles.new_vehicle, name="vehicle-new"),
    path("vans/<int:pk>/", vehicles.edit_vehicle, name="vehicle-edit"),
    path("vans/<int:pk>/delete/", editing.delete, {"kind": "van"}, name="vehicle-delete"),
    path("uploads/<int:pk>/vans/", vehicles.check_file, name="vehicles-preview"),
    path("jobs/<int:pk>/", jobs.job_status, name="job-status"),
    path("jobs/<int:pk>/cancel/", jobs.job_cancel, name="job-cancel"),
    path("jobs/<int:pk>/retry/", jobs.job_retry, name="job-retry"),
    path("jobs/workers/", jobs.worker_banner, name="worker-banner"),
]
