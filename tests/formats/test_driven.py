from math import isnan
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from routing.engine.model.place import Place
from routing.engine.model.problem import Problem
from routing.engine.model.travel_times import TravelTimes
from routing.engine.route.timing import time_tour
from routing.formats.driven.reading import read_legs
from routing.formats.findings import FileError
from routing.formats.options import ReadOptions
from routing.formats.results.arrival_ranges import range_text, ranges_of
from routing.formats.results.tour_json import tour_json
from tests.driven import HEADINGS

SITES = [Place("depot", lat=51.5, lon=-0.1), Place("007", "Bakery", lat=51.52, lon=-0.12)]


def read(text, known=(), **options):
    return read_legs(text.encode(), "trips.csv", ReadOptions(**options), known)


@pytest.mark.parametrize(
    "text",
    [
        HEADINGS + "51.5,-0.1,51.52,-0.12,2025-03-17T08:06:00,7.5",
        "Trip report\n\nVehicle,Start Date,Start Time,Start Latitude,Start Longitude,End Time,End Latitude,"
        "End Longitude,Idle time,Driving Duration\nV1,17/03/2025,8:06 AM,51.5,-0.1,8:20 AM,51.52,-0.12,1,0:07:30",
        "Startbreite;Startlänge;Zielbreite;Ziellänge;Abfahrt;Fahrzeit (s)\n51,5;-0,1;51,52;-0,12;17.03.2025 08:06;450",
        'Start time,End time,From,To\n"Mar 17, 2025 8:06 AM",Mon 17 Mar 2025 08:13:30,"51.50, -0.10","51.52, -0.12"',
        "lon1,lat1,lon2,lat2,timestamp,duration_s\n-0.1,51.5,-0.12,51.52,1742198760,450",
        HEADINGS + "51.5,-0.1,51.52,-0.12,45733.3375,7.5",
        "from,to,departure,minutes\nDepot,7,08:06,7.5\nTotal,,,0:07:30",
        "Start location,End location,Departure,Duration\ndepot,bakery,08:06,7 min 30 s",
    ],
)
def test_one_leg_as_people_save_it(text):
    (leg,) = read(text, SITES).legs
    assert (leg.origin, leg.target) == (SITES[0], Place("007", lat=51.52, lon=-0.12))
    assert (leg.departure, leg.minutes) == pytest.approx((486, 7.5))


def test_dates_may_span_summer_time_and_utc_takes_the_citys_offset():
    local = read("from,to,departure,minutes\na,b,2025-01-10T08:00+01:00,5\na,b,2025-07-10T08:00+02:00,5")
    assert ([leg.departure for leg in local.legs], local.warnings) == ([480, 480], [])
    in_utc = "from,to,departure,minutes\na,b,2025-01-10T23:30Z,5"
    assert "set TDTSP_TIME_ZONE" in read(in_utc).warnings[0].message
    assert read(in_utc, utc_offset=1).legs[0].departure == 30


@pytest.mark.parametrize(
    ("heading", "winter", "summer"),
    [
        ("departure", "2025-03-29T13:00Z", "2025-07-01T12:00:00+00:00"),
        ("departure", "1743253200", "1751371200"),
        ("departure", "29 Mar 2025 13:00 GMT", '"July 1, 2025 12:00 UTC"'),
        ("Start time (UTC)", "03/29/2025 13:00", "07/01/2025 12:00"),
        ("departure_utc", "45745.5416667", "45839.5"),
    ],
)
def test_utc_takes_the_offset_that_the_time_zone_had_on_each_date(heading, winter, summer):
    text = f"from,to,{heading},minutes\na,b,{winter},5\na,b,{summer},5"
    file = read_legs(text.encode(), "trips.csv", zone=ZoneInfo("Europe/Berlin"))
    assert [leg.departure for leg in file.legs] == [14 * 60, 14 * 60]
    assert [each.message for each in file.warnings] == [
        "The times are in UTC, and were changed to the clock of Europe/Berlin."
    ]


@pytest.mark.parametrize(
    "times", ["2025-03-30T00:55Z,2025-03-30T01:05Z", "2025-03-30T01:55+01:00,2025-03-30T03:05+02:00"]
)
def test_a_leg_keeps_its_minutes_while_the_clocks_change(times):
    (leg,) = read_legs(
        f"from,to,departure,arrival\na,b,{times}".encode(), "trips.csv", zone=ZoneInfo("Europe/Berlin")
    ).legs
    assert (leg.departure, leg.minutes) == (115, 10)


def test_the_limit_counts_legs_and_not_the_headings():
    full = "Trip report\nfrom,to,departure,minutes\n" + "a,b,08:00,5\n" * 20_000
    assert len(read(full).legs) == 20_000
    with pytest.raises(FileError, match="more than 20,000 rows"):
        read(full + "a,b,08:00,5\n")


def test_a_leg_may_pass_midnight():
    assert read("from,to,departure,arrival\na,b,23:55,00:07").legs[0].minutes == 12


def test_a_row_with_an_empty_cell_keeps_its_place_and_is_named():
    file = read(HEADINGS + "0,0,51.5,-0.1,08:00,5\n51.5,-0.1,51.6,-0.1,,5\n51.5,-0.1,51.6,-0.1,08:00,n/a")
    assert [(each.row, each.column) for each in file.warnings] == [(2, "from_lat"), (3, "departure"), (4, "minutes")]
    assert (file.legs[0].origin.located, isnan(file.legs[1].departure), isnan(file.legs[2].minutes)) == (0, 1, 1)


def test_every_bad_cell_is_named():
    with pytest.raises(FileError) as refused:
        read(HEADINGS + "north,-0.1,51.5,-0.1,08:00,5\n51.5,-0.1,95,-0.1,soon,-5")
    cells = {(each.row, each.column) for each in refused.value.findings}
    assert cells == {(2, "from_lat"), (3, "to_lat"), (3, "departure"), (3, "minutes")}


def test_a_missing_column_is_asked_for_and_can_be_chosen():
    text = "from,to,departure,Spent\na,b,08:00,5"
    with pytest.raises(FileError, match=r'trips\.csv: row 1: No column is "minutes"'):
        read(text)
    assert read(text, columns={"Spent": "minutes"}).legs[0].minutes == 5


def test_the_time_between_two_rows_at_a_site_is_a_visit():
    file = read("from,to,departure,minutes\ndepot,007,08:00,10\n007,depot,08:22,10\ndepot,007,09:00,10", SITES)
    assert [(visit.place.id, visit.minutes) for visit in file.visits] == [("007", 12)]


def test_arrival_ranges_widen_along_a_tour_until_a_wait_takes_them_up():
    places = [Place("depot"), Place("a"), Place("b"), Place("c", window_start=600), Place("d")]
    problem = Problem(places, TravelTimes.constant(10 * (1 - np.eye(5))), 480.0)
    ranges = ranges_of(tour_json(problem, time_tour(problem, [1, 2, 3, 4])), np.linspace(0.5, 1.5, 101))
    widths = [late - early for early, late in ranges]
    assert ranges[1] == pytest.approx((486, 494), abs=0.2)
    assert widths[0] == 0 < widths[1] < widths[2] < widths[3] < 3 * widths[1]
    assert ranges[4] == pytest.approx((606, 614), abs=0.2)
    assert [range_text(span) for span in ranges[:2]] == ["", "08:06–08:14"]
