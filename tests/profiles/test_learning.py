import pytest
from django.urls import reverse

from routing.engine.model.driven_leg import DrivenLeg, DrivenVisit
from routing.engine.model.place import Place
from routing.jobs import run_pending
from routing.services.profiles.copies import copy_profile
from routing.services.profiles.driven import arrival_ranges, driven_legs, record_driven
from routing.services.profiles.edits import change_profile
from routing.services.profiles.learning import accept_correction, current_lesson, leg_count, start_learning
from routing.services.profiles.versions import create_estimate_profile
from tests.driven import drives, legs_csv
from tests.factories import make_list, make_ring_list, make_run
from tests.pages.forms import arrive, file, visit

pytestmark = pytest.mark.django_db


@pytest.fixture
def profile(city):
    return city.profiles.get()


def post(client, route, *arguments, **fields):
    return arrive(client.post(reverse(route, args=arguments), fields))


def taught(profile, legs):
    record_driven(profile, "day", legs)
    start_learning(profile)
    run_pending()
    return current_lesson(profile)


def test_legs_are_uploaded_once_charted_and_removed(client, profile):
    for _ in range(2):
        page = visit(client, "driven-upload", profile.pk).press("Upload", file=file(legs_csv(drives(20)), "<b>.csv"))
    assert "<b>.csv: 20 legs" in page.text
    assert leg_count(profile) == 20
    chart = visit(client, "driven-chart", profile.pk)
    assert "too short" in chart.text
    assert chart.html.count("<circle") >= 20
    assert "None yet" in post(client, "driven-remove", profile.pk, profile.driven_logs.get().pk).text


def test_legs_in_utc_take_the_time_zone_of_the_install(client, profile, settings):
    settings.TIME_ZONE = "America/New_York"
    text = "from,to,departure,minutes\nL001,L002,2025-01-10T13:00Z,5\nL001,L002,2025-07-10T12:00Z,5\n"
    assert (
        "clock of America/New_York" in visit(client, "driven-upload", profile.pk).press("Upload", file=file(text)).text
    )
    assert [leg.departure for leg in driven_legs(profile)] == [480, 480]


def test_a_question_about_the_legs_is_answered_by_a_button(client, profile):
    text = "from,to,departure,Spent\nL001,L002,08:00,5\nL001,nowhere,08:00,5\n"
    page = visit(client, "driven-upload", profile.pk).press("Upload", file=file(text))
    assert reverse("driven-upload", args=[profile.pk]) in page.html
    assert "2 legs" in page.press("It is Spent").text
    assert "Some legs cannot be timed. nowhere has no coordinates" in visit(client, "driven-chart", profile.pk).text


def test_an_accepted_correction_is_a_new_version_whose_runs_have_ranges(client, city, profile):
    customer_list = make_list(city, customers=3)
    before = make_run(customer_list)
    record_driven(profile, "day", drives(40))
    assert "Learning from the driven legs" in post(client, "profile-learn", profile.pk).text
    run_pending()
    assert "lowers the error on held-out legs" in visit(client, "profile-detail", profile.pk).text
    lesson = current_lesson(profile).pk
    assert "corrected by" in post(client, "correction-accept", profile.pk, lesson).text
    assert "not on offer any more" in post(client, "correction-accept", profile.pk, lesson).text
    after = make_run(customer_list)
    assert after.minutes > before.minutes
    assert arrival_ranges(before.scenario.traffic, before.tours[0]) is None
    early, late = arrival_ranges(after.scenario.traffic, after.tours[0])[-1]
    assert after.tours[0]["stops"][-1]["arrival_range"] == pytest.approx([early, late])
    assert "going by the legs that were driven" in visit(client, "run-detail", after.pk).html
    assert "corrected by" not in post(client, "correction-remove", profile.pk).text


def test_nothing_is_offered_when_nothing_helps_or_legs_are_few(client, profile):
    assert "at least 10 driven legs" in post(client, "profile-learn", profile.pk).text
    taught(profile, drives(40, lambda leg: 1))
    page = visit(client, "profile-detail", profile.pk)
    assert "No correction lowers the error" in page.text
    assert "Use the correction" not in page.buttons


def test_a_correction_is_copied_but_goes_with_the_speeds_that_it_was_for(client, profile):
    accept_correction(profile, taught(profile, drives(40)).pk)
    assert copy_profile(profile, "Copy").traffic.correction == profile.traffic.correction
    assert "in use already" in taught(profile, drives(40)).verdict
    change_profile(profile, settings={"detour": 2})
    assert (profile.traffic.correction, current_lesson(profile)) == (None, None)
    assert "no longer applies" in visit(client, "profile-detail", profile.pk).text


def test_a_corrected_table_is_still_charted_by_its_own_sites(client):
    profile = make_ring_list().city.profiles.get(name="Measured")
    legs = [DrivenLeg(Place("depot"), Place("c4"), 480 + 5 * k, 25) for k in range(20)]
    accept_correction(profile, taught(profile, legs).pk)
    assert not profile.traffic.modelled
    assert "From all legs between 5 places" in visit(client, "profile-charts", profile.pk).text


def test_a_key_holds_one_day_whatever_its_profile(city, profile):
    legs, other = drives(3), create_estimate_profile(city, "Other")
    record_driven(profile, "van 1", legs)
    record_driven(profile, "van 1", legs[:1])
    assert driven_legs(profile) == legs[:1]
    record_driven(other, "van 1", legs)
    assert (leg_count(profile), leg_count(other)) == (0, 3)
    record_driven(profile, "van 1", [])
    assert leg_count(other) == 0


def test_usual_service_times_are_offered_and_only_the_ticked_are_taken(client, city, profile):
    record_driven(profile, "day", [], [DrivenVisit(Place(site), 21) for site in ("L001", "L002") * 4])
    assert visit(client, "profile-detail", profile.pk).values["site"] == ["L001", "L002"]
    assert post(client, "services-accept", profile.pk, site=["L002", "L003"]).values["site"] == ["L001"]
    assert [site.key for site in city.sites.filter(service_minutes=21)] == ["L002"]
