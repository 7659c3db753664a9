import pytest

from routing.models import City
from tests.factories import make_city, make_list
from tests.pages.forms import file, visit

pytestmark = pytest.mark.django_db


def test_a_city_is_created_with_its_typed_depot_and_an_estimate(client):
    page = visit(client, "city-new").press("Create the city", name="York", start="7:30", lat="53.96", lon="-1.08")
    city = City.objects.get()
    assert (city.start, city.depot().lat, city.profiles.get().traffic.kind) == (450, 53.96, "estimate")
    assert "Used today" in page.text


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ({"lat": "53.9"}, "Give both latitude and longitude"),
        ({"lat": "0", "lon": "0"}, "in the Atlantic"),
        ({"lat": "91", "lon": "1"}, "less than or equal to 90"),
        ({"start": "early"}, "not a clock time"),
    ],
)
def test_a_mistyped_city_is_refused(client, typed, message):
    assert message in visit(client, "city-new").press("Create the city", name="York", **typed).text
    assert not City.objects.exists()


def test_a_city_with_a_sites_file_exists_only_once_the_sites_are_saved(client):
    sites = file("id,lat,lon\nA,53.95,-1.07\n")
    preview = visit(client, "city-new").press(
        "Create the city", name="York", start="6:00", file=sites, lat=53.96, lon=-1.08
    )
    assert not City.objects.exists()
    preview.send("Save the sites")
    city = City.objects.get()
    assert (city.name, city.start, [place.id for place in city.places()]) == ("York", 360, ["depot", "A"])


def test_the_depot_can_be_clicked_at_once_where_tiles_show_the_world(client, settings):
    assert not visit(client, "city-new").context["map"]
    settings.TILE_URL = "/tiles/{z}/{x}/{y}.png"
    assert '"pick": ["id_lat", "id_lon"]' in visit(client, "city-new").context["map"]


def test_more_sites_add_to_and_update_the_citys(client, city):
    sites = file("id,name,lat,lon\nL001,Renamed,,\nN1,New,51.5,-0.1\n")
    preview = visit(client, "sites-upload", city.pk).press("Check the rows", file=sites)
    assert "1 new, 1 updated" in preview.text
    preview.send("Save the sites")
    site = city.sites.get(key="L001")
    assert (city.sites.count(), site.name, site.place().located) == (14, "Renamed", True)


def test_a_site_is_added_and_edited_but_cannot_take_anothers_id(client, city):
    visit(client, "site-new", city.pk).press("Save the site", id="007", window_end="26:30", extra_0="Ring twice")
    site = city.sites.get(key="007")
    assert "already in use" in visit(client, "site-edit", site.pk).press("Save the site", id="L001").text
    visit(client, "site-edit", site.pk).press("Save the site", name="Bond")
    place = city.sites.get(pk=site.pk).place()
    assert (place.name, place.window_end, list(place.extra.values())) == ("Bond", 1590, ["Ring twice"])


def test_saving_a_site_unchanged_changes_nothing(client, city):
    before = city.places()
    for site in city.sites.all()[:2]:
        visit(client, "site-edit", site.pk).press("Save the site")
    assert city.places() == before


def test_cities_and_sites_are_paged_and_filtered(client):
    city = make_city("Big", sites=30)
    City.objects.bulk_create(City(name=f"Town {k:02d}") for k in range(30))
    make_list(city)
    assert "26 to 31 of 31" in visit(client, "cities", page=2).text
    (found,) = visit(client, "cities", q="big").context["page"]
    assert (found.site_count, found.list_count, found.profile_count) == (31, 1, 1)
    assert "26 to 31 of 31" in visit(client, "city-detail", city.pk, page=2).text
    assert [site.key for site in visit(client, "city-detail", city.pk, q="l017").context["page"]] == ["L017"]


def test_empty_pages_say_what_to_do_next(client):
    assert "Create one with its depot" in visit(client, "cities").text
    assert "Start one" in visit(client, "experiments").text
    assert "An experiment needs a city" in visit(client, "experiment-new").text
    city = visit(client, "city-new").press("Create the city", name="Bare")
    for advice in ("Set the depot", "Upload the places", "Upload a day", "Train one"):
        assert advice in city.text
