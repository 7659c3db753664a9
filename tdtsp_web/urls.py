from django.urls import include, path

from routing.api import api

urlpatterns = [
    path("api/", api.urls),
    path("", include("routing.urls")),
]
