"""From UTC to the city's clock, whose offset depends on the date."""

from collections.abc import Mapping
from datetime import UTC, date, datetime, timedelta, tzinfo

from routing.formats.findings import Finding
from routing.formats.values.clock_cell import Moment

_YEARS = range(1900, 2200)


def offsets_in(zone: tzinfo, moments: Mapping[str, Moment], column: str) -> tuple[dict[str, float], Finding]:
    """The zone's minutes ahead of UTC at each of these moments in UTC, and a warning that says what was done."""
    # 03/04 is the third of April, unless another date of the column has its month first.
    order = 0 if all(moment.days[0] for moment in moments.values() if moment.days) else 1
    offsets, undated = {}, False
    for cell, moment in moments.items():
        day = moment.days and (moment.days[order] or moment.days[1 - order])
        if day and date.fromordinal(day).year in _YEARS:
            instant = datetime.fromordinal(day).replace(tzinfo=UTC) + timedelta(minutes=moment.minutes or 0)
        else:
            instant, undated = datetime.now(UTC), True
        offsets[cell] = (instant.astimezone(zone).utcoffset() or timedelta()) / timedelta(minutes=1)
    message = f"The times are in UTC, and were changed to the clock of {zone}."
    if undated:
        message += " Those with no date in their cell took today's offset."
    return offsets, Finding(message, None, column, "warning")
