"""Addresses in the preview and on the saved list."""

from dataclasses import replace

import pytest
from django.urls import reverse

from routing.engine.model.vehicle import Vehicle
from routing.models import CustomerList, Run, StoredAddresses
from routing.services.cities.vehicles import save_vehicles
from routing.services.lists.customers import change_customer
from routing.services.profiles.copies import copy_profile
from routing.services.profiles.versions import set_road_speeds
from tests.factories import run_planners_jobs
from tests.northam import EXACT, GUESS, QUESTION, UNKNOWN, addresses, make_northam, point
from tests.pages.forms import arrive, file, upload, visit

pytestmark = pytest.mark.django_db


@pytest.fixture
def northam(tmp_path):
    return make_northam(tmp_path)


def saved():
    return CustomerList.objects.latest("pk")


def positions():
    return [(place.lat, place.lon) for place in saved().places()]


def test_exact_addresses_need_no_question_and_make_no_sites(client, northam):
    preview = upload(client, northam, addresses(EXACT, "1 Mill Ln Northam"))
    assert "No problems found" in preview.text
    assert "2 found exactly" in preview.text
    preview.send("Save only")
    assert positions() == [point(0.3, 6.01), point(0.1, 6.01)]
    assert northam.sites.count() == 1


def test_a_guess_stays_one_on_the_list_and_its_sheet_until_it_is_moved(client, northam):
    upload(client, northam, addresses(GUESS)).send("Save and plan")
    run_planners_jobs()
    assert northam.sites.count() == 1
    assert "Position guessed" in visit(client, "run-sheet", Run.objects.get().pk).text
    (place,) = saved().places()
    change_customer(saved(), place.id, place := replace(place, service_minutes=9))
    assert "its position is a guess" in visit(client, "list-detail", saved().pk).text
    assert "Position guessed" in visit(client, "list-customers", saved().pk).text
    change_customer(saved(), place.id, replace(place, lat=place.lat + 0.0001))
    assert "is a guess" not in visit(client, "list-detail", saved().pk).text


def test_a_guess_that_is_accepted_and_a_candidate_that_is_picked_are_known_the_next_day(client, northam):
    preview = upload(client, northam, addresses(GUESS, QUESTION))
    assert "Save and plan" not in preview.buttons
    (southam,) = [label for label in preview.buttons if "Southam" in label]
    preview.press(southam).press("The pin is right").send("Save only")
    assert positions() == [point(0.25, 6.01), point(0.5, 0.01)]
    assert not any(place.guess for place in saved().places())
    assert "No problems found" in upload(client, northam, addresses(QUESTION, GUESS)).text


def test_a_correction_is_remembered_for_its_house_alone_when_the_number_has_a_column(client, northam):
    text = "Street,House number\nQuay Parade,{}\n"
    upload(client, northam, text.format(3)).press("Check again", **{"point-2": EXACT}).send("Save only")
    assert "No problems found" in upload(client, northam, text.format(3)).text
    assert "was not found on the map" in upload(client, northam, text.format(80)).text


def test_two_orders_placed_at_one_address_are_no_question_the_next_day(client, northam):
    preview = upload(client, northam, f"id,address\nO1,{UNKNOWN}\nO2,{UNKNOWN}\n")
    preview.press("Check again", **{"point-2": EXACT, "point-3": EXACT}).send("Save only")
    assert "No problems found" in upload(client, northam, f"id,address\nO3,{UNKNOWN}\n").text


@pytest.mark.parametrize(
    "typed", [{"point-2": EXACT}, {"point-2": "{}, {}".format(*point(0.3, 6.01).expected), "address-2": EXACT}]
)
def test_a_corrected_address_replaces_its_typo_on_the_sheet_and_on_later_lists(client, northam, typed):
    upload(client, northam, addresses("Quay Parade")).press("Check again", **typed).send("Save and plan")
    run_planners_jobs()
    sheet = visit(client, "run-sheet", Run.objects.get().pk).text
    assert EXACT in sheet and "Quay Parade" not in sheet
    upload(client, northam, addresses("Quay Parade")).send("Save only")
    assert [(place.address, place.extra) for place in saved().places()] == [(EXACT, {})]


