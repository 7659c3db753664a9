"""Tables as planners and routers give them."""

import json

import pytest

from routing.engine.model.place import Place
from routing.formats.options import ReadOptions
from routing.formats.tables.travel_table import read_table
from routing.traffic.table import TableSource
from tests.formats.files import table, table_errors, xlsx

KNOWN = [Place("depot"), Place("a"), Place("b")]
NEAR = [Place("depot", lat=48.850, lon=2.350), Place("a", lat=48.855, lon=2.350), Place("b", lat=48.850, lon=2.360)]
MINUTES = {("depot", "a"): 2, ("depot", "b"): 3, ("a", "depot"): 2.5, ("a", "b"): 4, ("b", "depot"): 3, ("b", "a"): 5}
MATRIX = ",depot,a,b\ndepot,0,2,3\na,2.5,0,4\nb,3,5,0\n"
SECONDS = [[0, 120, 180], [150, 0, 240], [180, 300, 0]]


def read(content, known=KNOWN, **options):
    """Each pair's one travel time, and the warnings as one text."""
    legs, warnings = table(content, known, **options)
    return {pair: minutes for pair, ((_, minutes),) in legs.items()}, " ".join(warnings)


def matrix(rows):
    ids = ["depot", "a", "b"]
    return ",depot,a,b\n" + "".join(f"{site},{','.join(map(str, row))}\n" for site, row in zip(ids, rows, strict=True))


def test_speeds_settle_that_small_numbers_are_seconds():
    text = matrix([[0, 60, 90], [66, 0, 108], [90, 114, 0]])
    minutes, said = read(text, NEAR)
    assert minutes["depot", "b"] == 1.5
    assert "read as seconds" in said
    assert read(text)[0]["depot", "b"] == 90


def test_speeds_answer_the_question_of_the_unit():
    assert read(matrix(SECONDS), NEAR)[0] == MINUTES
    far = [Place("depot", lat=48, lon=2), Place("a", lat=49.5, lon=2), Place("b", lat=48, lon=5)]
    assert read(matrix(SECONDS), far)[0]["depot", "a"] == 120


def test_a_stated_unit_stands_against_the_speeds_with_a_warning():
    minutes, said = read(matrix(SECONDS), NEAR, duration_unit="minutes")
    assert minutes["depot", "a"] == 120
    assert "0.2 km/h" in said


def test_numbers_that_fit_no_unit_are_a_question():
    (question,) = table_errors(matrix([[0, 720, 950], [720, 0, 1200], [950, 1200, 0]]), known=NEAR)
    assert "not distances" in question.message
    assert [choice.value for choice in question.choices] == ["seconds", "minutes", "hours"]


def test_slow_but_believable_minutes_pass_without_a_word():
    assert "km/h" not in read(matrix([[0, 12, 15], [12, 0, 20], [15, 20, 0]]), NEAR)[1]


@pytest.mark.parametrize(
    "content",
    [
        "Drive time (sec)\n" + matrix(SECONDS),
        "Distance matrix, in seconds\n" + matrix(SECONDS),
        matrix(SECONDS) + "\n* Values in seconds, without stops\n",
        "Sampled every 30 seconds in peak hours within 20 km\n" + MATRIX,
        "Miles Bakery, Metro area\nHours\nDeparture (h)\n" + MATRIX,
        "Travel times in seconds by departure\n" + matrix(SECONDS),
        "Place;depot;a;b\ndepot;0;2;3\na;2,5;0;4\nb;3;5;0\n\n**Duration in minutes\n",
        "from,to,duration\n" + "".join(f"{a},{b},{m * 60}\n" for (a, b), m in MINUTES.items()) + "Unit: seconds\n",
    ],
)
def test_a_title_or_a_footnote_gives_the_unit(content):
    assert read(content)[0] == MINUTES


def test_a_title_may_say_hours():
    assert read("Times in hours\n" + MATRIX)[0]["a", "b"] == 240


def test_text_between_legs_is_no_footnote():
    assert table_errors("from,to,minutes\na,b,1\noops\nb,a,1\n")[0].row == 3


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("Distance (km)\n" + MATRIX, "Distance (km)"),
        (MATRIX + "All values in miles\n", "in miles"),
        (xlsx([["Entfernungen in Kilometern"], ["", "a", "b"], ["a", 0, 1], ["b", 2, 0]]), "Kilometern"),
        ("from,to,distance_km\na,b,3\n", "distance_km"),
        ("from,to,duration,unit\na,b,3,km\n", "km"),
    ],
    ids=["title", "footnote", "workbook", "heading", "unit"],
)
def test_distances_are_refused_by_the_words_that_say_so(content, said):
    (finding,) = table_errors(content)
    assert said in finding.message
    assert "holds distances" in finding.message


