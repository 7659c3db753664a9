from django.urls import path

from routing.views import jobs, map_roads

urlpatterns = [
    path("jobs/<int:pk>/", jobs.job_status, name="job-status"),
    path("jobs/<int:pk>/cancel/", jobs.job_cancel, name="job-cancel"),
    path("jobs/<int:pk>/retry/", jobs.job_retry, name="job-retry"),
    path("jobs/workers/", jobs.worker_banner, name="worker-banner"),
    path("maps/roads/<uuid:pk>/", map_roads.map_roads, name="map-roads"),
]
