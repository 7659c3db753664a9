from io import BytesIO

import numpy as np
import pytest

from routing.engine.errors import InputError
from routing.engine.model.place import Place
from routing.formats.limits import MAX_TABLE_SITES
from routing.formats.tables.stored_table import table_from_bytes, table_to_bytes
from routing.formats.tables.travel_table import read_travel_table
from tests.formats.files import places, table, table_errors, xlsx

HEAD = "from,to,departure,minutes\n"
LONG = HEAD + "depot,a,07:00,10\ndepot,a,08:00,12.5\na,depot,07:00,9\na,depot,08:00,11\n"
LEGS = {("depot", "a"): [(420, 10), (480, 12.5)], ("a", "depot"): [(420, 9), (480, 11)]}


@pytest.mark.parametrize(
    "text",
    [
        LONG,
        LONG + "a,a,07:00,0\ndepot,depot,07:00,\n" + LONG,
        HEAD + "a,depot,8h,11\nDEPOT,a,8:00 am,0:12:30\na,depot,0700,9\ndepot,a,07:00,10\n",
        LONG.replace(",0", ",2025-03-04T0"),
        "Von;Nach;Abfahrt;Fahrzeit (s);km\ndepot;a;7;600;1\ndepot;a;8;750;1\na;depot;7;540;1\na;depot;8;660;1\n",
        "from,to,07:00,08:00\ndepot,a,10,12.5\na,depot,9,11\na,a,,\n",
        "Times in seconds\n8,7,Destination,Origin\n750,600,a,depot\n660,540,depot,a\n",
        "from;to;7h;8h\ndepot;a;10;12,5\nfrom;to;7h;8h\na;depot;9;11\n",
    ],
)
def test_long_and_wide_tables_give_the_same_legs(text):
    assert table(text) == (LEGS, [])


def test_pairs_on_one_grid_share_it_and_others_keep_their_own():
    read, _ = read_travel_table((LONG + "a,b,07:30,4\n").encode(), "times")
    assert read.times.curves.departures.tolist() == [420, 480, 450]
    assert read.times.known.sum() == 3 + 3


def test_blank_cells_are_passed_over_with_a_warning():
    legs, (warning,) = table("from,to,07:00,08:00\ndepot,a,,12\na,depot,,\n")
    assert legs == {("depot", "a"): [(480, 12)]}
    assert "row 2, column 07:00" in warning


def test_a_wide_column_that_is_not_read_is_named():
    assert "O8:00" in table("from,to,07:00,O8:00\ndepot,a,1,2\n")[1][0]


def test_departures_over_midnight_go_on_into_the_next_day():
    wide = "from,to,23:00,00:00,01:00\na,b,1,2,3\n"
    for text in (wide, HEAD + "a,b,23:00,1\na,b,00:00,2\na,b,01:00,3\n"):
        legs, (warning,) = table(text)
        assert legs == {("a", "b"): [(1380, 1), (1440, 2), (1500, 3)]}
        assert "midnight" in warning


def test_a_night_sorted_by_the_clock_is_pointed_out():
    assert "25:00" in table("from,to,00:00,01:00,23:00\na,b,1,2,3\n")[1][0]


def test_departures_sorted_as_text_do_not_pass_midnight():
    assert table("from,to,10:00,22:00,7:00\na,b,2,3,1\n") == ({("a", "b"): [(420, 1), (600, 2), (1320, 3)]}, [])


def test_a_breach_of_fifo_is_a_warning_that_names_the_pair():
    assert "depot to a" in table(HEAD + "depot,a,07:00,60\ndepot,a,07:10,5\n")[1][0]


def test_two_values_for_one_departure_are_refused_with_their_rows():
    assert "rows 3 and 6" in table_errors(LONG + "depot,a,8h00,13\n")[0].message
    assert "rows 2 and 3" in table_errors("from,to,07:00,08:00\na,b,1,2\na,b,1,3\n")[0].message


def test_bad_cells_are_refused_together_by_row_and_column():
    findings = table_errors(HEAD + "a,b,07:61,-1\n,b,07:00,1\na,b,08:00,7,5\n")
    assert {(finding.row, finding.column) for finding in findings} == {
        (2, "departure"),
        (2, "minutes"),
        (3, "from"),
        (4, None),
    }


def test_reading_stops_after_a_hundred_errors():
    assert len(table_errors(HEAD + "a,b,07:00,x\n" * 500)) == 101


def test_values_that_look_like_seconds_are_a_question():
    text = "from,to,07:00\na,b,600\nb,a,900\n"
    assert table_errors(text)[0].option == "duration_unit"
    assert table(text, duration_unit="seconds")[0]["a", "b"] == [(420, 10)]


def test_a_comma_among_decimal_points_is_a_question():
    text = HEAD + 'a,b,07:00,999.5\nb,a,07:00,"1,200"\n'
    assert table_errors(text)[0].option == "decimal"
    assert table(text, decimal=".")[0]["b", "a"] == [(420, 1200)]


