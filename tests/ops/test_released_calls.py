"""The readers' steps, called as they were released. The expected values are what they gave."""

import numpy as np
import pytest
from routing.formats.durations import Durations
from routing.formats.tables.keys import same_sites
from routing.formats.tables.layout import find_layout
from routing.formats.tables.leg_reader import LegReader
from routing.formats.tables.legs import Legs
from routing.formats.tables.points import pack
from routing.formats.tables.square import square_layout
from routing.formats.travel_table import LEGS

from routing.formats.limits import TABLE_LIMITS
from routing.formats.lists.entry import Entry
from routing.formats.lists.identity import identify
from routing.formats.lists.windows import over_midnight
from routing.formats.options import NO_OPTIONS, ReadOptions
from routing.formats.sheets.grid import Grid
from routing.formats.tables.report import Report


@pytest.mark.parametrize(
    ("text", "there", "back", "minutes", "rows"),
    [
        ("from,to,departure,minutes\na,b,09:00,6\nb,a,08:00,7\na,b,08:00,5\n", [540, 480], [480], [5, 6, 7], [2, 4]),
        ("from,to,08:00,09:00\na,b,5,6\nb,a,,7\n", [-1, -2], [-2], [5, 6, 7], [2]),
        (",a,b\na,0,5\nb,7,0\n", [0], [0], [5, 7], None),
    ],
)
def test_a_table_is_read_into_each_pairs_points_and_packed(text, there, back, minutes, rows):
    grid = Grid(ReadOptions(header_row=1), TABLE_LIMITS)
    grid.open(text.encode(), LEGS)
    layout = find_layout(grid, LEGS, NO_OPTIONS, ("from", "to"), "minutes") if rows else square_layout(grid)
    legs = Legs(grid, layout, Durations("minutes", NO_OPTIONS), Report(grid, layout))
    legs.read()
    assert {pair: list(points.departures) for pair, points in legs.pairs.items()} == {(0, 1): there, (1, 0): back}
    if rows:
        assert [row for row, _ in legs.rows_of({(0, 1)}, {0: 0, 1: 1})[0, 1]] == rows
    assert pack(2, legs.pairs, np.array(legs.heading_times)).curves.minutes.tolist() == minutes
    assert not legs.pairs


def test_a_leg_reader_shares_the_callers_durations_and_report():
    grid = Grid(NO_OPTIONS, TABLE_LIMITS)
    grid.open(b"from,to,duration\na,b,90\nb,a,soon\n", LEGS)
    layout = find_layout(grid, LEGS, NO_OPTIONS, ("from", "to"), "minutes")
    report = Report(grid, layout)
    legs = LegReader.sharing(grid, layout, Durations("seconds", NO_OPTIONS), report)
    legs.read_rows()
    assert (list(legs.points.minutes), [finding.row for finding in report.findings]) == ([1.5], [3])


def test_two_spellings_are_one_site_unless_a_leg_joins_them():
    assert same_sites(["a", "A", "b", "B"], iter([(0, 0), (0, 2), (2, 3)]))[0] == [0, 0, 2, 3]


def test_identify_takes_the_depots_id():
    entries = [Entry(row, {}, {}, name) for row, name in enumerate(["a", "yard"], 2)]
    assert identify(entries, {}, (), "yard") == []
    assert [entry.id for entry in entries] == ["a", "depot"]


def test_over_midnight_takes_the_column():
    entry = Entry(2, {}, {}, "a", window_start=1320, window_end=120)
    assert [finding.column for finding in over_midnight(entry, "Until", 60)] == ["Until"]
    assert entry.window_end == 1560
