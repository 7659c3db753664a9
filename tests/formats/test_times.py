import pytest

from routing.engine.errors import InputError
from routing.formats.lists.reading import read_places
from routing.formats.values.clock_cell import parse_clock
from tests.formats.files import answered, places, preview


def windows(*rows, **arguments):
    text = "id;window_start;window_end\n" + "".join(f"s{k};{row}\n" for k, row in enumerate(rows))
    result = preview(text, **arguments)
    return [(place.window_start, place.window_end) for place in result.places], result.findings


def service(heading, *cells):
    return f"id;{heading}\n" + "".join(f"s{k};{cell}\n" for k, cell in enumerate(cells))


@pytest.mark.parametrize(
    ("minutes", "texts"),
    [
        (510, ["8:30", "08:30:00", "8h30", "8 H 30", "0830", "830", "8.30", "8.30 Uhr", "8:30 a.m.", "８：３０"]),
        (510, ["2025-03-04T08:30:00", "2025-03-04 08:30+01:00", "04/03/2025 8:30 AM", "08.30.00"]),
        (956, ["3:56 pm", "3:56PM", "3:56\u202fp. m.", "1556"]),
        (480, ["8", "8h", "8am", "8 Uhr"]),
        (720, ["12 pm", "noon"]),
        (15, ["12:15 am", "0015"]),
        (1590, ["26:30", "02:30 +1"]),
        (900 + 36.042 / 60, ["15:00:36.042", "15:00:36,042"]),
    ],
)
def test_ways_of_writing_a_time(minutes, texts):
    assert [parse_clock(text) for text in texts] == pytest.approx([minutes] * len(texts))


@pytest.mark.parametrize("text", ["", "17:75", "1775", "8:5", "8.5", "-1:00", "13:00 am", "2025-03-04", "nan", "5 min"])
def test_what_is_no_time_is_refused(text):
    with pytest.raises(InputError):
        parse_clock(text)


@pytest.mark.parametrize(
    ("row", "window"),
    [
        ("900;1700", (540, 1020)),
        ("9;17", (540, 1020)),
        ("8.30;17.00", (510, 1020)),
        ("0.354166667;0.75", (510, 1080)),
        (";12:00", (None, 720)),
        ("12:00;-", (720, None)),
        ("22:00;02:00", (1320, 1560)),
        ("08:00;00:00", (480, 1440)),
        ("2025-03-04T23:00;2025-03-05T01:00", (1380, 1500)),
        ("01/02/2025 23:00;01/03/2025 01:00", (1380, 1500)),
        ("01/02/2025 23:00;02/02/2025 01:00", (1380, 1500)),
    ],
)
def test_windows_that_leave_no_doubt(row, window):
    assert windows(row) == ([window], [])


@pytest.mark.parametrize(
    ("row", "form", "window"),
    [
        ("8.5;9.25", "hours", (510, 555)),
        ("8.50;9.25", "h.mm", (530, 565)),
        ("540;720", "minutes", (540, 720)),
        ("30600;32400", "seconds", (510, 540)),
    ],
)
def test_plain_numbers_that_could_be_two_times_are_a_question(row, form, window):
    (finding,) = windows(row)[1]
    assert finding.severity == "error"
    assert form in [choice.value for choice in finding.choices]
    assert windows(row, clock_numbers=form) == ([window], [])


@pytest.mark.parametrize(
    ("cell", "window"),
    [
        ("8:00 – 12:00", (480, 720)),
        ("de 8h à 12h30", (480, 750)),
        ("2-4pm", (840, 960)),
        ("9-1pm", (540, 780)),
        ("before 10:00", (None, 600)),
        ("ab 14 Uhr", (840, None)),
    ],
)
def test_a_window_in_one_cell(cell, window):
    (place,) = places(f"id;Time window\na;{cell}\n")
    assert (place.window_start, place.window_end) == window


def test_a_window_the_wrong_way_round_is_not_taken_to_run_over_midnight():
    (finding,) = windows("16:20;16:05")[1]
    assert (finding.row, finding.column, finding.severity) == (2, "window_end", "error")