@pytest.mark.parametrize("mark", ["999", "9999", "99999.9", "2147483647", "1e+30", "1000000", "-1", "inf", "no route"])
def test_a_mark_for_no_route_is_a_missing_leg_and_named(mark):
    long = "from,to,minutes\n" + "".join(f"{a},{b},{mark if m == 4 else m}\n" for (a, b), m in MINUTES.items())
    for text in (MATRIX.replace(",4", f",{mark}"), long):
        minutes, said = read(text)
        assert minutes == {pair: m for pair, m in MINUTES.items() if pair != ("a", "b")}
        assert f'"{mark}" is read as no route, so the travel time is missing from a to b.' in said


def test_a_site_with_no_route_at_all_has_no_legs():
    assert set(read(matrix([[0, 2, 9999], [2, 0, 9999], [9999, 9999, 0]]))[0]) == {("depot", "a"), ("a", "depot")}


def test_a_long_leg_among_long_legs_is_no_mark():
    assert read("from,to,minutes\na,b,999\nb,a,640\n")[0]["a", "b"] == 999


@pytest.mark.parametrize(
    "labels",
    [("Yard", "MILL", "Café"), ("1 Quay Street", "2 High Rd.", "Cafe, 3 Low Road"), ("Yard", "a", "48.85, 2.36")],
)
def test_labels_may_be_names_addresses_or_coordinates(labels):
    known = [
        Place("depot", "Yard", "1 Quay St"),
        Place("a", "Mill", "2 High Road"),
        Place("b", "Cafe", "3 Low Rd", 48.85, 2.36),
    ]
    text = "x;{0};{1};{2}\n{0};0;2;3\n{1};2.5;0;4\n{2};3;5;0\n".format(*labels)
    assert read(text, known)[0] == MINUTES


def test_a_name_that_two_places_share_is_matched_to_neither():
    known = [Place("depot"), Place("a", "Spar"), Place("b", "Spar")]
    assert set(read("from,to,minutes\ndepot,Spar,4\n", known)[0]) == {("depot", "Spar")}


@pytest.mark.parametrize(
    "content",
    [
        "0,2,3\n2.5,0,4\n3,5,0\n",
        "0;2,0;3,0\n2,5;0;4,0\n3,0;5,0;0\n",
        "Minutes\n0 2 3\n2.5 0 4\n3 5 0\n",
        ",0,1,2\n0,0,2,3\n1,2.5,0,4\n2,3,5,0\n",
        json.dumps({"code": "Ok", "durations": SECONDS}),
        json.dumps({"sources_to_targets": {"durations": SECONDS}}),
        json.dumps({"sources_to_targets": [[{"time": time, "distance": 1} for time in row] for row in SECONDS]}),
    ],
)
def test_a_matrix_without_labels_is_in_the_lists_order_and_says_so(content):
    minutes, said = read(content)
    assert minutes == MINUTES
    assert "in the list's order: depot, a and b" in said


def test_the_first_row_of_a_symmetric_matrix_is_not_taken_for_labels():
    assert read("0,7,8\n7,0,9\n8,9,0\n")[0]["b", "depot"] == 8


@pytest.mark.parametrize("text", ["depot,a,b\n0,2,3\n2.5,0,4\n3,5,0\n", "depot,0,2,3\na,2.5,0,4\nb,3,5,0\n"])
def test_labels_on_one_side_serve_for_both(text):
    assert read(text, KNOWN[::-1])[0] == MINUTES


