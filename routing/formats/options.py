"""The planner's answers to what a file leaves open."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from routing.engine.errors import InputError

DECIMAL_MARKS = (".", ",")
DURATION_UNITS = ("minutes", "seconds", "hours", "days")
COLON_DURATIONS = ("h:mm", "m:ss")
CLOCK_NUMBERS = ("hhmm", "h.mm", "hours", "minutes", "seconds", "days")
REPEATED_IDS = ("visit", "merge")
HIDDEN_ROWS = ("read", "skip")
WINDOW_ENDS = ("begin", "finish")
PRIORITY_FIRST = ("highest", "lowest")
LINE_TOTALS = ("once", "add")


@dataclass(frozen=True)
class ReadOptions:
    """Whatever is left at its default is worked out from the file, or asked about."""

    encoding: str | None = None
    delimiter: str | None = None
    sheet: str | None = None
    header_row: int | None = None
    """0 when the rows have no headings."""
    columns: dict[str, str] = field(default_factory=dict)
    """The field, or `extra`, by heading. Headings that the file lacks are ignored."""
    decimal: str | None = None
    duration_unit: str | None = None
    """Of durations that are plain numbers."""
    colon_durations: str | None = None
    """Whether `5:30` is five and a half hours or minutes."""
    clock_numbers: str | None = None
    """How a clock time that is a plain number counts."""
    utc_offset: float | None = None
    """The city's hours ahead of UTC, for times that name a time zone."""
    depot: str | None = None
    """The depot's id or name in the file, its address, or its position as `lat,lon`."""
    swap_coordinates: bool | None = None
    """True swaps every row's latitude and longitude; False confirms that they are right."""
    swap_rows: tuple[int, ...] = ()
    coordinates: dict[int, tuple[float, float]] = field(default_factory=dict)
    """(lat, lon) by row, in place of what the row gives."""
    leave_out_rows: tuple[int, ...] = ()
    day: str | None = None
    """Which rows to read, of a table with a weekday or date column."""
    repeated_ids: str | None = None
    """Whether rows with one id are each a `visit`, or `merge` into one stop."""
    hidden_rows: str | None = None
    """Whether to `read` or `skip` the rows of a list that a workbook hides."""
    window_ends: str | None = None
    """Whether service must `begin` or `finish` by the end of a window."""
    priority_first: str | None = None
    """Whether the `highest` or the `lowest` number is the most urgent."""
    line_totals: str | None = None
    """Whether a total that an order's line items repeat counts `once`, or they `add` up."""

    def to_json(self) -> dict[str, Any]:
        """The fields that are set."""
        plain = asdict(self) | {
            "swap_rows": list(self.swap_rows),
            "coordinates": {str(row): list(point) for row, point in self.coordinates.items()},
            "leave_out_rows": list(self.leave_out_rows),
        }
        return {name: value for name, value in plain.items() if value not in (None, [], {})}

    @classmethod
    def from_json(cls, data: object) -> ReadOptions:
        if not isinstance(data, Mapping):
            raise InputError("Reading options must be an object of names and values.")
        values = {}
        for name, value in data.items():
            if name not in _CHECKS:
                raise InputError(f"There is no reading option {name!r}. The options are {', '.join(_CHECKS)}.")
            if value is None or value == "":
                continue
            check, wanted = _CHECKS[name]
            try:
                values[name] = check(value)
            except TypeError, ValueError, AttributeError, OverflowError:
                raise InputError(f"The reading option {name} must be {wanted}.") from None
        return cls(**values)

    def answer(self, option: str, value: object) -> ReadOptions:
        """With one more answer. Columns, coordinates and rows are added to those given before."""
        before, added = self.to_json(), ReadOptions.from_json({option: value}).to_json().get(option)
        if value in ({}, []):
            return self
        if isinstance(added, dict):
            added = before.get(option, {}) | added
        elif isinstance(added, list):
            added = before.get(option, []) + added
        return ReadOptions.from_json(before | {option: added})


def _only(value: Any, allowed: bool) -> Any:
    if not allowed:
        raise ValueError(value)
    return value


def _text(value: Any) -> str:
    # PostgreSQL cannot store a NUL.
    return _only(value, isinstance(value, str) and "\0" not in value)


def _row(value: Any) -> int:
    return _only(int(value), int(value) >= 1)


def _rows(value: Any) -> tuple[int, ...]:
    return tuple(sorted({_row(row) for row in _only(value, isinstance(value, list | tuple))}))


def _point(value: Any) -> tuple[float, float]:
    lat, lon = map(float, _only(value, isinstance(value, list | tuple)))
    return _only((lat, lon), abs(lat) <= 90 and abs(lon) <= 180)


def _one_of(allowed: tuple[str, ...]) -> tuple[Callable[[Any], Any], str]:
    return lambda value: _only(value, value in allowed), "one of " + " ".join(allowed)


_CHECKS: dict[str, tuple[Callable[[Any], Any], str]] = {
    "encoding": (_text, "the name of an encoding"),
    "delimiter": (lambda value: _only(value, len(_text(value)) == 1 and value not in '"\r\n'), "one character"),
    "sheet": (_text, "a sheet's name"),
    "header_row": (lambda value: _only(int(value), int(value) >= 0), "a row number, or 0 for none"),
    "columns": (lambda value: {_text(key): _text(item) for key, item in value.items()}, "fields by heading"),
    "decimal": _one_of(DECIMAL_MARKS),
    "duration_unit": _one_of(DURATION_UNITS),
    "colon_durations": _one_of(COLON_DURATIONS),
    "clock_numbers": _one_of(CLOCK_NUMBERS),
    "utc_offset": (lambda value: _only(float(value), abs(float(value)) <= 14), "hours from -14 to 14"),
    "depot": (_text, "an id, an address or a position"),
    "swap_coordinates": (lambda value: _only(value, isinstance(value, bool)), "true or false"),
    "swap_rows": (_rows, "a list of row numbers"),
    "coordinates": (
        lambda value: {_row(row): _point(point) for row, point in value.items()},
        "a latitude and a longitude by row number",
    ),
    "leave_out_rows": (_rows, "a list of row numbers"),
    "day": (_text, "a weekday or a date as the table writes it"),
    "repeated_ids": _one_of(REPEATED_IDS),
    "hidden_rows": _one_of(HIDDEN_ROWS),
    "window_ends": _one_of(WINDOW_ENDS),
    "priority_first": _one_of(PRIORITY_FIRST),
    "line_totals": _one_of(LINE_TOTALS),
}

NO_OPTIONS = ReadOptions()
