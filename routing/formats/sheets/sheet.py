"""What a text file and each kind of workbook have in common."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from routing.formats.findings import FileError, refusal
from routing.formats.limits import Limits
from routing.formats.values.text import Typed

_ROWS_FOR_HEADINGS = 100
NO_RESULT = "=formula"
"""In place of a formula that was saved without its result."""

Rows = Iterator[tuple[int, list[str]]]
"""Each row with its number. Blank rows may be missing."""


@dataclass(frozen=True)
class Sheet:
    name: str | None
    rows: Callable[[], Rows]
    hidden: bool = False
    delimiter: str | None = None
    hidden_rows: Callable[[], Iterable[int]] = tuple
    """Ask once the rows have been read."""


def cell_text(value: object) -> str:
    """A workbook's value as the text that the readers parse."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int | float):
        return Typed(int(value) if abs(value) < 1e18 and value == int(value) else f"{value:.15g}")
    if isinstance(value, datetime):
        return Typed(f"{value.date()} {cell_text(value.time())}")
    if isinstance(value, date):
        return Typed(value)
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    if isinstance(value, timedelta):
        seconds, thousandths = divmod(round(abs(value.total_seconds()) * 1000), 1000)
        text = f"{seconds // 3600:02d}:{seconds // 60 % 60:02d}:{seconds % 60:02d}"
        sign = "-" if value.days < 0 else ""
        return f"{sign}{text}.{thousandths:03d}" if thousandths else sign + text
    return ""


def zeros_shown(number_format: str) -> int:
    """The width to which a format such as `000` pads, so that an id shown as 007 is read as 007."""
    return len(number_format) if 1 < len(number_format) < 30 and not number_format.strip("0") else 0


def padded(text: str, width: int) -> str:
    return text.zfill(width) if text.isdigit() else text


def check_extent(name: str, rows: int, columns: int, limits: Limits) -> None:
    if rows > limits.rows + _ROWS_FOR_HEADINGS or columns > limits.columns or rows * columns > limits.sheet_cells:
        raise refusal(
            f"The sheet {name} has values as far as row {rows:,} and column {columns:,}. The limits are "
            f"{limits.rows:,} rows, {limits.columns:,} columns and {limits.sheet_cells:,} cells. "
            "Delete any stray cells outside the table."
        )


def damaged() -> FileError:
    return refusal("The workbook cannot be read: it is damaged or has a password. Save it again as XLSX or CSV.")