@pytest.mark.parametrize(
    "text",
    [
        ",depot,a\ndepot,0,5\na,6,0\n",
        "Monday\n\nFrom / To;a;Depot\ndepot;5,0;x\nA;-;6\n",
        "from (seconds),depot,a\ndepot,,300\na,360,\n",
    ],
)
def test_a_square_matrix_holds_all_day_from_rows_to_columns(text):
    legs, (warning,) = table(text)
    assert legs == {("depot", "a"): [(0, 5)], ("a", "depot"): [(0, 6)]}
    assert "hold all day" in warning


def test_a_duration_beside_one_in_traffic_is_a_question():
    (finding,) = table_errors("from,to,departure,duration,duration_in_traffic\na,b,07:00,10,25\n")
    assert "Use duration_in_traffic" in [choice.label for choice in finding.choices]


def test_the_totals_below_a_square_matrix_are_no_site():
    assert set(table(",a,b\na,0,5\nb,6,0\nTotal,6,5\n")[0]) == {("a", "b"), ("b", "a")}


def test_the_ids_of_a_square_matrix_may_be_numbers():
    assert table(",0,1,2\n0,0,1,2\n1,3,0,4\n2,5,6,0\n", depot="0")[0]["2", "depot"] == [(0, 5)]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("km,depot,a\ndepot,0,5\na,6,0\n", "distances"),
        (",depot,a\ndepot,0,500\na,600,0\n", "names no unit"),
        (",depot,a\ndepot,0,-inf\na,6,0\n", "row 2, column a"),
        (",depot,a\ndepot,0,5\na,6,0\ndepot,0,7\n", "row 4, column a"),
        ("id,lat,lon\ndepot,51.5,0.1\na,51.6,0.1\n", "from,to,departure,minutes"),
    ],
)
def test_what_is_no_matrix_of_minutes_is_refused(text, said):
    assert said in str(table_errors(text)[0])


def test_no_time_between_sites_that_lie_apart_draws_a_warning():
    known = [Place("a", lat=51.5, lon=0.1), Place("b", lat=51.6, lon=0.1), Place("c", lat=51.5, lon=0.1)]
    (warning,) = table("from,to,07:00,08:00\na,b,9,0\na,c,0,0\nb,c,5,5\n", known)[1]
    assert "apart: a to b." in warning


def test_a_table_too_varied_to_remember_still_has_every_cell_checked():
    head = "from,to," + ",".join(f"{hour}:{minute}0" for hour in range(20) for minute in range(5))
    rows = [f"s{k // 24},t{k % 24}," + ",".join(f"{9 + k / 100 + n / 1e4:.4f}" for n in range(100)) for k in range(528)]
    text = "\n".join([head, *rows])
    assert table(text)[0]["s21", "t23"][1] == (10, 14.2701)
    assert [error.row for error in table_errors(text.replace("14.2701", "-14").replace("14.2601", "inf"))] == [528, 529]


def test_spellings_of_one_site_are_joined_unless_a_leg_joins_them():
    assert table(LONG.replace("a,depot,08", "A,depot,08"))[0] == LEGS
    assert set(table(HEAD + "a,A,07:00,1\n")[0]) == {("a", "A")}


def test_numeric_ids_match_between_a_workbook_and_a_text_file():
    rows = [["from", "to", "07:00"], ["depot", 7, 5], [7, 12.0, 6]]
    assert set(table(xlsx(rows), places("id\n007\n12.0\n"))[0]) == {("depot", "007"), ("007", "12")}
    assert set(table("from,to,07:00\n007,12.0,5\n", places(xlsx([["id"], [7], [12]])))[0]) == {("7", "12")}


def test_the_table_takes_the_lists_depot():
    assert set(table(HEAD + "WH,a,07:00,1\n", places("id,is_depot\nWH,1\na,0\n"))[0]) == {("depot", "a")}
    other = places("id\ndepot\na\n", depot="a")
    assert [place.id for place in other] == ["depot", "former depot"]
    assert table(LONG, other)[0]["depot", "former depot"] == LEGS["a", "depot"]


def test_an_id_is_not_respelt_when_the_table_has_both_spellings():
    assert set(table(HEAD + "7,007,07:00,1\n", [Place("007")])[0]) == {("7", "007")}


def test_too_many_sites_are_refused():
    rows = "".join(f"depot,s{k},07:00,1\n" for k in range(MAX_TABLE_SITES))
    assert "2,500 sites" in table_errors(HEAD + rows)[0].message


def test_a_stored_table_comes_back_the_same():
    read, _ = read_travel_table(LONG.replace(",a,", ",é,").encode(), "times")
    again = table_from_bytes(table_to_bytes(read))
    assert again.ids == read.ids
    assert all(np.array_equal(a, b) for a, b in zip(again.times.curves, read.times.curves, strict=True))


def test_a_damaged_or_newer_stored_table_is_refused():
    newer = BytesIO()
    np.savez(newer, version=99)
    for data, cause in ((b"", "damaged"), (newer.getvalue()[:-9], "damaged"), (newer.getvalue(), "newer")):
        with pytest.raises(InputError, match=cause):
            table_from_bytes(data)
