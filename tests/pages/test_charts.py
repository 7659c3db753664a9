import re

import pytest

from routing.charts import Axis, Series, chart
from routing.charts.axis import Scale
from routing.templatetags.ui import clock, distance, duration

pytestmark = pytest.mark.django_db


def line_of(series):
    return re.search(r'points="([^"]*)"', chart("Title", [series], Axis("x"), Axis("y")))[1]


def test_a_line_joins_its_points_and_a_step_holds_each_value():
    points = [(0, 0), (10, 50)]
    assert line_of(Series("a", points)) == "0.00,100.00 100.00,0.00"
    assert line_of(Series("a", points, "step")) == "0.00,100.00 100.00,100.00 100.00,0.00"


@pytest.mark.parametrize(
    ("axis", "values", "labels"),
    [
        (Axis(""), [0.12, 0.38], ["0.1", "0.2", "0.3", "0.4"]),
        (Axis(""), [7, 7], ["6", "6.5", "7", "7.5", "8"]),
        (Axis("", clock=True), [1330, 1500], ["22:00", "23:00", "00:00 +1", "01:00 +1"]),
        (Axis("", log=True), [0.02, 30], ["0.01", "0.1", "1", "10", "100"]),
    ],
)
def test_ticks_are_round_values(axis, values, labels):
    assert [axis.text(tick) for tick in Scale(axis, values, rounded=True).ticks()] == labels


def test_a_chart_describes_itself_and_keeps_names_as_text():
    markup = chart("Speeds", [Series("<b>", [(1, 5), (2, 3)], "scatter")], Axis("Hour"), Axis("km/h"))
    assert 'aria-label="Speeds. km/h by Hour. &lt;b&gt;: lowest 3 at 2, highest 5 at 1."' in markup
    assert "<b>" not in markup


def test_figures_read_plainly():
    assert [clock(1590), clock(None)] == ["02:30 +1", "–"]
    assert [duration(each) for each in (0, 0.004, 0.5, 0.999, 59.6, 342)] == [
        *("0 min", "1 s", "30 s", "1 min", "1 h 00 min", "5 h 42 min")
    ]
    assert [distance(each) for each in (432, 997, 12_345)] == ["430 m", "1.0 km", "12.3 km"]
