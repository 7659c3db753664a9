"""Small SVG charts, drawn on the server."""

from routing.charts.axis import Axis
from routing.charts.plot import Series, chart

__all__ = ["Axis", "Series", "chart"]
