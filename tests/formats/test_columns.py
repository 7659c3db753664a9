import pytest

from routing.engine.model.place import Place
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
        "id;Alias;Address_Line1;point.lat;point.lon;ServiceTime;completeAfter;completeBefore",
        "Nr;Firma;Straße;Geo-Breite;Geo-Länge;Abladezeit;Anlieferung ab;Anlieferung bis",
        "Pedido;Cliente;Calle;Coordenada Y;Coordenada X;Tiempo de descarga;Horario inicial;Horario final",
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


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("id,Depot lat\na,51.5138\n", "holds coordinates"),
        ('id,Waar\na,"51.5138, -0.0984"\n', "holds coordinates"),
        ("id,Shift start\na,08:00\n", "holds times"),
        ("id,Service\na,24h\n", "holds times"),
        ("id,Time Window Start 1,Time Window Start 3\na,08:00,14:00\n", "two windows"),
        ("id,Delivery date\na,04/03/2025\nb,05/03/2025\n", "different dates"),
        ("id,opening_hours\na,Mo-Fr 10:00-12:00\nb,24/7\n", '"Mo-Fr 10:00-12:00" may be a window'),
        ("id,Slot\na,AM\nb,PM\n", '"AM" may be a window'),
        ("id,Notes\na,Ring twice\nb,before 10am\nc,Dog\n", '"before 10am" may be a window'),
        ("id,Must be before\na,b\nb,\n", "Links between stops"),
        ("id,Related order\n1001,1002\n1002,1001\n", "1001 and 1002 are not kept together"),
        ("id,Must be before\na,10:00\n", "holds times"),
        ("id,Status\na,Paid\nb,Cancelled\n", 'One row says "Cancelled"'),
    ],
)
def test_a_column_that_the_tour_ignores_but_may_depend_on_is_pointed_out(text, said):
    result = preview(text)
    (finding,) = result.findings
    assert said in finding.message
    assert finding.column in result.places[0].extra


@pytest.mark.parametrize(
    "text",
    ["id,Slot\na,anytime\n", "id,Notes\na,2 High Street\n", "id,window,Slot\na,08:00-12:00,AM\n"],
)
def test_a_column_that_holds_no_missed_window_passes_without_a_word(text):
    assert preview(text).findings == []


def test_coordinates_are_found_with_their_zeros_dropped_or_in_place_of_an_address():
    assert places("id,X,Y\na,-0.0984,51.5138\nb,-0.11,51.52\n")[1] == Place("b", lat=51.52, lon=-0.11)
    assert places('Address\n"51.5138, -0.0984"\n')[0].lon == -0.0984


def test_a_type_column_marks_the_depot_and_a_column_of_depot_numbers_does_not():
    assert [place.id for place in places("id,Type\na,Delivery\nb,Depot\n")] == ["depot", "a"]
    assert [place.id for place in places("id,Depot\na,1\nb,1\nc,1\n")] == ["a", "b", "c"]


@pytest.mark.parametrize("text", ["S2\n7\n", "Kunde\ns2\n007\n"])
def test_known_ids_need_no_heading_of_their_own(text):
    assert [place.id for place in places(text, known=[Place("007"), Place("S2")])] == ["S2", "007"]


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
