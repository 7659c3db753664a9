"""How figures read on pages. A missing value shows as a dash."""

from django import template
from django.urls import reverse
from django.utils.html import format_html

from routing.engine.model.clock import clock_with_day
from routing.engine.model.clock import duration as hours_and_minutes
from routing.engine.model.place import DEPOT
from routing.engine.model.vehicle import Vehicle
from routing.engine.route.rules import amount
from routing.formats.results.wording import counted, window_text
from routing.maps.tours import CONGESTION, CongestionLevel

register = template.Library()
register.filter(counted)
register.simple_tag(window_text)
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
    return hours_and_minutes(minutes)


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


@register.filter
def capacity(van: Vehicle) -> str:
    return ", ".join(amount(size, kind) for kind, size in van.capacities.items())


@register.filter
def particulars(van: Vehicle) -> str:
    """All that is set of a van besides its capacity and shift."""
    ends = "Ends at its last stop" if van.end is None else f"Ends at {van.end}"
    when = window_text(van.break_start, van.break_end) or f"on a tour over {duration(van.break_after_minutes)}"
    parts = [
        ", ".join(van.skills),
        van.latest_start is not None and f"Leaves by {clock(van.latest_start)}",
        van.max_minutes and f"Out for at most {duration(van.max_minutes)}",
        van.break_minutes and f"Break of {duration(van.break_minutes)}, {when}",
        van.start != DEPOT and f"Starts at {van.start}",
        van.end != DEPOT and ends,
        van.fixed_minutes and f"Going out costs {duration(van.fixed_minutes)}",
    ]
    return " · ".join(str(part) for part in parts if part)


@register.filter
def signed(value: float) -> str:
    """`+1.25`, `−0.40` or `0.00`."""
    return f"{value:+.2f}".replace("-", "−") if round(value, 2) else "0.00"


@register.simple_tag
def congestion_levels() -> tuple[CongestionLevel, ...]:
    return CONGESTION


@register.simple_tag(takes_context=True)
def live(context: template.Context, element_id: str, trigger: str = "job-ended from:body") -> str:
    """Attributes that make an element fetch itself anew from the page it is on."""
    return format_html(
        'id="{0}" hx-get="{1}" hx-select="#{0}" hx-swap="outerHTML" hx-trigger="{2}" hx-disinherit="*"',
        element_id,
        context["request"].get_full_path(),
        trigger,
    )


@register.simple_tag(takes_context=True)
def tab(context: template.Context, route: str, pk: int, text: str) -> str:
    url = reverse(route, args=[pk])
    return _link(url, text, context["request"].path == url)


@register.simple_tag(takes_context=True)
def nav_link(context: template.Context, route: str, text: str, *other_prefixes: str) -> str:
    url = reverse(route)
    path = context["request"].path if "request" in context else ""
    return _link(url, text, path == url if url == "/" else path.startswith((url, *other_prefixes)))


def _link(url: str, text: str, current: bool) -> str:
    return format_html('<a href="{}" aria-current="page">{}</a>' if current else '<a href="{}">{}</a>', url, text)
