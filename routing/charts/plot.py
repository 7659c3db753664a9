from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Literal

from django.template.loader import render_to_string

from routing.charts import palette
from routing.charts.axis import Axis, Scale


@dataclass(frozen=True)
class Series:
    name: str
    points: Sequence[Sequence[float]]
    """(x, y) pairs."""
    kind: Literal["line", "step", "scatter", "line+dots"] = "line"
    labels: Sequence[str] = ()
    """What each dot is, shown on hover."""


def chart(title: str, series: Sequence[Series], x: Axis, y: Axis) -> str:
    """The chart as HTML, or nothing without points. `title` is for screen readers: give it a heading yourself."""
    series = [each for each in series if len(each.points)]
    if not series:
        return ""
    points = [point for each in series for point in each.points]
    across = Scale(x, [point[0] for point in points], rounded=any(each.kind == "scatter" for each in series))
    up = Scale(y, [point[1] for point in points], rounded=True)
    context = {
        "description": " ".join([f"{title}. {y.label} by {x.label}.", *(_in_words(each, x, y) for each in series)]),
        "x_label": x.label,
        "y_label": y.label,
        "x_ticks": [(f"{across.percent(tick):.2f}", x.text(tick)) for tick in across.ticks()],
        "y_ticks": [(f"{100 - up.percent(tick):.2f}", y.text(tick)) for tick in up.ticks()],
        "series": [_drawn(each, index, across, up) for index, each in enumerate(series)],
    }
    return render_to_string("partials/chart.html", context)


def _drawn(series: Series, index: int, across: Scale, up: Scale) -> dict[str, Any]:
    placed = [(f"{across.percent(x):.2f}", f"{100 - up.percent(y):.2f}") for x, y in series.points]
    corners = placed
    if series.kind == "step":
        corners = placed[:1] + [corner for a, b in pairwise(placed) for corner in ((b[0], a[1]), b)]
    dots = []
    if series.kind in ("scatter", "line+dots") or len(placed) == 1:
        labels = series.labels or [series.name] * len(placed)
        dots = [
            (*at, f"{label}: {across.axis.text(x)}, {up.axis.text(y)}")
            for at, (x, y), label in zip(placed, series.points, labels, strict=True)
        ]
    return {
        "name": series.name,
        "colour": palette.colour(index),
        "dashes": palette.dashes(index),
        "line": "" if series.kind == "scatter" else " ".join(",".join(corner) for corner in corners),
        "dots": dots,
        "only_dots": series.kind == "scatter",
    }


def _in_words(series: Series, x: Axis, y: Axis) -> str:
    low, high = (pick(series.points, key=lambda point: point[1]) for pick in (min, max))
    return (
        f"{series.name}: lowest {y.text(low[1])} at {x.text(low[0])}, highest {y.text(high[1])} at {x.text(high[0])}."
    )
