"""Two tabs on one profile."""

import pytest
from django.urls import reverse

from routing.models import Profile
from routing.services.profiles.areas import add_area, areas_of
from routing.services.profiles.versions import set_estimate
from tests.pages.forms import visit

pytestmark = pytest.mark.django_db

AREA = {"lat": 51.5, "lon": -0.1, "radius_km": 1, "kmh": [20] * 24}


@pytest.fixture
def profile(city):
    profile = city.profiles.get()
    set_estimate(profile, {"areas": [AREA | {"name": name} for name in ("Centre", "Docks", "Park")]})
    return profile


def areas():
    return [(area["name"], area["radius_km"]) for area in Profile.objects.get().traffic.settings["areas"]]


def tabs(client, profile):
    return [visit(client, "area-change", profile.pk, key) for key in areas_of(profile.traffic)]


def test_edits_of_different_areas_all_count_though_positions_move(client, profile):
    centre, docks, _ = tabs(client, profile)
    by_position = visit(client, "area-edit", profile.pk, 2)
    centre.press("Remove the area")
    docks.press("Save", name="Quays", radius_km=3)
    by_position.press("Save", radius_km=4)
    assert areas() == [("Quays", 3), ("Park", 4)]
    assert visit(client, "area-change", profile.pk, docks.values["area"][0]).values["name"] == ["Quays"]


def test_a_second_edit_of_one_area_waits_for_a_second_save(client, profile):
    first, second = tabs(client, profile)[0], tabs(client, profile)[0]
    first.press("Save", radius_km=3)
    assert "Someone else has changed the area Centre" in second.press("Remove the area").text
    again = second.press("Save", radius_km=5)
    assert "Someone else has changed the area Centre" in again.text
    assert areas()[0] == ("Centre", 3)
    again.press("Save")
    assert areas()[0] == ("Centre", 5)


def test_what_was_typed_for_a_removed_area_can_be_added_again(client, profile):
    centre = tabs(client, profile)[0]
    centre.press("Remove the area")
    centre.press("Save", radius_km=5).press("Save")
    assert areas() == [("Docks", 1), ("Park", 1), ("Centre", 5)]


def test_a_post_by_position_works_with_the_profiles_version_alone(client, profile):
    address, sent = reverse("area-edit", args=[profile.pk, 0]), {"remove": "", "version": profile.traffic_id}
    for _ in range(2):
        client.post(address, sent)
    assert areas() == [("Docks", 1), ("Park", 1)]


def test_areas_keep_their_ids_through_new_speeds(client, profile):
    add_area(profile, AREA | {"name": "Centre"})
    keys = list(areas_of(profile.traffic))
    visit(client, "profile-speeds", profile.pk).press("Save", detour=2)
    assert list(areas_of(Profile.objects.get().traffic)) == keys


@pytest.mark.parametrize(
    ("route", "field", "values"), [("profile-speeds", "detour", "23"), ("profile-edit", "name", "AB")]
)
def test_a_stale_form_undoes_nothing_until_it_is_saved_again(client, profile, route, field, values):
    def stored():
        return visit(client, route, profile.pk).values[field][0][0]

    first, second = (visit(client, route, profile.pk) for _ in range(2))
    first.press("Save", **{field: values[0]})
    again = second.press("Save", **{field: ""}).press("Save", **{field: values[1]})
    assert "Someone else has changed the profile" in again.text
    assert stored() == values[0]
    again.press("Save")
    assert stored() == values[1]
