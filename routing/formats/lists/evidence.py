"""What the cells of a list's column must show: their field's kind of value, and for some fields more."""

from collections.abc import Sequence

from routing.engine.model.place import DEPOT, FIRST, LAST
from routing.formats.columns import evidence
from routing.formats.columns.evidence import CELLS_JUDGED, Evidence, most_parse
from routing.formats.columns.headings import by_word
from routing.formats.fields.places import DECLARED_FOR_PLACE
from routing.formats.lists.depot import parse_flag
from routing.formats.lists.ends import stop_type
from routing.formats.lists.windows import is_any_time, split_windows
from routing.formats.values.clock_cell import parse_clock
from routing.formats.values.flags import SKILL, are_yes_or_no
from routing.formats.values.text import unaccented

TURNS = by_word(
    {
        FIRST: "first premier premiere erster erste zuerst primero primera primo prima",
        LAST: "last dernier derniere letzter letzte zuletzt ultimo ultima",
    }
)


def time_limits(cells: Sequence[str]) -> list[str]:
    return [cell for cell in cells if not is_any_time(cell)]


def are_window_ends(cells: Sequence[str]) -> bool:
    return evidence.are_clock_times(time_limits(cells))


def are_windows(cells: Sequence[str]) -> bool:
    return most_parse(time_limits(cells), _window_times)


def _window_times(cell: str) -> list[float]:
    return [parse_clock(end) for window in split_windows(cell) for end in window if end]


def _mark_a_depot(cells: Sequence[str]) -> bool:
    """A column that says which depot serves each row does not mark one."""
    words = [cell.lower() for cell in cells[:CELLS_JUDGED]]
    return words.count("1") <= 2 and words.count(DEPOT) <= 1 and most_parse(cells, parse_flag)


def _name_a_turn(cells: Sequence[str]) -> bool:
    return any(unaccented(cell) in TURNS for cell in cells)


def _are_stop_types(cells: Sequence[str]) -> bool:
    """Beside B for business, P is private."""
    letters = {cell.lower() for cell in cells if len(cell) == 1}
    return letters <= {"d", "p", "t"} and any(map(stop_type, set(cells)))


EVIDENCE: dict[str, Evidence] = {
    **evidence.evidence_for(DECLARED_FOR_PLACE),
    "id": evidence.are_ids,
    "lat_lon": evidence.are_points,
    "service_hours": evidence.are_durations,
    SKILL: are_yes_or_no,
    "is_depot": _mark_a_depot,
    "position": _name_a_turn,
    "stop_type": _are_stop_types,
    **dict.fromkeys(("lat", "lon"), evidence.are_precise_degrees),
    **dict.fromkeys(("window_start", "window_end", "window2_start", "window2_end"), are_window_ends),
    **dict.fromkeys(("window", "window2"), are_windows),
}


def cells_fit(field: str, values: Sequence[str]) -> bool:
    return field not in EVIDENCE or EVIDENCE[field](values)
