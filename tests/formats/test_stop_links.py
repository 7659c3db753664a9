import pytest

from routing.formats.results.stop_links import navigation_urls, number_in

PARTS = {"House number": "12", "Postcode": "52062", "Town": "Aachen"}


@pytest.mark.parametrize(
    ("text", "dialled"),
    [
        ("(0)20 7946 0000", "02079460000"),
        ("+44 (0)20 7946 0000", "+442079460000"),
        ("0044 (0)20 7946 0000", "00442079460000"),
        ("0241/123456", "0241123456"),
        ("0241 / 12 34 56", "0241123456"),
        ("+49 (0)241/123456", "+49241123456"),
        ("020 7946 0000 ext 12", "02079460000;ext=12"),
        ("+1 (202) 555-0100 x7", "+12025550100;ext=7"),
        ("(202) 555-0100", "2025550100"),
        ("+39 06 1234 5678", "+390612345678"),
        ("01.99.00.12.34", "0199001234"),
        ("612 345 678", "612345678"),
        ("4912 3456", "49123456"),
        ("0241 123456 / 654321", "0241123456"),
        ("020 7946 0000, 020 7946 0001", "02079460000"),
        ("Gate 12: 020 7946 0000 (mornings)", "02079460000"),
        ("ask at the gate", ""),
        ("12/03/2031", ""),
        ("4.4207946E+11", ""),
        ("123", ""),
    ],
)
def test_a_number_is_dialled_as_its_writer_meant(text, dialled):
    assert number_in("Phone", text) == dialled


def test_only_a_phone_column_is_dialled():
    assert number_in("Invoice", "020 7946 0000") == ""


def test_each_map_gets_a_known_position():
    assert navigation_urls(50.7, 6.1, "Markt", PARTS) == {
        "Google Maps": "https://www.google.com/maps/dir/?api=1&destination=50.700000%2C6.100000&travelmode=driving",
        "Apple Maps": "https://maps.apple.com/?daddr=50.700000%2C6.100000&dirflg=d",
        "Waze": "https://waze.com/ul?ll=50.700000%2C6.100000&navigate=yes",
    }


@pytest.mark.parametrize(("lat", "lon", "guess"), [(50.7, 6.1, "the street"), (None, None, "")])
def test_each_map_gets_the_whole_address_of_a_position_that_is_guessed_or_unknown(lat, lon, guess):
    urls = navigation_urls(lat, lon, "Markt", PARTS | {"Position guessed": guess})
    assert all("=Markt%2012%2C%2052062%20Aachen&" in url for url in urls.values())
    assert "?q=" in urls["Waze"]


def test_a_stop_that_is_nowhere_has_no_link():
    assert navigation_urls(None, None, "", PARTS) == {}