def test_a_routers_own_coordinates_give_the_order_and_null_is_no_route():
    points = [{"location": [place.lon, place.lat + 1e-4]} for place in NEAR[::-1]]
    rows = [[0, None, 180], [240, 0, 150], [180, 120, 0]]
    minutes, said = read(json.dumps({"durations": rows, "sources": points, "destinations": points}), NEAR)
    assert minutes == {pair: m for pair, m in MINUTES.items() if pair != ("b", "a")}
    assert "missing from b to a" in said


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("0,2\n3,0\n", "2 rows and no labels, but there are 3 places"),
        ('{"code": "Ok", "distances": [[0, 1], [1, 0]]}', "holds no travel times"),
        ('{"code": "TooBig", "message": "Too many table coordinates"}', "Too many table coordinates"),
        ('{"durations": [[0, 1, 2]]}', "sources and destinations differ"),
        ('{"durations": [[0, 1', "cannot be read"),
        (json.dumps({"durations": SECONDS, "sources": [{"location": [9, k]} for k in range(3)]}), "not the list's"),
    ],
)
def test_a_matrix_that_cannot_be_the_lists_is_refused(content, said):
    assert said in table_errors(content, known=NEAR)[0].message


@pytest.mark.parametrize(
    "text",
    [
        "from,to,06:00-10:00,10:00–16:00,22:00-02:00\na,b,9,7,5\n",
        "from,to,6-10,10-16,22-2\na,b,9,7,5\n",
        "from,to,AM peak (6-10),Midday 10:00–16:00,Night [22-2]\na,b,9,7,5\n",
        "from,to,period,minutes\na,b,06:00-10:00,9\na,b,10:00 to 16:00,7\na,b,22:00-02:00,5\n",
    ],
)
def test_a_periods_value_holds_at_its_middle(text):
    legs, (warning,) = table(text)
    assert legs == {("a", "b"): [(480, 9), (780, 7), (1440, 5)]}
    assert "at its middle" in warning


def test_a_column_gives_each_rows_unit():
    text = "from,to,departure,duration,unit\na,b,07:00,90,s\na,b,08:00,0.5,hours\na,b,09:00,200,min\n"
    assert table(text) == ({("a", "b"): [(420, 1.5), (480, 30), (540, 200)]}, [])
    assert table(text.replace("unit\n", "unit\n,,,-,\n")) == table(text)
    assert [(error.row, error.column) for error in table_errors(text.replace("hours", "km"))] == [(3, "unit")]


@pytest.mark.parametrize(("heading", "days"), [("weekday", ("Mon", "Sat")), ("Date", ("2025-03-03", "2025-03-08"))])
def test_several_days_are_a_question(heading, days):
    for head, row in (("departure,minutes", "07:00,"), ("07:00", "")):
        text = f"from,to,{heading},{head}\na,b,{days[0]},{row}20\na,b,{days[1]},{row}10\n"
        (question,) = table_errors(text)
        options = ReadOptions().answer(question.choices[1].option, question.choices[1].value)
        assert table(text, day=options.day) == ({("a", "b"): [(420, 10)]}, [])
        assert "No row is for" in table_errors(text, day="never")[0].message


def test_days_that_do_not_disagree_are_read_together_with_a_warning():
    legs, (warning,) = table("from,to,day,departure,minutes\na,b,Mon,07:00,5\nb,a,Tue,07:00,6\n")
    assert len(legs) == 2
    assert "Mon and Tue" in warning


def test_headings_match_by_their_words_and_unused_ones_are_named():
    text = b"origen_nombre,origen_id,destino_id,hora_salida,avg_duration_sec,km\nMill,a,b,07:00,90,1\n"
    reading = read_table(text, "times")
    assert (reading.table.ids, reading.table.times.minutes(0, 1, 420)) == (("a", "b"), 1.5)
    assert reading.warnings == ['times: The column "origen_nombre" is not read.']
    assert "destino_id as to" in reading.columns
    assert reading.columns.endswith("km. Not used: origen_nombre.")


@pytest.mark.parametrize(
    "content", ["x,Yard,1,Mill\nYard,0,5,7\n1,5,0,3\nMill,7,3,0\n", "0,7,5,7\n7,0,3,0\n5,3,0,3\n7,0,3,0\n"]
)
def test_orders_take_their_sites_times_and_none_between_two_at_one_site(content):
    orders = [("1", "Mill", "2"), ("2", "Quay", "1"), ("3", "Mill", "2")]
    day = [Place("depot", "Yard"), *(Place(order, name, site_id=site) for order, name, site in orders)]
    times = TableSource(read_table(content.encode(), "times", known=day).table).travel(day).times
    assert times.known.all()
    assert times.sample([0])[:, :, 0].tolist() == [[0, 7, 5, 7], [7, 0, 3, 0], [5, 3, 0, 3], [7, 0, 3, 0]]
