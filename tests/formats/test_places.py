import json

import pytest

from routing.engine.errors import InputError
from routing.engine.model.place import Place
from routing.formats.findings import FileError
from routing.formats.lists.preview import Unplaced
from routing.formats.lists.reading import read_places
from routing.formats.options import ReadOptions
from tests.formats.files import answered, places, preview, without_extra
from tests.shared import shared

SITES = [
    Place("depot", "Yard", "1 Quai Perrache", 45.74, 4.82),
    Place("007", "Crèche", "12, Rue de l'Église", 45.76, 4.84, 5, 480, 720, {"phone": "01"}),
    Place("S2", "Bar", "3 Rue Neuve", 45.77, 4.85),
]


def test_every_same_list_is_the_same_day():
    days = [places(path.read_bytes(), start=900) for path in sorted(shared("lists").glob("same-*"))]
    assert len(days) > 1
    for day in days:
        assert day[0].id == "depot"
        assert sorted(without_extra(day), key=lambda place: place.id) == sorted(days[0], key=lambda place: place.id)


def test_every_error_is_raised_at_once_by_row_and_column():
    with pytest.raises(FileError) as caught:
        read_places(b"id,lat,lon,duration,Latest\na,45.7,4.8,five,\nb,x,4.8,,25:61\na,45.7,,,\n", "day.csv")
    where = [(finding.row, finding.column) for finding in caught.value.findings]
    assert where == [(2, "duration"), (3, "lat"), (3, "Latest"), (4, "lon"), (4, "id")]
    assert "day.csv: row 4, column id: a is in rows 2 and 4" in str(caught.value)


@pytest.mark.parametrize("text", ["id\n007", "id\n7", "id\n7.0", "address\n12 RUE DE L’EGLISE", "name\ncrèche"])
def test_a_row_that_names_a_site_takes_what_it_leaves_blank(text):
    (place,) = places(text, known=SITES)
    assert (place.id, place.lat, place.service_minutes, place.window_end, place.extra) == (
        "007",
        45.76,
        5,
        720,
        {"phone": "01"},
    )


def test_what_a_row_gives_beats_its_site():
    (place,) = places("id,duration,window_start,phone\n007,0,14:00,02\n", known=SITES)
    assert (place.service_minutes, place.window_start, place.window_end, place.extra) == (0, 840, None, {"phone": "02"})


def test_an_order_at_a_known_address_keeps_its_number_and_a_second_is_its_own_stop():
    result = preview("Order ID,address\no1,3 rue neuve\no2,3 Rue Neuve\no3,1 Quai Perrache\n", known=SITES)
    assert [(place.id, place.lat) for place in result.places] == [("S2", 45.77), ("o2", 45.77), ("o3", 45.74)]
    assert (result.places[0].extra, result.ok) == ({"Order ID": "o1"}, True)


@pytest.mark.parametrize("text", ["id,lat,lon\nS2,45.70,4.85", "id,address\nS2,3 av. Neuve"])
def test_a_known_id_at_another_place_is_a_warning(text):
    assert [(finding.row, finding.severity) for finding in preview(text, known=SITES).findings] == [(2, "warning")]


def test_a_row_number_that_happens_to_be_a_sites_id_does_not_move_the_stop_there():
    result = preview("id,address\n7,3 Rue Neuve\nS2,9 Rue Neuve\n", known=SITES)
    assert [(place.lat, place.extra) for place in result.places] == [(45.77, {"id": "7"}), (None, {"id": "S2"})]
    assert ([row.row for row in result.unplaced], result.ok) == ([3], False)


def test_an_unknown_address_is_listed_and_can_be_placed_or_left_out():
    text = "name,address\nBar,3 Rue Neuve\nNew,5 Rue Inconnue\n"
    result = preview(text, known=SITES)
    assert (result.unplaced, result.ok) == ([Unplaced(3, "", "New", "5 Rue Inconnue")], False)
    assert places(text, known=SITES, coordinates={3: (45.75, 4.83)})[1].lat == 45.75
    assert [place.id for place in answered(text, result.errors[0], "Leave", known=SITES).places] == ["S2"]


