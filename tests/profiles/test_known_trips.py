import pytest

from routing.engine.errors import InputError
from routing.models import Traffic
from routing.services.profiles.edits import change_profile
from routing.services.profiles.known_trips import KnownTrip, compare_trips, is_unchecked, scale_to_trips
from routing.services.profiles.learning import accept_correction
from routing.services.profiles.sources import source_for
from tests.driven import drives
from tests.factories import make_list, make_ring_list, make_run
from tests.northam import EXACT, make_northam
from tests.pages.forms import visit
from tests.profiles.test_learning import taught

pytestmark = pytest.mark.django_db
UNCHECKED = "not yet checked against any trip"


@pytest.fixture
def profile(city):
    return city.profiles.get()


def typed(*trips):
    names = ("origin", "target", "departure", "minutes")
    return {f"form-{k}-{name}": cell for k, trip in enumerate(trips) for name, cell in zip(names, trip, strict=True)}


def minutes_to(profile, site, departure):
    profile.refresh_from_db()
    sites = {place.id: place for place in profile.city.places()}
    return source_for(profile.traffic).travel([sites["depot"], sites[site]]).times.minutes(0, 1, departure)


def test_trips_are_compared_first_and_then_scale_every_hour(client, profile):
    first, second, night = (minutes_to(profile, *each) for each in (("L001", 510), ("L002", 750), ("L003", 150)))
    trips = typed(("Depot", "L001", "8:30", first), ("depot", "L002", "12:30", first + 2 * second))
    compared = visit(client, "profile-trips", profile.pk).press("Compare", **trips)
    assert f"{first:.1f} min {2 * first:.1f} min" in compared.text
    assert minutes_to(profile, "L003", 150) == night
    assert "scaled to 2 known trips" in compared.press("Scale the times").text
    assert minutes_to(profile, "L003", 150) == pytest.approx(2 * night, rel=0.01)
    visit(client, "profile-trips", profile.pk).press("Compare").press("Scale the times")
    assert minutes_to(profile, "L003", 150) == pytest.approx(2 * night, rel=0.01)


def test_new_speeds_end_the_scaling_and_keep_the_trips_at_hand(client, profile):
    scale_to_trips(profile, [KnownTrip("depot", "L001", 480, 15)])
    stale = visit(client, "profile-trips", profile.pk).press("Compare")
    change_profile(profile, settings={"detour": 1.2})
    assert "Compare the known trips again" in visit(client, "profile-detail", profile.pk).text
    assert "Someone else has changed" in stale.press("Scale the times").text
    assert visit(client, "profile-trips", profile.pk).values["form-0-departure"] == ["08:00"]


@pytest.mark.parametrize(
    ("trip", "message"),
    [
        (("depot", "depot", 480, 5), "Trip 1: It starts where it ends"),
        (("depot", "Nowhere Lane 1", 480, 5), "Trip 1: .* no extract to find addresses in"),
        (("depot", "95.00, 0.10", 480, 5), "Trip 1: .*latitude"),
        (("depot", "L001", 480, 0), "Trip 1: Its minutes must be above 0"),
        (("depot", "L001", 480, 0.25), "over 4 times apart"),
    ],
)
def test_a_trip_at_fault_is_named(profile, trip, message):
    with pytest.raises(InputError, match=message):
        compare_trips(profile, [KnownTrip(*trip)])


def test_the_day_says_that_times_are_unchecked_until_they_are(client, city, profile):
    customer_list = make_list(city, customers=3)
    assert "buffer of about 20%" in visit(client, "list-detail", customer_list.pk).text
    make_run(customer_list)
    assert UNCHECKED in visit(client, "list-detail", customer_list.pk).text
    scale_to_trips(profile, [KnownTrip("depot", "L001", 480, 15)])
    assert UNCHECKED not in visit(client, "list-detail", customer_list.pk).text
    assert UNCHECKED not in visit(client, "list-detail", make_ring_list().pk).text


def test_learning_checks_a_profile_and_known_trips_do_not_undo_it(profile):
    taught(profile, drives(40, lambda leg: 1))
    assert not is_unchecked(profile)
    lesson = taught(profile, drives(40))
    assert is_unchecked(profile)
    accept_correction(profile, lesson.pk)
    with pytest.raises(InputError, match="Remove that first"):
        scale_to_trips(profile, [KnownTrip("depot", "L001", 480, 15)])


def test_set_up_offers_to_check_the_roads_by_address(client, tmp_path):
    city = make_northam(tmp_path)
    assert 'href="?step=traffic"' in visit(client, "setup-city", city.pk, step="list").html
    compared = visit(client, "setup-city", city.pk, step="traffic").press(
        "Compare", **typed(("depot", EXACT, "8:00", 1))
    )
    done = compared.press("Scale the times")
    assert "A day’s customers" in done.text
    assert "step=traffic" not in done.html


def test_roads_from_an_earlier_release_are_offered_delays_and_keep_their_presets(client, tmp_path):
    roads = make_northam(tmp_path).profiles.get(name="Roads")
    form = visit(client, "profile-speeds", roads.pk)
    form.press("Save", signal_seconds=25)
    roads.refresh_from_db()
    assert roads.traffic.settings["delays"]["signal_seconds"] == 25
    change_profile(roads, settings={"version": 1})
    assert "See the presets that do" in visit(client, "profile-detail", roads.pk).text
    Traffic.objects.update(summary={key: value for key, value in roads.traffic.summary.items() if key != "signals"})
    assert "Upload the extract again to add the time lost" in visit(client, "profile-detail", roads.pk).text
    visit(client, "profile-speeds", roads.pk, preset="sunday").press("Save")
    roads.refresh_from_db()
    assert "delays" not in roads.traffic.settings
