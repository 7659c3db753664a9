"""Setting a city up, and finding addresses."""

from django.urls import URLPattern

urlpatterns: list[URLPattern] = []
