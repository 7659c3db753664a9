"""What maps are drawn on."""

from django.urls import path

from routing.views.cities import map_roads, map_tiles

urlpatterns = [
    path("maps/roads/<uuid:pk>/", map_roads.map_roads, name="map-roads"),
    path("maps/scenery/<uuid:pk>/", map_roads.map_scenery, name="map-scenery"),
    path("maps/tiles/", map_tiles.map_tiles, name="map-tiles"),
]
