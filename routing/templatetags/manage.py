import calendar
import json
from collections.abc import Sequence
from typing import Any

from django import template

from routing.engine.methods import METHODS
from routing.formats.findings import Finding
from routing.formats.folding import fold
from routing.models import City

register = template.Library()
LAST_CITY = "last_city"
"""The session's key for the city last used."""


@register.simple_tag(takes_context=True)
def upload_cities(context: template.Context) -> dict[str, Any]:
    """All cities, and the one to offer: the page's, else the last used, which the file may overrule."""
    cities = list(City.objects.only("name", "is_demo"))
    own, last = getattr(context.get("city"), "pk", None), context["request"].session.get(LAST_CITY)
    offered = last if own is None and last in [city.pk for city in cities] else None
    return {"all": cities, "chosen": own or offered, "offered": offered, "only_demo": all(c.is_demo for c in cities)}


@register.simple_tag
def answer(option: str, value: object) -> str:
    """What a question's button carries."""
    return json.dumps([option, value])


@register.simple_tag
def leaving_out(row: int | str) -> str:
    return answer("leave_out_rows", [int(row)])


@register.filter
def folded(stored: Sequence[dict[str, Any]]) -> list[Finding]:
    """A draft's stored findings, with those alike as one."""
    return fold([Finding.from_json(each) for each in stored])


@register.filter
def position(point: Sequence[float]) -> str:
    return f"{point[0]:.6f}, {point[1]:.6f}"


@register.filter
def weekdays(numbers: Sequence[int]) -> str:
    return ", ".join(calendar.day_abbr[number] for number in numbers) or "Any day"


@register.filter
def method_labels(names: Sequence[str]) -> str:
    return ", ".join(METHODS[name].label for name in names)


@register.filter
def speed_range(kmh: Sequence[float]) -> str:
    return f"{min(kmh):g} to {max(kmh):g} km/h" if min(kmh) < max(kmh) else f"{kmh[0]:g} km/h"


@register.filter
def pairs(extra: dict[str, str]) -> list[tuple[str, str]]:
    """`extra.items` in a template would find a column named "items" instead."""
    return list(extra.items())
