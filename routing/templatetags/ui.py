"""How figures read on pages. A missing value shows as a dash."""

from django import template
from django.urls import NoReverseMatch, reverse
from django.utils.html import format_html

from routing.engine.clock import clock_with_day

register = template.Library()
MISSING = "–"


@register.filter
def clock(minutes: float | None) -> str:
    """`13:42`, or `02:30 +1` on the next day."""
    return clock_with_day(minutes) if isinstance(minutes, int | float) else MISSING


@register.filter
def duration(minutes: float | None) -> str:
    """`5 h 42 min`, `19 min`, or `20 s` under a minute."""
    if not isinstance(minutes, int | float):
        return MISSING
    if 1e-6 < minutes < 59.5 / 60:
        return f"{max(1, round(minutes * 60))} s"
    hours, rest = divmod(round(minutes), 60)
    return f"{hours} h {rest:02d} min" if hours else f"{rest} min"


@register.filter
def seconds(value: float | None) -> str:
    """Computing time: `0.25 s`, `12.3 s`, `4 min`."""
    if not isinstance(value, int | float):
        return MISSING
    return duration(value / 60) if value >= 180 else f"{value:.{2 if value < 10 else 1}f} s"


@register.filter
def distance(metres: float | None) -> str:
    if not isinstance(metres, int | float):
        return MISSING
    return f"{metres / 1000:,.1f} km" if metres >= 995 else f"{round(metres, -1):.0f} m"


@register.simple_tag(takes_context=True)
def nav_link(context: template.Context, route: str, text: str, *other_prefixes: str) -> str:
    try:
        url = reverse(route)
    except NoReverseMatch:
        return ""
    path = context["request"].path if "request" in context else ""
    current = path == url if url == "/" else path.startswith((url, *other_prefixes))
    return format_html('<a href="{}" aria-current="page">{}</a>' if current else '<a href="{}">{}</a>', url, text)
