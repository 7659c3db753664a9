"""How the day on the road reads on pages."""

from django import template

from routing.engine.model.clock import duration
from routing.engine.model.place import Place
from routing.formats.fields.details import labelled_details
from routing.formats.results.arrival_ranges import range_text
from routing.formats.results.wording import loads_text, windows_text
from routing.services.plans.chosen import is_under_way

register = template.Library()
register.filter("under_way", is_under_way)
register.filter("range_text", range_text)

_ON_TIME_MINUTES = 5


@register.filter
def windows(place: Place) -> str:
    return windows_text(place.window_start, place.window_end, place.window2_start, place.window2_end)


@register.filter
def loads(place: Place) -> str:
    return loads_text(place.loads.items(), place.pickups.items())


@register.filter
def notes(place: Place) -> list[tuple[str, str]]:
    return [(heading, text) for heading, text in (place.extra | labelled_details(place)).items() if text]


@register.filter
def against_plan(delay: float) -> str:
    return (
        "As planned"
        if abs(delay) < _ON_TIME_MINUTES
        else f"{duration(abs(delay))} {'behind' if delay > 0 else 'ahead'}"
    )


@register.filter
def more_or_less(value: float, unit: str) -> str:
    """`+12 min` or `−0.4 km`."""
    digits = int(unit == "km")
    return f"{round(value, digits) + 0.0:+.{digits}f} {unit}".replace("-", "−")
