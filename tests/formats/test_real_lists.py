"""Lists that go wrong as planners' own files did: nothing is misread in silence, and the ordinary is not refused."""

import struct

import pytest
import xlwt

from routing.addresses.match import AddressMatch
from routing.engine.model.place import Place
from routing.engine.model.travel_table import site_of
from routing.formats.folding import fold
from routing.formats.lists.reading import preview_places
from routing.formats.options import ReadOptions
from tests.formats.files import answered, ods, places, preview, unzipped, xls, xlsx, zipped

SITES = [
    Place("depot", "", "1 Quay Street", 53.47, -2.25),
    Place("S2", "", "2 Mill Lane", 53.48, -2.23),
    Place("S3", "", "3 Canal Road", 53.46, -2.21),
]


def ids(found):
    return [place.id for place in found]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("CUSTOMER_TIME_WINDOW_FROM_MIN,CUSTOMER_TIME_WINDOW_TO_MIN", "570,780"),
        ("tw_start_sec,tw_end_sec", "34200,46800"),
        ("Auftragszeitfenster Start,Auftragszeitfenster Ende", "09:30,13:00"),
        ("Lieferzeitfenster von,Lieferzeitfenster bis", "09:30,13:00"),
    ],
)
def test_windows_are_known_by_the_words_of_their_headings(headings, cells):
    assert places(f"id,{headings}\na,{cells}\n")[0].windows() == [(570, 780)]


def test_ids_and_positions_are_known_by_the_words_of_their_headings():
    text = "destino_id,nombre_cliente,dst_lat,dst_lng\nT0,Almacén,40.4168,-3.7038\nT1,Tienda,40.4301,-3.6902\n"
    assert places(text, depot="T0")[1] == Place("T1", "Tienda", "", 40.4301, -3.6902)


@pytest.mark.parametrize("headings", ["CUST NO.,YCOORD,XCOORD", "klantnummer,breedtegraad,lengtegraad"])
def test_a_customers_number_is_its_id(headings):
    assert places(f"{headings}\n17,52.3702,4.8952\n") == [Place("17", lat=52.3702, lon=4.8952)]


def test_the_first_and_the_last_order_may_be_for_one_customer():
    found = places("order_no,customer_id\n1001,S2\n1002,S3\n1003,S2\n", known=SITES)
    assert [(place.id, site_of(place)) for place in found] == [("1001", "S2"), ("1002", "S3"), ("1003", "S2")]


def test_words_that_only_sound_like_a_field_are_not_taken():
    first, *_ = places(
        "name,lat,lon,Ship to,Delivery code\na,53.4,-2.2,1230,77\nb,53.5,-2.2,1245,\nc,53.6,-2.2,1300,\n"
    )
    assert (first.window_end, first.extra) == (None, {"Ship to": "1230", "Delivery code": "77"})


@pytest.mark.parametrize("number", ["Nr", "No", "Num"])
def test_a_number_beside_a_street_is_the_house(number):
    assert preview(f"Strasse;{number};Ort\nHauptstraße;4;Bonn\nRing;9;Bonn\n").columns_used == (
        f"Columns used: Strasse as address, {number} as part of the address, Ort as part of the address."
    )


def test_one_line_says_what_was_used_and_what_was_not():
    result = preview("id,Dauer,Phone\na,5,0161\n")
    assert result.columns_used == "Columns used: id, Dauer as service_minutes. Kept for the driver: Phone."
    assert result.unused == ["Phone"]


@pytest.mark.parametrize(
    ("heading", "cell", "answer", "field", "value"),
    [
        ("time", "600", "seconds", "service_minutes", 10),
        ("SLA deadline", "1730", "Window end", "window_end", 1050),
        ("Chargeable weight", "12", "deliver", "loads", {"weight": 12}),
        ("Servicezeit", "90", "seconds", "service_minutes", 1.5),
    ],
)
def test_a_column_in_doubt_is_named_with_its_answer(heading, cell, answer, field, value):
    text = f"id,{heading}\na,{cell}\n"
    (warning,) = preview(text).findings
    result = answered(text, warning, answer)
    assert (warning.severity, warning.column) == ("warning", heading)
    assert (getattr(result.places[0], field), result.findings) == (value, [])


@pytest.mark.parametrize("second", ["drop_latitude,drop_longitude", "Office lat,Office lng"])
def test_a_second_position_is_named_and_can_be_taken(second):
    text = f"id,latitude,longitude,{second}\na,53.4701,-2.2501,53.4812,-2.2345\n"
    (warning,) = preview(text).findings
    result = answered(text, warning, "Use")
    assert all(heading in warning.message for heading in second.split(","))
    assert (result.places[0].lat, result.places[0].lon, result.findings) == (53.4812, -2.2345, [])


def _hidden_rows():
    rows = [["id"], ["a"], ["b"], ["c"], ["d"]]

    def in_xls(sheet):
        sheet.row(2).hidden = sheet.row(3).hidden = True

    parts = unzipped(ods(rows))
    row = b'><table:table-cell office:value-type="string"><text:p>'
    for name in (b"b<", b"c<"):
        parts["content.xml"] = parts["content.xml"].replace(row + name, b' table:visibility="filter"' + row + name)
    return [xlsx(rows, lambda sheet: sheet.row_dimensions.group(3, 4, hidden=True)), xls(rows, in_xls), zipped(parts)]


