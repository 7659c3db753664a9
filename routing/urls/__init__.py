from django.urls import include, path

from routing.views.plans.export import export_run

urlpatterns = [
    path("runs/<int:pk>/export/<slug:kind>/", export_run, name="run-export"),
    path("", include("routing.urls.access")),
    path("", include("routing.urls.driving")),
    path("", include("routing.urls.lists")),
    path("", include("routing.urls.manage")),
    path("", include("routing.urls.outcomes")),
    path("", include("routing.urls.planning")),
    path("", include("routing.urls.regulars")),
    path("", include("routing.urls.tracking")),
]
