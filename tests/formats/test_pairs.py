"""Pairs, depots, ready times and first or last stops, as lists write them."""

import pytest

from routing.addresses.match import AddressMatch
from routing.engine.model.place import Place
from routing.formats.lists.reading import preview_places
from tests.formats.files import answered, places, preview


def pairs_in(found):
    return [(place.id, place.pickup_from, place.loads, place.pickups) for place in found]


def test_pickup_from_names_a_row_in_any_spelling_or_by_its_name():
    found = places("id,name,load,pickup_from\ndepot,,,\n007,Mill,,\nA,,4,7\nB,,5,mill\nC,,6,Depot\n")
    assert [place.pickup_from for place in found] == ["", "", "007", "007", ""]


@pytest.mark.parametrize(
    ("rows", "row", "message"),
    [
        ("A,\nB,X\n", 3, 'B is to be collected from "X", but no row has that id.'),
        ("A,A\n", 2, "A cannot be collected from itself."),
        ("D,A\nA,B\nB,C\nC,A\n", 3, "These orders are collected from each other in a circle: A from B from C from A."),
    ],
)
def test_a_pickup_that_cannot_be_is_an_error_in_its_cell(rows, row, message):
    (error,) = preview(f"id,Collect from\n{rows}").findings
    assert (error.severity, error.row, error.column, error.message) == ("error", row, "Collect from", message)


@pytest.mark.parametrize(
    "text",
    [
        "id,Order type,Related order,Weight kg\nd,D,p,40\np,P,d,40\n",
        "id,Type,Linked order,Weight kg\nd,Delivery,,\np,Pickup,d,40\n",
        "id,Type,Pair id,Weight kg\nd,Delivery,S1,40\np,Pickup,S1,40\n",
        "id,Type,pickup_from,Weight kg\nd,Delivery,p,40\np,Pickup,,40\n",
    ],
)
def test_related_orders_become_a_pair_whose_goods_count_once(text):
    assert pairs_in(places(text)) == [("d", "p", {"kg": 40}, {}), ("p", "", {}, {})]


def test_a_related_order_that_is_not_in_the_list_is_named():
    (warning,) = preview("id,Type,Related order\nd,D,gone\n").findings
    assert (warning.severity, warning.row, warning.column) == ("warning", 2, "Related order")


@pytest.mark.parametrize(
    "headings",
    [
        "from_lat,from_lon,from_window_start,from_window_end,to_lat,to_lon,to_window_start,to_window_end",
        "Pickup latitude,Pickup longitude,Pickup from,Pickup until,Dropoff lat,Dropoff lng,Delivery from,Delivery to",
        "origin_lat,origin_lng,pickup_earliest,pickup_latest,dest_lat,dest_lng,earliest,latest",
        "Abholung Breite,Abholung Länge,Abholung von,Abholung bis,Breitengrad,Längengrad,Lieferung von,Lieferung bis",
    ],
)
def test_a_couriers_row_becomes_a_pair(headings):
    rows = "17,3,5,50.7712,6.0912,09:00,10:00,50.7834,6.1034,11:00,12:00\n18,2,5,,,,,50.7656,6.0756,,\n"
    assert places(f"id,load,service_minutes,{headings}\n{rows}") == [
        Place("17 pickup", "", "", 50.7712, 6.0912, 5, 540, 600),
        Place("17", "", "", 50.7834, 6.1034, 5, 660, 720, loads={"": 3}, pickup_from="17 pickup"),
        Place("18", "", "", 50.7656, 6.0756, 5, loads={"": 2}),
    ]


def test_a_couriers_addresses_are_matched_with_sites_and_each_end_keeps_its_notes():
    known = [Place("mill", address="1 Mill Lane", lat=50.7, lon=6), Place("inn", address="2 High St", lat=50.8, lon=6)]
    text = "From,Pickup phone,To,Phone\n1 Mill Lane,111,2 High Street,222\n"
    pickup, delivery = places(text, known=known)
    assert (pickup.id, pickup.extra, delivery.id, delivery.extra) == ("mill", {"phone": "111"}, "inn", {"Phone": "222"})
    assert delivery.pickup_from == "mill"
    (error,) = preview(text.replace("1 Mill", "9 Mill"), known=known).findings
    assert (error.row, error.column) == (2, "From") and not answered(text, error, "Leave", known=known).places


def test_a_guessed_pickup_is_marked_and_its_delivery_is_not():
    def finder(address, near):
        return AddressMatch("street", (50.7, 6.0), "Mill Lane")

    read = preview_places(b"id,Pickup address,lat,lon\n7,1 Mill Lane,50.71,6.01\n", "day", finder=finder)
    assert ([place.guess for place in read.places], read.matches) == (["Mill Lane", ""], {})
    assert read.pickup_ends == {"7 pickup"} and "The pickup at" in read.warnings[0].message


def test_a_courier_may_name_the_sites_of_a_table():
    found = places("id,from,to\n1,A,B\n2,B,C\n")
    assert [(place.id, place.site_id) for place in found] == [
        ("1 pickup", "A"),
        ("1", "B"),
        ("2 pickup", "B"),
        ("2", "C"),
    ]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [("Source", "Web,Phone"), ("Sender", "Acme Ltd,Mill Co"), ("Collection", "Spring 2025,Autumn 2025")],
)
def test_words_that_name_no_place_make_no_pickup(heading, cells):
    rows = "".join(f"{cell},50.71,6.01,Next day\n" for cell in cells.split(","))
    assert [list(place.extra) for place in places(f"{heading},lat,lon,Delivery\n{rows}")] == [[heading, "Delivery"]] * 2


def test_one_origin_for_all_rows_is_no_pickup():
    result = preview("id,lat,lon,origin_lat,origin_lon\na,50.71,6.01,50.7777,6.0888\nb,50.72,6.02,50.7777,6.0888\n")
    assert [place.id for place in result.places] == ["a", "b"] and result.warnings[0].column == "origin_lat"


def test_depot_and_position_each_have_two_meanings_which_the_cells_tell_apart():
    named = places("id,Depot,Position\nW,,\nA,W,Zuerst\nB,W,LAST\nC,W,any\n")
    assert [(place.depot, place.position) for place in named] == [("", ""), ("W", "first"), ("W", "last"), ("W", "")]
    marked = places('id,Depot,Position\nW,yes,"50.7712,6.0912"\nA,no,"50.7834,6.1034"\n')
    assert [(place.id, place.depot, place.lat) for place in marked] == [("depot", "", 50.7712), ("A", "", 50.7834)]
    assert places("id,Position\nA,1\nB,2\n")[0].extra == {"Position": "1"}


def test_a_bad_position_or_ready_time_stops_even_one_van():
    errors = preview("id,position,ready\nA,first,9:00\nB,frist,9:30\nC,,soon\n").errors
    assert [(error.row, error.column) for error in errors] == [(3, "position"), (4, "ready")]


def test_goods_that_are_ready_after_midnight_are_the_next_days_for_a_night_shift():
    assert [place.ready for place in places("id,Goods ready\nA,01:00\nB,15:00\n", start=22 * 60)] == [25 * 60, 15 * 60]


def test_only_a_fleet_may_have_several_depots():
    text = b"id,type\nW1,depot\nW2,depot\nA,delivery\n"
    assert "are each the depot" in preview_places(text, "day").errors[0].message
    found = preview_places(text, "day", fleet=True)
    assert ([(place.id, place.depot) for place in found.places], found.findings) == (
        [("W1", "W1"), ("W2", "W2"), ("A", "")],
        [],
    )
