"""Whose tiles the maps show: the operator's own, OpenStreetMap's if the switch is on, or none."""

from django.conf import settings

from routing.engine.errors import InputError
from routing.models.map_settings import MapSettings

OSM_TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"


def own_tiles() -> str:
    """The address given in TDTSP_TILE_URL, if it is one."""
    return "" if settings.TILE_URL.lower() == "off" else settings.TILE_URL


def has_switch() -> bool:
    return not settings.TILE_URL


def shows_outside_tiles() -> bool:
    return has_switch() and MapSettings.objects.filter(outside_tiles=True).exists()


def switch_outside_tiles(on: bool) -> None:
    """For everyone who uses the install."""
    if not has_switch():
        raise InputError("This install's tiles are set by TDTSP_TILE_URL, and cannot be switched.")
    MapSettings.objects.update_or_create(pk=1, defaults={"outside_tiles": on})