@pytest.mark.parametrize("data", _hidden_rows(), ids=["xlsx", "xls", "ods"])
def test_hidden_rows_are_named_and_can_be_left_out(data):
    (warning,) = preview(data).findings
    assert ("3 and 4" in warning.message, len(preview(data).places)) == (True, 4)
    assert ids(answered(data, warning, "Leave").places) == ["a", "d"]
    assert answered(data, warning, "Plan").findings == []


@pytest.mark.parametrize(("lat", "lon"), [(53.48, -2.24), (48.86, 2.35), (40.71, -74.0), (-23.55, -46.63)])
def test_a_list_that_is_on_land_only_when_swapped_gets_the_offer(lat, lon):
    text = f"id,lat,lon\na,{lon},{lat}\nb,{lon + 0.01},{lat}\n"
    (warning,) = preview(text).findings
    result = answered(text, warning, "Swap")
    assert (result.places[0].lat, result.findings) == (lat, [])
    assert answered(text, warning, "right").findings == []


@pytest.mark.parametrize("point", ["35.9,14.51", "-20.16,57.5", "4.175,73.51", "45.44,12.33", "69.65,18.96"])
def test_islands_and_harbours_are_not_at_sea(point):
    assert places(f"id,lat,lon\na,{point}\n")


def test_a_depot_by_position_is_added_or_moved():
    assert places("name,lat,lon\nShop,53.48,-2.23\n", depot="53.47, -2.25")[0] == Place("depot", lat=53.47, lon=-2.25)
    moved = preview("id,lat,lon,window_end\ndepot,53.4,-2.2,18:00\n", depot="53.47,-2.25")
    assert (moved.places[0].lat, moved.places[0].window_end, len(moved.warnings)) == (53.47, 1080, 1)


def test_a_mistyped_depot_is_named():
    text = "id,lat,lon\na,53.48,-2.23\n"
    (warning,) = preview(text, depot="-2.25,53.47").findings
    assert answered(text, warning, "Swap").places[0].lat == 53.47
    assert [error.option for error in preview(text, depot="153.4,-2.2").errors] == ["depot"]


@pytest.mark.parametrize("depot", ["70", "3 canal rd"])
def test_a_depot_that_is_a_row_is_placed_by_its_address(depot):
    found = places("Order No,Address\n70,3 Canal Road\n71,2 Mill Lane\n", known=SITES[1:], depot=depot)
    assert [(place.id, place.lat) for place in found] == [("depot", 53.46), ("S2", 53.48)]


@pytest.mark.parametrize("depot", ["S3", "3 Canal Road"])
def test_a_depot_may_be_a_site_that_the_list_lacks(depot):
    assert [place.lat for place in places("id\nS2\n", known=SITES[1:], depot=depot)] == [53.46, 53.48]


def test_a_depot_at_any_other_address_is_looked_up():
    def finder(address, near):
        return AddressMatch("exact", (53.5, -2.2), address) if address == "9 Dock Road" else AddressMatch()

    def read(depot):
        return preview_places(b"id,lat,lon\na,53.48,-2.23\n", "day", ReadOptions(depot=depot), finder=finder)

    assert read("9 Dock Road").places[0] == Place("depot", "", "9 Dock Road", 53.5, -2.2)
    assert [(error.option, error.row) for error in read("Nowhere").errors] == [("depot", None)]


def test_unique_orders_are_the_stops_and_take_their_positions_from_their_sites():
    found = places("Order ID,Location ID\nO1,S2\nO2,S2\nO3,s3\n", known=SITES)
    assert [(place.id, site_of(place), place.lat) for place in found] == [
        ("O1", "S2", 53.48),
        ("O2", "S2", 53.48),
        ("O3", "S3", 53.46),
    ]


def test_repeated_ids_may_be_visited_twice_or_be_one_stop():
    text = "id,lat,lon,load\na,53.48,-2.23,2\nb,53.46,-2.21,1\na,,,3\n"
    (question,) = preview(text).errors
    twice, once = (answered(text, question, label).places for label in ("Visit", "one stop"))
    assert [(place.id, site_of(place), place.lat) for place in twice[::2]] == [("a", "a", 53.48), ("a (2)", "a", 53.48)]
    assert [(place.id, place.loads) for place in once] == [("a", {"": 5}), ("b", {"": 1})]


def test_rows_with_different_windows_are_not_made_one_stop():
    assert not preview("id,window\na,08:00-09:00\na,14:00-15:00\n", repeated_ids="merge").ok


def test_a_shops_export_goes_to_the_shipping_address_once_for_each_order():
    text = (
        "Name,Lineitem quantity,Lineitem name,Billing Street,Shipping Street,Id\n"
        "#7,1,Soap,3 Canal Road,2 Mill Lane,91\n#8,1,Soap,3 Canal Road,3 Canal Road,92\n#8,4,Wax,,,\n"
    )
    result = preview(text, known=SITES)
    assert [(place.id, place.loads[""]) for place in result.places] == [("S2", 1), ("S3", 5)]
    assert (result.places[1].extra["Lineitem name"], [note.row for note in result.findings]) == ("Soap; Wax", [4])


