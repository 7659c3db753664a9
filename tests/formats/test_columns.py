import pytest

from routing.engine.place import Place
from tests.formats.files import answered, places, preview

ROW = "\na;Shop;1 High St;45.761;4.835;5;08:00;09:00"


@pytest.mark.parametrize(
    "headings",
    [
        "Order ID;Location name;Address;Latitude;Lng;Time at stop;Time window from;Time window to",
        "customerId;customerName;Full address;LAT;LONG;Duration (min);Earliest Time;Latest Time",
        "N° client;Nom du client;Adresse de livraison;Latitude;Longitude;Temps d'arrêt;Heure de début;Heure de fin",
        "Kunden-Nr.;Kunde;Anschrift;Breitengrad;Längengrad;Dauer [Min.];Zeitfenster von;Zeitfenster bis",
        "Código;Nombre;Dirección;Latitud;Longitud;Duración;Hora de inicio;Hora de fin",
        "Codice;Nome;Indirizzo;Latitudine;Longitudine;Durata (minuti);Dalle;Alle",
        "No;Company;Street;Y;X;Service;From;To",
    ],
)
def test_other_products_and_languages_are_understood(headings):
    assert places(headings + ROW) == [Place("a", "Shop", "1 High St", 45.761, 4.835, 5, 480, 540)]


def test_vague_headings_over_other_things_are_kept_for_the_driver():
    (place,) = places("id,From,Service,Länge,Breite,Phone,,Phone\na,Leeds,Express,120,80,0123,x,0456\n")
    assert place.extra == {
        "From": "Leeds",
        "Service": "Express",
        "Länge": "120",
        "Breite": "80",
        "Phone": "0123",
        "Column G": "x",
        "Phone (2)": "0456",
    }


def test_times_under_an_unknown_heading_are_pointed_out():
    text = "id,Sluitingstijd\na,17:30\n"
    (finding,) = preview(text).warnings
    assert answered(text, finding, "Window end").places[0].window_end == 1050
    assert answered(text, finding, "Keep").findings == []


def test_two_columns_for_one_field_are_a_question():
    text = "id,Duration,Time at stop\na,5,9\n"
    (finding,) = preview(text).errors
    assert answered(text, finding, "Time at stop").places == [Place("a", service_minutes=9, extra={"Duration": "5"})]


def test_of_two_id_columns_the_one_that_names_sites_is_the_id():
    (place,) = places("Customer ID,Order ID\n55,S1\n", known=[Place("S1")])
    assert (place.id, place.extra) == ("S1", {"Customer ID": "55"})


def test_a_remembered_column_applies_whatever_its_case_and_absent_ones_are_ignored():
    result = preview("KLANT,Duration\na,90\n", columns={"Klant": "id", "Duration": "service_seconds", "Gone": "name"})
    assert result.places == [Place("a", service_minutes=1.5)]
    assert [(column.field, column.samples) for column in result.columns] == [
        ("id", ("a",)),
        ("service_seconds", ("90",)),
    ]


def test_unknown_headings_are_shown_with_an_offer():
    text = "Klant,Plaats\nk1,Gent\nk2,Gent\n"
    (finding,) = preview(text).errors
    assert [place.id for place in answered(text, finding, "Klant").places] == ["k1", "k2"]


def test_a_latitude_without_a_longitude_is_refused():
    assert "longitude" in preview("id,lat,lengte\na,45.761,4.835\n").errors[0].message


def test_a_choice_that_is_no_field_is_refused():
    assert preview("id,x\na,b\n", columns={"x": "colour"}).errors[0].column == "x"
