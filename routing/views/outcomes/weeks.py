"""A city's closed days, week by week."""

import datetime
from collections.abc import Callable, Mapping
from typing import Any

from routing.charts import Axis, Series, chart
from routing.charts.axis import week_number
from routing.models import City
from routing.services.outcomes.tallies import Tally, weeks_of

_WEEK = Axis("Week beginning", whole=True, weeks=True)
# After an upgrade no day has its tally yet. The page then comes at once, and fetches the rest bit by bit.
_DAYS_AT_ONCE = 15


def weeks_context(city: City) -> dict[str, Any]:
    found = weeks_of(city, _DAYS_AT_ONCE)
    if not (weeks := found.tallies):
        return {}
    on_time = [_series("On time", weeks, lambda week: week.on_time_percent)]
    failed = [_series("Failed", weeks, lambda week: week.failed_percent)]
    hours = [
        _series("Planned", weeks, lambda week: week.planned_minutes / 60 / week.tours if week.tours else None),
        _series("Driven", weeks, lambda week: week.driven_minutes / 60 / week.tours if week.tours else None),
    ]
    return {
        "weeks": list(reversed(weeks.items())),
        "uncounted": found.uncounted,
        "all_weeks": sum(weeks.values(), Tally()),
        "on_time_chart": chart("On time", on_time, _WEEK, Axis("Per cent", from_zero=True)),
        "failed_chart": chart("Failed", failed, _WEEK, Axis("Per cent", from_zero=True)),
        "hours_chart": chart("Planned against driven", hours, _WEEK, Axis("Hours per tour", from_zero=True)),
    }


def _series(name: str, weeks: Mapping[datetime.date, Tally], figure: Callable[[Tally], float | None]) -> Series:
    figures = {week_number(monday): figure(tally) for monday, tally in weeks.items()}
    return Series(name, [(week, round(value, 1)) for week, value in figures.items() if value is not None], "line+dots")
