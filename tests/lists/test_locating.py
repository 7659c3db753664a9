"""A customer's position follows its address, in the form and in the API."""

from dataclasses import replace

import pytest

from routing.engine.model.place import Place
from routing.engine.model.travel_table import site_of
from routing.services.cities.saving import save_sites
from routing.services.lists.details import create_list, unusable
from tests.api.conftest import Caller
from tests.factories import make_list, make_ring_list
from tests.northam import EXACT, GUESS, QUESTION, UNKNOWN, make_northam, point
from tests.pages.forms import visit

pytestmark = pytest.mark.django_db

SHOP = Place("A", "Shop", "Old Road 1", 0.001, 0.002, extra={"Gate": "4"})
AT_EXACT, AT_GUESS = point(0.3, 6.01), point(0.25, 6.01)


@pytest.fixture
def day(tmp_path):
    return create_list(make_northam(tmp_path), "Monday", [SHOP])


def edit(client, day, status=200, query="", key="A", **fields):
    return Caller(client).patch(f"/lists/{day.pk}/customer?id={key}{query}", status, **fields)


def add(client, day, status=201, **fields):
    return Caller(client).post(f"/lists/{day.pk}/customers", status, **fields)


def saved(day, index=0):
    day.refresh_from_db()
    return day.places()[index]


def where(place):
    return place.lat, place.lon


def test_a_new_address_is_looked_up_also_if_the_old_position_is_sent_with_it(client, day):
    assert "between" in edit(client, day, address=GUESS)["extra"]["Position guessed"]
    assert where(saved(day)) == AT_GUESS
    edit(client, day, address=EXACT, lat=saved(day).lat, lon=saved(day).lon)
    assert (where(saved(day)), saved(day).notes) == (AT_EXACT, {"Gate": "4"})


def test_a_new_position_another_spelling_or_another_edit_is_not_looked_up(client, day):
    edit(client, day, address="OLD RD. 1", name="Corner shop")
    assert where(saved(day)) == where(SHOP)
    edit(client, day, address=EXACT, lat=0.003, lon=0.004)
    assert where(saved(day)) == (0.003, 0.004)


def test_a_house_number_in_a_column_of_its_own_is_part_of_the_address(client, day):
    edit(client, day, address="Mill Lane", extra={"House number": "9", "Town": "Northam"})
    assert where(saved(day)) == AT_EXACT
    edit(client, day, extra={"House number": "7"})
    assert where(saved(day)) == AT_GUESS


def test_an_address_that_is_not_found_is_refused_unless_the_position_is_kept(client, day):
    assert "was not found" in edit(client, day, 400, address=UNKNOWN)["detail"]
    assert len(edit(client, day, 400, address=QUESTION)["candidates"]) == 2
    assert saved(day) == SHOP
    edit(client, day, query="&keep_position=true", address=UNKNOWN)
    assert saved(day) == replace(SHOP, address=UNKNOWN)


def test_without_an_extract_a_changed_address_needs_its_position(client, city):
    day = make_list(city, places=[SHOP])
    assert "no extract" in edit(client, day, 400, address=EXACT)["detail"]
    assert "no extract" in add(client, day, 400, address=EXACT)["detail"]
    assert add(client, day, id="B", address=EXACT)["lat"] is None


def test_the_form_looks_up_says_so_and_offers_to_keep_the_position(client, day):
    refused = visit(client, "customer-edit", day.pk, 0).press("Save only", address=QUESTION)
    assert "is not clear" in refused.text
    assert any("Southam" in label for label in refused.buttons)
    assert "keep the position" in refused.text
    assert "is placed by a guess" in refused.press("Save only", address=GUESS).html
    assert where(saved(day)) == AT_GUESS
    visit(client, "customer-edit", day.pk, 0).send("Save only", address=UNKNOWN, keep_position="on")
    assert (saved(day).address, where(saved(day))) == (UNKNOWN, AT_GUESS)


def test_an_address_alone_adds_a_customer(client, day):
    first = add(client, day, address=EXACT)
    assert "was found on the map" in visit(client, "customer-add", day.pk).press("Save only", address=EXACT).html
    assert (where(saved(day, 1)), where(saved(day, 2))) == (AT_EXACT, AT_EXACT)
    assert saved(day, 2).id == f"{first['id']}_2"
    assert "Give an id, an address or a position" in add(client, day, 400, name="Nobody")["detail"]
    assert "was not found" in add(client, day, 400, id="B", address=UNKNOWN)["detail"]


def test_a_remembered_address_counts_before_the_map(client, day):
    save_sites(day.city, [Place("quay", "Quay", UNKNOWN, 0.005, 0.006, service_minutes=7)])
    assert add(client, day, address=UNKNOWN).items() >= {"id": "quay", "lat": 0.005, "service_minutes": 7}.items()
    add(client, day, id="order-2", address=UNKNOWN, service_minutes=2)
    assert (site_of(saved(day, 2)), saved(day, 2).service_minutes) == ("quay", 2)
    edit(client, day, address=UNKNOWN)
    assert (saved(day).id, site_of(saved(day)), where(saved(day))) == ("A", "quay", (0.005, 0.006))


def test_a_customer_at_another_address_is_no_longer_at_its_site(client, day):
    save_sites(day.city, [replace(SHOP, id="shop")])
    edit(client, day, extra={"Site id": "shop"})
    edit(client, day, address=EXACT)
    add(client, day, id="shop", address=EXACT)
    assert where(saved(day, 1)) == AT_EXACT
    assert "shop" not in {site_of(saved(day)), site_of(saved(day, 1))}


def test_a_table_does_not_time_the_way_to_the_old_address(client):
    day = make_ring_list()
    edit(client, day, key="c1", query="&keep_position=true", address="Old Road 1")
    moved = {"address": "New Road 2", "lat": 50.0, "lon": 6.0}
    assert "at its old address" in edit(client, day, 400, key="c1", **moved)["detail"]
    edit(client, day, key="c1", id="c1-moved", **moved)
    day.refresh_from_db()
    assert [place.id for place in unusable(day)] == ["c1-moved"]


def test_a_sites_new_address_is_looked_up_too(client, day):
    depot = visit(client, "site-edit", day.city.sites.get().pk)
    assert "was not found" in depot.press("Save the site", address=UNKNOWN).text
    depot.send("Save the site", address=EXACT)
    assert where(day.city.depot()) == AT_EXACT
