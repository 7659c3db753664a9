"""Maps as HTML for a page: made by folium, drawn by static/js/map.js, and working without the internet."""

from routing.maps.points import Point, points_map, zones_map
from routing.maps.tours import tour_map

__all__ = ["Point", "points_map", "tour_map", "zones_map"]
