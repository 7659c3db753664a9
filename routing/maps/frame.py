"""The folium map that every kind of map is drawn on."""

from collections.abc import Sequence
from typing import Any

import folium
from django.conf import settings
from django.urls import reverse
from django.utils.html import format_html, json_script
from django.utils.safestring import mark_safe
from folium.template import Template

from routing.models import Traffic
from routing.services.cities.map_tiles import has_switch, own_tiles

LatLon = Sequence[float]
_WORLD = [(-50.0, -120.0), (65.0, 140.0)]


class _Drawing(folium.MacroElement):
    _template = Template("{% macro script(this, kwargs) %}tdtspMap.draw({{ this._parent.get_name() }});{% endmacro %}")


def render_map(label: str, drawing: dict[str, Any], extent: Sequence[LatLon], traffic: Traffic | None) -> str:
    """`drawing` goes beside the map as JSON and never through folium, which would run users' text as a template."""
    lats, lons = zip(*(extent or _WORLD), strict=True)
    drawing = {**drawing, "bounds": [[min(lats), min(lons)], [max(lats), max(lons)]], "tiles": bool(own_tiles())}
    if traffic and traffic.kind == Traffic.Kind.ROADS:
        drawing["roads"] = reverse("map-roads", args=[traffic.pk])
        drawing["scenery"] = reverse("map-scenery", args=[traffic.pk])
    if has_switch():
        drawing["tile_switch"] = reverse("map-tiles")

    base = folium.Map(tiles=None, zoom_snap=0.25, scroll_wheel_zoom=False)
    base.options["max_zoom"] = 19
    _Drawing().add_to(base)
    if own_tiles():
        # OpenStreetMap refuses tiles without a Referer, which Django's default policy withholds.
        credit = settings.TILE_ATTRIBUTION or "Map tiles"
        folium.TileLayer(own_tiles(), attr=credit, max_zoom=19, referrer_policy="origin").add_to(base)
    figure: Any = base.get_root()
    base.render()
    # folium's header is left out: it links to CDNs and restyles the whole page. base.html loads our own Leaflet.
    return format_html(
        '<div class="map" role="region" aria-label="{}">{}{}<script>{}</script></div>',
        label,
        mark_safe(figure.html.render()),
        json_script(drawing),
        mark_safe(figure.script.render()),
    )
