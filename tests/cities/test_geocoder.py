"""The install's own geocoder, played by a server on loopback."""

import pytest

from routing.addresses.geocoder.settings import GeocoderSettings
from routing.engine.errors import InputError
from routing.jobs import run_pending
from routing.models import CustomerList, Job, Upload
from routing.services.cities.geocoder import own_geocoder
from routing.services.lists.imports import accept
from tdtsp_web import environment
from tests.addresses import test_outside
from tests.northam import EXACT, UNKNOWN, addresses, make_northam
from tests.pages.forms import arrive, upload

pytestmark = pytest.mark.django_db

mock = test_outside.mock
ADDRESS = "Mill Lane 5 Northam"


@pytest.fixture
def geocoder(mock, settings):
    settings.GEOCODER = GeocoderSettings("photon", mock.url, per_second=1000)
    mock.places = [test_outside.place(lat=50.0)]
    return mock


def draft(text):
    return Upload(purpose="sites", filename="day.csv", data=text.encode())


def test_there_is_none_unless_one_is_set(client, city):
    assert own_geocoder() is None
    assert "geocoder" not in upload(client, city, addresses(ADDRESS)).text


def test_a_job_asks_once_and_the_answer_is_kept(client, geocoder):
    preview = upload(client, None, addresses(ADDRESS, ADDRESS))
    preview.send("Ask the geocoder")
    preview.send("Ask the geocoder")
    assert (geocoder.asked, Job.objects.count()) == ([], 1)
    run_pending()
    arrive(client.get(preview.url)).press("Use this depot", **{"point-depot": "50.01, 6"}).send("Save only")
    assert [(place.lat, place.lon) for place in CustomerList.objects.get().places()] == [(50, 6)] * 2
    assert "1 found exactly" in upload(client, None, addresses(ADDRESS)).text
    assert [query["q"] for query in geocoder.asked] == [[ADDRESS]]


def test_only_what_the_extract_lacks_is_sent(client, geocoder, tmp_path):
    upload(client, make_northam(tmp_path), addresses(EXACT, UNKNOWN)).send("Ask the geocoder")
    run_pending()
    assert [query["q"] for query in geocoder.asked] == [[UNKNOWN]]


def test_a_failure_is_named_and_can_be_tried_again(client, geocoder):
    geocoder.status = 429
    preview = upload(client, None, addresses(ADDRESS))
    preview.send("Ask the geocoder")
    run_pending()
    failed = arrive(client.get(preview.url))
    assert "refuses so many requests" in failed.text
    assert "Ask the geocoder" in failed.buttons
    with pytest.raises(InputError, match="refuses so many requests"):
        accept(draft(addresses(ADDRESS)))


def test_a_caller_that_cannot_be_asked_waits_for_the_job(geocoder):
    assert accept(draft(addresses(ADDRESS))).customers[0].lat == 50
    assert not Job.objects.exists()


def test_a_wrong_setting_is_refused_at_the_start(monkeypatch):
    monkeypatch.setenv("TDTSP_GEOCODER", "photon")
    with pytest.raises(InputError, match="TDTSP_GEOCODER_URL"):
        environment.geocoder()


def test_the_rate_is_the_installs(geocoder, settings, monkeypatch):
    for name, value in {"": "Photon", "_URL": geocoder.url, "_PER_SECOND": "0.01"}.items():
        monkeypatch.setenv(f"TDTSP_GEOCODER{name}", value)
    settings.GEOCODER, waits = environment.geocoder(), []
    own = own_geocoder()
    own._sleep = waits.append
    own.find("One Street 1")
    own.find("Two Street 2")
    assert 50 < waits[0] <= 100
