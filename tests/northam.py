"""A city on the small extract of `two_towns`, with its addresses."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from routing.jobs import run_pending
from routing.services.cities.depots import set_depot
from routing.services.cities.setup import create_city_on_roads
from tests.addresses.towns import two_towns, write_town
from tests.traffic.streets import KM

EXACT, GUESS, QUESTION, UNKNOWN = "Mill Lane 9 Northam", "Mill Lane 7 Northam", "Mill Lane 5", "Quay Parade 3"


def extract_in(folder):
    return write_town(folder / "northam.osm", *two_towns())


def point(x, y):
    return pytest.approx((y * KM, x * KM), abs=0.02 * KM)


def make_northam(folder, depot="Fleet Street 20"):
    city = create_city_on_roads("Northam", SimpleUploadedFile("northam.osm", extract_in(folder).read_bytes()))
    run_pending()
    if depot:
        set_depot(city, depot)
    return city


def addresses(*texts):
    return "name,address\n" + "".join(f"Shop {k},{text}\n" for k, text in enumerate(texts, 2))
