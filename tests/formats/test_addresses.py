import pytest

from routing.engine.model.place import Place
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
