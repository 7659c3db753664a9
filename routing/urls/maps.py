"""What maps are drawn on."""

from django.urls import path

from routing.views import map_roads

urlpatterns = [
    path("maps/roads/<uuid:pk>/", map_roads.map_roads, name="map-roads"),
]