def test_a_typed_address_that_is_only_a_guess_is_not_taken(client, northam):
    again = upload(client, northam, addresses(UNKNOWN, EXACT)).press("Check again", **{"point-2": GUESS})
    assert "is not on the map exactly" in again.text
    assert "Left out, as you chose" in again.press("Leave row 2 out").text


def test_an_exact_row_can_be_moved_too(client, northam):
    preview = upload(client, northam, addresses(EXACT))
    assert "point-2" not in preview.values
    assert "point-2" in preview.press("Move").values


def test_one_answer_leaves_out_all_rows_without_a_position_but_not_one_just_placed(client, northam):
    preview = upload(client, northam, addresses(EXACT, UNKNOWN, QUESTION, "Nowhere 1"))
    preview.press("Leave out all that have no position", **{"point-5": EXACT}).send("Save only")
    assert [place.name for place in saved().places()] == ["Shop 2", "Shop 5"]


def test_a_site_placed_by_a_guess_is_a_guess_in_every_list_until_it_is_corrected(client, northam):
    sites = file(f"id,address\nS1,{GUESS}\n")
    arrive(client.post(reverse("sites-upload", args=[northam.pk]), {"file": sites})).send("Save the sites")
    upload(client, northam, "id,lat,lon\nS1,0.054,0.002\n").send("Save only")
    assert not saved().places()[0].guess
    preview = upload(client, northam, "id\nS1\n")
    assert "Placed by a guess" in preview.text
    preview.press("The pin is right").send("Save only")
    assert not northam.sites.get(key="S1").place().guess


def test_the_depot_is_one_step_and_may_be_an_address(client, tmp_path):
    city = make_northam(tmp_path, depot=None)
    preview = upload(client, city, addresses(EXACT))
    assert "One step is left" in preview.text
    assert "problem" not in preview.text
    assert "was not found on the map" in preview.press("Use this depot", **{"point-depot": UNKNOWN}).text
    question = preview.press("Use this depot", **{"point-depot": QUESTION})
    assert "problem" not in question.text
    question.press(next(label for label in question.buttons if "Southam" in label)).send("Save and plan")
    depot = city.depot()
    assert (depot.address, (depot.lat, depot.lon), Run.objects.count()) == (QUESTION, point(0.5, 0.01), 1)


def test_a_guessed_depot_says_so_on_later_lists(client, tmp_path):
    city = make_northam(tmp_path, depot=None)
    upload(client, city, addresses(EXACT)).press("Use this depot", **{"point-depot": GUESS}).send("Save only")
    upload(client, city, addresses(EXACT)).send("Save only")
    assert "The position of the depot is a guess" in visit(client, "list-detail", saved().pk).text


def test_a_days_own_depot_is_kept_when_its_pin_is_accepted(client, northam):
    preview = upload(client, northam, addresses(EXACT)).press("Read it again", **{"read-depot": GUESS})
    preview.press("The pin is right").send("Save only")
    assert positions() == [point(0.25, 6.01), point(0.3, 6.01)]
    assert northam.depot().address == "Fleet Street 20"


def test_addresses_outlast_new_speeds_and_the_original_of_a_copy(client, northam):
    original = northam.profiles.last()
    set_road_speeds(original, {"preset": "sunday"})
    copy = copy_profile(original, "Copy")
    original.delete()
    assert "Addresses8, and 2 street names" in visit(client, "profile-detail", copy.pk).text
    assert "1 found exactly" in upload(client, northam, addresses(EXACT)).text


def test_roads_of_an_earlier_release_say_how_to_get_addresses(client, northam):
    StoredAddresses.objects.all().delete()
    roads = northam.profiles.last()
    del roads.traffic.summary["turn_restrictions"], roads.traffic.summary["signals"]
    roads.traffic.save()
    assert "signals and junctions, addresses" in visit(client, "profile-detail", roads.pk).text
    assert "Add one to Northam" in upload(client, northam, addresses(EXACT)).text
    assert "Import the streets" in visit(client, "setup-city", northam.pk).buttons


def test_a_van_that_starts_at_an_address_gets_a_site_there(northam):
    save_vehicles(northam, [Vehicle("red", start=EXACT), Vehicle("blue", start="W1")])
    (site,) = northam.places()[1:]
    assert (site.id, (site.lat, site.lon)) == (EXACT, point(0.3, 6.01))
