"""The cells that say which pair and which departure a value is for. They repeat, so each is parsed once."""

import re

from routing.engine.errors import InputError
from routing.engine.model.clock import DAY
from routing.formats.findings import refusal
from routing.formats.limits import MAX_TABLE_SITES
from routing.formats.values.clock_cell import Moment, parse_clock, parse_moment
from routing.formats.values.ids import parse_id
from routing.formats.values.numbers import simple_number
from routing.formats.values.text import clean, is_dash, plain, unaccented

_REMEMBERED = 100_000
_MOST_DEFERRED = 1_000_000
_PERIOD = re.compile(r"(\d.{0,10}?) ?(?:-|_| to | bis | [aà] ) ?(\d.{0,10})")


def site_id(cell: str) -> str:
    if is_dash(name := str(parse_id(cell))):
        raise InputError("The site's id is missing.")
    return name


class Sites(dict[str, int]):
    """Each cell's index in `ids`."""

    def __init__(self) -> None:
        self.ids: dict[str, int] = {}

    def __missing__(self, cell: str) -> int:
        name = site_id(cell)
        if name not in self.ids and len(self.ids) >= MAX_TABLE_SITES:
            raise refusal(f"The table has more than {MAX_TABLE_SITES:,} sites, which is the limit.")
        self[cell] = self.ids.setdefault(name, len(self.ids))
        return self[cell]

    def pair(self, origin: str, target: str) -> tuple[int, int]:
        if origin not in self:
            # So that the label of a row of totals is not kept as a site.
            site_id(target)
        return self[origin], self[target]


class Departures(dict[str, float]):
    """Each cell's minutes. One that needs the whole column is -1 - its index in `deferred`, until that is read."""

    def __init__(self) -> None:
        self.deferred: list[str] = []
        self.any_plain = self.any_period = False

    def __missing__(self, cell: str) -> float:
        if not cell.strip():
            raise InputError("The departure time is missing.")
        try:
            moment = parse_moment(cell) if ":" in cell or simple_number(cell) is None else None
        except InputError:
            if (middle := _middle(cell)) is None:
                raise
            moment, self.any_period = Moment(middle), True
        if moment and moment.minutes is not None and moment.days is None and moment.zone is None:
            self.any_plain = True
            if len(self) < _REMEMBERED + len(self.deferred):
                self[cell] = moment.minutes
            return moment.minutes
        if len(self.deferred) >= _MOST_DEFERRED:
            raise refusal(f"The table has more than {_MOST_DEFERRED:,} different departures. Write them as 08:30:00.")
        self.deferred.append(cell)
        self[cell] = -float(len(self.deferred))
        return self[cell]


class Days(dict[str, bool]):
    """Whether a row with this weekday or date is read."""

    def __init__(self, wanted: str | None) -> None:
        self._wanted = wanted
        self.seen: dict[str, str] = {}

    @property
    def has_wanted(self) -> bool:
        return unaccented(self._wanted or "") in self.seen

    def __missing__(self, cell: str) -> bool:
        # A row that names no day holds on all.
        if day := unaccented(cell):
            self.seen.setdefault(day, clean(cell))
        self[cell] = not day or self._wanted is None or day == unaccented(self._wanted)
        return self[cell]


def _middle(cell: str) -> float | None:
    """Of a period such as `07:00-09:00`."""
    if not (match := _PERIOD.fullmatch(plain(cell))):
        return None
    try:
        begin, end = parse_clock(match[1]), parse_clock(match[2])
    except InputError:
        return None
    # In 7-9pm, the pm is said once for both.
    if "pm" in match[2] and "m" not in match[1] and begin + DAY / 2 < end:
        begin += DAY / 2
    return (begin + (end if end > begin else end + DAY)) / 2
