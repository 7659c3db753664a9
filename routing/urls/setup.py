"""Setting a city up."""

from django.urls import path

from routing.views.cities import setup

urlpatterns = [
    path("setup/", setup.begin, name="setup"),
    path("cities/<int:pk>/setup/", setup.carry_on, name="setup-city"),
]