def test_early_windows_of_a_night_tour_are_the_next_days():
    assert windows("01:00;02:00", "23:00;23:30", "20:00;", start=22 * 60) == (
        [(1500, 1560), (1380, 1410), (1200, None)],
        [],
    )


def test_windows_written_past_midnight_stay_as_written():
    assert windows("21:00;24:30", "01:00;02:00", start=0) == ([(1260, 1470), (60, 120)], [])


def test_a_window_that_ends_before_the_start_is_a_warning():
    found, (finding,) = windows("09:00;11:00", start=15 * 60)
    assert (found, finding.severity, finding.row) == ([(540, 660)], "warning", 2)


def test_utc_times_are_pointed_out_and_can_be_shifted():
    row = "2025-06-04T22:30Z;2025-06-04T23:30Z"
    assert [finding.option for finding in windows(row)[1]] == ["utc_offset"]
    assert windows(row, utc_offset=1) == ([(1410, 1470)], [])


def test_dates_of_several_days_are_pointed_out():
    assert len(windows("2025-03-04 09:00;", "2025-03-05 09:00;")[1]) == 1
    assert windows("2025-03-04 09:00;", "2025-03-04 10:00;", "2024-03-04 09:00;")[1][0].row == 4


@pytest.mark.parametrize(
    ("heading", "cells", "minutes"),
    [
        ("Duration", ["7,5", "0:05:00", "90 s", "1h30", "10 min", "PT1H5M", ""], [7.5, 5, 1.5, 90, 10, 65, 0]),
        ("duration_seconds", ["450", "1 200"], [7.5, 20]),
        ("Duration (h)", ["0.25"], [15]),
        ("Duration", ["0:05", "1:00"], [5, 60]),
        ("Duration (mm:ss)", ["7:30"], [7.5]),
        ("service_minutes", ["7.125", "180"], [7.125, 180]),
    ],
)
def test_durations_that_leave_no_doubt(heading, cells, minutes):
    assert [place.service_minutes for place in places(service(heading, *cells))] == pytest.approx(minutes)


@pytest.mark.parametrize(
    ("heading", "cell", "answer", "minutes"),
    [
        ("Duration", "300", "seconds", 5),
        ("Duration", "150", "minutes", 150),
        ("Duration", "7:30", "Minutes and seconds", 7.5),
        ("Duration", "0.00625", "days", 9),
        ("Dauer (Sek)", "1.200", "It is 1200", 20),
    ],
)
def test_durations_in_doubt_are_a_question(heading, cell, answer, minutes):
    (finding,) = preview(service(heading, cell)).errors
    result = answered(service(heading, cell), finding, answer)
    assert (result.findings, result.places[0].service_minutes) == ([], pytest.approx(minutes))


@pytest.mark.parametrize("cell", ["-5", "inf", "1e400", "5-10", "#REF!"])
def test_what_is_no_duration_is_refused(cell):
    assert [finding.row for finding in preview(service("duration", cell)).errors] == [2]


@pytest.mark.parametrize("cell", ["12:07:30 AM", "1899-12-30 00:07:30", "0 days 00:07:30"])
def test_a_duration_that_was_saved_as_a_time_of_day_is_read(cell):
    assert places(f"id,duration\na,{cell}\n")[0].service_minutes == 7.5


@pytest.mark.parametrize("cell", ["8:30 AM", "-inf", "999999", "999999999 h"])
def test_what_no_stop_can_take_is_refused(cell):
    assert [error.row for error in preview(f"id,service_minutes\na,{cell}\n").errors] == [2]


@pytest.mark.parametrize(
    ("cell", "window"),
    [("9-5", (540, 1020)), ("22-5", (1320, 1740)), ("entre 9h et 12h", (540, 720)), ("'9:00 to 12 noon", (540, 720))],
)
def test_windows_are_read_as_people_say_them(cell, window):
    (place,) = places(f"id,window\na,{cell}\n")
    assert (place.window_start, place.window_end) == window


def test_a_small_hour_without_pm_beside_one_with_it_draws_a_warning():
    _, warnings = read_places(b"id,window_start,window_end\nA,2:00,4:00 pm\nB,9:00,4:00 pm\n", "day.csv")
    assert len(warnings) == 1
    assert "row 2, column window_start" in warnings[0]