def test_an_orders_total_is_counted_once():
    (place,) = preview("Order No,SKU,Total weight (kg)\n1,a,7\n1,b,7\n").places
    assert place.loads == {"kg": 7}


def test_a_maps_points_are_read_and_its_line_is_named():
    text = (
        'WKT,name\nPOINT (-2.25 53.47),Depot\nPOINT Z (-2.23 53.48 0),Shop\n"LINESTRING (-2.2 53.4, -2.3 53.5)",Way\n'
    )
    result = preview(text)
    assert [place.lat for place in result.places] == [53.47, 53.48]
    assert (result.ok, '"Way" is a line' in result.warnings[0].message) == (True, True)


def test_words_for_no_window():
    found = places("id,Zeitfenster\na,ohne\nb,-\nc,ganztägig\nd,08:00 - 12:00\n")
    assert [place.window_end for place in found] == [None, None, None, 720]


def test_begin_by_or_finish_by_is_offered_for_other_products_headings():
    text = "id,Duration,Time window from,Time window to\na,40,08:00,09:10\n"
    (warning,) = preview(text).findings
    results = [answered(text, warning, label) for label in ("Begin", "Finish")]
    assert [(each.places[0].window_end, each.findings) for each in results] == [(550, []), (510, [])]
    assert places("id,service_minutes,window_start,window_end\na,40,08:00,09:10\n")[0].window_end == 550


def test_leaving_out_a_row_that_is_not_there_is_said():
    (warning,) = preview("id\na\nb\n", leave_out_rows=(3, 9)).findings
    assert warning.message.endswith("row 9.")


def _saved_as_zero(*formulas):
    """As LibreOffice writes them. xlwt saves each formula's result as an empty text."""
    data = xls([["id", "window_end", "duration"], *([name, *map(xlwt.Formula, formulas)] for name in "ab")])
    return data.replace(struct.pack("<Q", 0xFFFF000000000003), bytes(8))


@pytest.mark.parametrize("formula", ['A2&":00"', 'TEXT(0.5;"hh:mm")', 'IF(A2="a";"12:00";"13:00")', "Z9"])
def test_a_text_formula_saved_as_zero_is_not_read_as_zero(formula):
    errors = preview(_saved_as_zero(formula, 'IF(A2="x";5;0)')).errors
    assert [(error.row, error.column) for error in errors] == [(2, "window_end"), (3, "window_end")]


def test_a_formula_that_is_only_text_gives_it_and_a_true_zero_stays():
    place, _ = places(_saved_as_zero('"12:30"', "5-5"))
    assert (place.window_end, place.service_minutes) == (750, 0)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("from,to,departure,minutes\na,b,07:00,6\n", "travel-time table"),
        (",a,b\na,0,5\nb,6,0\n", "travel-time table"),
        ("id,capacity_kg,shift_start\nvan,900,08:00\n", "vehicles file"),
        ("way_id,hour,kmh\n1,8,30\n", "road speeds"),
        ('<?xml version="1.0"?>\n<osm version="0.6"></osm>', "OpenStreetMap"),
    ],
)
def test_a_file_of_another_kind_is_told_what_it_looks_like(text, kind):
    (error,) = preview(text).findings
    assert kind in error.message


def test_repeated_findings_fold_into_one_with_one_answer():
    text = "id,lat,lon,duration\na,53.4,-2.2,soon\n" + "".join(f"S{k},0,0,5\n" for k in range(30))
    other, many = fold(preview(text).findings)
    assert (other.row, many.rows) == (2, tuple(range(3, 33)))
    assert ids(answered(text, many, "30 rows").places) == ["a"]


def test_one_answer_settles_all_repeated_ids():
    text = "id\n" + "".join(f"S{k}\nS{k}\n" for k in range(5))
    (question,) = fold(preview(text).findings)
    assert len(set(ids(answered(text, question, "Visit").places))) == 10


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("id,Time window,Pickup from\na,08:00-12:00,09:00\n", "Pickup from"),
        ('id,lat,lon,Waar\na,53.4,-2.2,"53.5123, -2.2345"\n', "Waar"),
        ("id,Address,Shipping Address\na,1 Quay Street,2 Mill Lane\n", "Shipping Address"),
        ("id,Delivery service\na,48\n", "Delivery service"),
        ("id,Setup\na,500\n", "Setup"),
    ],
)
def test_a_doubtful_column_is_named_and_does_not_change_the_day(text, column):
    result = preview(text)
    assert [(finding.severity, finding.column) for finding in result.findings] == [("warning", column)]
    assert (result.places[0].service_minutes, result.places[0].setup_minutes) == (0, 0)


def test_a_last_row_called_depot_at_another_address_is_a_question():
    assert not preview("id,address\ndepot,1 Quay Street\na,2 Mill Lane\ndepot,3 Canal Road\n").ok
