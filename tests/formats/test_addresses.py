import subprocess
import sys

import pytest

from routing.engine.model.place import Place
from routing.formats.tables.labels import respell
from tests.formats.files import places, preview

SITES = [
    Place("whole", address="12 High Street, London", lat=51.51, lon=-0.1),
    Place("other", address="12 High Street, Barnet", lat=51.65, lon=-0.2),
    Place("split", address="Hauptstraße", lat=51.5, lon=-0.11, extra={"Hausnummer": "5", "PLZ": "01067", "Ort": "Aue"}),
]


@pytest.mark.parametrize(
    ("text", "site"),
    [
        ("Street;City\n12 High St.;Barnet\n", "other"),
        ("House number;Street;Town\n12;High Street;London\n", "whole"),
        ("Adresse;x\nHauptstr. 5, 01067 Aue;\n", "split"),
        ("Straße;Haus-Nr.;PLZ\nHauptstrasse;5;1067\n", "split"),
    ],
)
def test_an_address_names_its_site_however_it_is_split_or_shortened(text, site):
    assert [place.id for place in places(text, known=SITES)] == [site]


@pytest.mark.parametrize("row", ["Hauptstraße;7;;", "Hauptstraße;5;01069;Aue", "Hauptstraße;5;;Plauen"])
def test_another_house_postcode_or_town_is_another_address(row):
    assert len(preview(f"Straße;Hausnummer;PLZ;Ort\n{row}\n", known=SITES).unplaced) == 1


@pytest.mark.parametrize(
    ("site", "row"),
    [
        ("1200 El Camino Real, Los Altos", "El Camino Real;1200;;Los Altos"),
        ("Rue Neuve 5, 2300 La Chaux-de-Fonds", "Rue Neuve;5;2300;La Chaux-de-Fonds"),
        ("Kerkstraat 1, 1012 DE Amsterdam", "Kerkstr.;1;1012DE;Amsterdam"),
        ("5 E Main St Los Angeles", "East Main Street;5;;Los Angeles"),
    ],
)
def test_small_words_and_single_letters_read_the_same_in_one_cell_and_in_several(site, row):
    assert [place.id for place in places(f"Street;House number;Zip;City\n{row}\n", known=site_at(site))] == ["S1"]


def site_at(address):
    return [Place("S1", name="Bar Sol", address=address, lat=50.78, lon=6.1)]


def rows_at(address):
    return f'name;address\n;"{address}"\n'


SAME = [
    ("5 Park Lane", "5 Park Ln"),
    ("5 Saint Mary's Crescent", "5 St Marys Cres."),
    ("154 West 29th Street", "154 W 29th St"),
    ("5 South Main Street", "5 S. Main St"),
    ("100 East Fifth Avenue", "100 E 5th Ave"),
    ("1 Park Plaza", "1 Park Plz"),
    ("22 Fleet Street, EC4Y 1AA", "22 FLEET ST EC4Y1AA"),
    ("Düppelstraße 5e, Aachen", "Dueppelstr. 5 E, Aachen"),
    ("Wilhelmplatz 3a", "Wilhelmpl. 3 a"),
    ("Tweede Jan Steenstraat 7, 1073 DE", "2e Jan Steenstr. 7, 1073DE"),
    ("Prinsengracht 263", "Prinsengr. 263"),
    ("Annankatu 4 B", "Annank. 4B"),
    ("Södra Långvägen 2", "Sodra Langv. 2"),
    ("2 bis boulevard Saint-Michel", "2bis bd St Michel"),
    ("5 rue de la Paix", "5 r. Paix"),
    ("Rua de Santa Catarina, nº 12", "R. Sta. Catarina 12"),
    ("Calle de Alcalá, 20", "C/ Alcala 20"),
    ("Plaza Mayor 1", "Pl. Mayor, 1"),
    ("Piazza San Marco 1", "P.zza S. Marco 1"),
]
# The second differs from the site in more than spelling.
DIFFERENT = [
    ("154 West 29th Street", "154 E 29th St"),
    ("5 East Main Street", "5E Main Street"),
    ("5 St Mary Road", "5 South Mary Road"),
    ("5 St Mary Road", "5 Mary St"),
    ("5 Park Street", "5 Park South"),
    ("5 Park Lane", "5 Park Road"),
    ("1 Park Place", "1 Park Plaza"),
    ("1 Park Circus", "1 Park Circle"),
    ("5 Avenue D Brooklyn", "5 Avenue L Brooklyn"),
    ("Hauptstraße 5", "Hauptstraße 5 d"),
    ("Hauptstraße 5a", "Hauptstraße 5b"),
    ("Hauptstraße 1-12", "Hauptstraße 112"),
    ("Hauptstraße 5", "Hauptweg 5"),
    ("5 rue Haute", "5 bis rue Haute"),
    ("1 Mill Road, N1 2ND", "1 Mill Road, N1 2RD"),
    ("Kerkstraat 1, 1012 DE Amsterdam", "Kerkstraat 1, 1012 LA Amsterdam"),
]


@pytest.mark.parametrize(("site", "written"), [*SAME, *(pair[::-1] for pair in SAME)])
def test_a_row_or_a_tables_label_names_its_site_in_the_spellings_that_the_map_knows(site, written):
    assert [place.id for place in places(rows_at(written), known=site_at(site))] == ["S1"]
    assert respell([written], site_at(site), None) == ["S1"]
    assert respell([f"Bar Sol, {written}"], site_at(site), None) == ["S1"]


@pytest.mark.parametrize("written", ["Friedrich Wilhelm Pl. 2", "Friedrich-Wilhelmplatz 2", "Friedrichwilhelmplatz 2"])
def test_spaces_and_hyphens_in_a_streets_name_do_not_hide_its_site(written):
    assert [place.id for place in places(rows_at(written), known=site_at("Friedrich-Wilhelm-Platz 2"))] == ["S1"]


@pytest.mark.parametrize(("site", "written"), [*DIFFERENT, *(pair[::-1] for pair in DIFFERENT)])
def test_addresses_that_only_look_alike_stay_apart(site, written):
    assert len(preview(rows_at(written), known=site_at(site)).unplaced) == 1
    assert respell([written], site_at(site), None) == [written]


def test_comparing_addresses_loads_no_map_reader():
    program = "import sys, routing.addresses.text.words; print({'osmium', 'scipy', 'numpy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "set()\n"


@pytest.mark.parametrize(
    ("site", "typed"),
    [
        (Place("s", address="Main St, El Paso"), "Main St El Paso"),
        (Place("s", address="5 Main St El Paso"), "5 Main St, El Paso"),
        (Place("s", address="5 Main St", extra={"City": "El Paso"}), "5 Main St El Paso"),
        (Place("s", address="Hauptstr. 5 E, Berlin"), "Hauptstr. 5 E Berlin"),
        (Place("s", address="Millbrook Rd 1"), "Mill Brook Rd 1"),
        (Place("s", address="Mill Brook Rd 1"), "Millbrook Rd 1"),
    ],
)
def test_commas_and_spaces_between_words_do_not_hide_a_site(site, typed):
    assert [place.id for place in places(f"address;note\n{typed};\n", known=[site])] == ["s"]
    assert respell([typed], [site], None) == ["s"]


def test_a_label_finds_a_name_with_other_spaces_but_keeps_numbers_apart():
    sites = [Place("s", name="Mc Donald"), Place("t", address="1-12 Main St")]
    assert respell(["McDonald", "112 Main St"], sites, None) == ["s", "112 Main St"]