def test_ids_alone_are_a_list():
    assert places("id\na\nDepot\n007\n7\n") == [Place("depot"), Place("a"), Place("007"), Place("7")]


def test_generated_ids_are_distinct_and_no_known_sites():
    text = "lat,lon\n45.76,4.84\n45.76,4.84\n"
    first = places(text)[0].id
    ids = [place.id for place in places(text, known=[Place(first, lat=45.76, lon=4.84)])]
    assert len({first, *ids}) == 3


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("id,is_depot\na,FALSE\nWH,TRUE", {}),
        ("id\na\nWH", {"depot": "wh"}),
        ("name,lat,lon\na,45.7,4.8\nDépôt,45.71,4.8", {}),
    ],
)
def test_the_depot_comes_first_however_it_is_marked(text, options):
    result = preview(text, **options)
    assert (result.findings, result.places[0].id, result.rows) == ([], "depot", [3, 2])


def test_two_depots_are_refused():
    assert "Rows 2 and 3" in preview("id,is_depot\na,1\nb,yes\n").errors[0].message


@pytest.mark.parametrize(
    "cell",
    [
        "51.5, -0.125",
        "51,5 -0,125",
        "51,5, -0,125",
        "(51.5,-0.125)",
        "POINT (-0.125 51.5)",
        "51°30'N 0°7'30\"W",
        "0.125 W, 51.5 N",
    ],
)
def test_both_coordinates_in_one_cell(cell):
    (place,) = places(f"id|lat, lon\na|{cell}\n")
    assert (place.lat, place.lon) == pytest.approx((51.5, -0.125))


def test_one_number_with_a_decimal_comma_is_not_two_coordinates():
    assert not preview("id;coordinates\na;51,50\n").ok


def test_a_swapped_row_is_found_among_the_others_and_the_swap_offered():
    text = "id,lat,lon\na,4.83,45.75\nb,45.76,4.84\nc,45.77,4.85\n"
    (finding,) = preview(text).findings
    result = answered(text, finding, "Swap")
    assert (finding.row, result.findings, result.places[0].lat) == (2, [], 45.75)
    assert answered(text, finding, "right").ok


@pytest.mark.parametrize(
    ("rows", "context"),
    [
        ("a,4.83,45.75\nb,4.84,45.76", {"known": SITES}),
        ("a,4.83,45.75\nb,4.84,45.76", {"centre": (45.7, 4.8)}),
        ("a,116.4,45.75\nb,116.5,45.76", {}),
    ],
)
def test_a_swapped_file_is_one_question(rows, context):
    (finding,) = preview(f"id,lat,lon\n{rows}", **context).findings
    result = answered(f"id,lat,lon\n{rows}", finding, "every row", **context)
    assert (result.findings, result.places[0].lat) == ([], 45.75)


def test_zero_zero_and_off_the_earth_are_errors_and_far_is_a_warning():
    result = preview("id,lat,lon\na,0,0\nb,48.85,2.35\nc,4576,484\nd,45.76,4.84\n", known=SITES)
    assert [(finding.row, finding.severity) for finding in result.findings] == [
        (2, "error"),
        (3, "warning"),
        (4, "error"),
    ]
    assert [place.located for place in result.places] == [False, True, False, True]


def test_options_survive_json_and_answers_add_up():
    options = ReadOptions(swap_coordinates=False, utc_offset=0, header_row=0, swap_rows=(3,))
    options = options.answer("swap_rows", [5]).answer("coordinates", {4: [1, 2]}).answer("coordinates", {"6": [3, 4]})
    assert (options.swap_rows, options.coordinates, options.swap_coordinates) == ((3, 5), {4: (1, 2), 6: (3, 4)}, False)
    assert options.answer("swap_rows", []) == options
    assert ReadOptions.from_json(json.loads(json.dumps(options.to_json()))) == options


@pytest.mark.parametrize(
    "data", [[], {"colour": 1}, {"coordinates": {"2": [91, 0]}}, {"swap_rows": "12"}, {"sheet": 1}]
)
def test_bad_options_are_refused(data):
    with pytest.raises(InputError):
        ReadOptions.from_json(data)
