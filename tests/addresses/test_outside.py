import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs, urlsplit

import pytest

from routing.addresses.geocoder.asking import GeocoderError, OutsideGeocoder, with_fallback
from routing.addresses.geocoder.settings import GeocoderSettings
from routing.engine.errors import InputError
from routing.traffic.folder_store import FolderStore
from tests.addresses.towns import book_of, two_towns

PATHS = {"nominatim": "/geo/search", "photon": "/geo/api", "pelias": "/geo/v1/search"}


def place(level="house", number="5", town="Northam", lat=50.0):
    return {"level": level, "number": number if level == "house" else None, "town": town, "lat": lat}


def written_by(kind, places):
    if kind == "nominatim":
        return [
            {
                "lat": str(p["lat"]),
                "lon": "6.0",
                "display_name": "Mill Lane",
                "class": {"house": "building", "street": "highway", "area": "place"}[p["level"]],
                "address": {"road": "Mill Lane", "house_number": p["number"], "city": p["town"], "postcode": "11111"},
            }
            for p in places
        ]
    features = [
        {
            "geometry": {"coordinates": [6.0, p["lat"]]},
            "properties": {"name": "Mill Lane", "street": "Mill Lane", "housenumber": p["number"]}
            | (
                {"type": p["level"], "city": p["town"], "postcode": "11111"}
                if kind == "photon"
                else {"layer": p["level"].replace("house", "address"), "locality": p["town"], "postalcode": "11111"}
            ),
        }
        for p in places
    ]
    return {"features": features}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        url = urlsplit(self.path)
        self.server.asked.append(parse_qs(url.query))
        self.server.key_header = self.headers["X-Api-Key"]
        kind = next(kind for kind, path in PATHS.items() if path == url.path)
        self.send_response(self.server.status)
        self.end_headers()
        self.wfile.write(self.server.body or json.dumps(written_by(kind, self.server.places)).encode())

    def log_message(self, *args):
        pass


@pytest.fixture
def mock(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.places, server.status, server.body = [], [place()], 200, None
        server.url = f"http://127.0.0.1:{server.server_port}/geo/"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def geocoder(mock, kind="nominatim", store=None, **settings):
    return OutsideGeocoder(GeocoderSettings(kind, mock.url, per_second=1000, **settings), store)


@pytest.mark.parametrize("kind", PATHS)
def test_an_answer_is_exact_only_when_it_is_what_was_asked(mock, kind):
    find = geocoder(mock, kind).find
    assert find("5 Mill Ln, Northam").point == (50.0, 6.0)
    for text, places, grade in [
        ("5 Mill Ln, Northam", [place()], "exact"),
        ("Mill Lane 5, 11111", [place(), place("street", lat=50.01)], "exact"),
        ("7 Mill Lane", [place()], "approximate"),
        ("5 Hill Lane", [place()], "approximate"),
        ("5 Mill Lane, Southam", [place()], "approximate"),
        ("5 Mill Lane, 22222 Northam", [place()], "approximate"),
        ("5 Mill Lane", [place("street")], "street"),
        ("5 Mill Lane", [place("area")], "none"),
        ("5 Mill Lane", [], "none"),
    ]:
        mock.places = places
        assert find(text).grade == grade, text


def test_equal_or_distant_answers_are_a_question(mock):
    find = geocoder(mock).find
    assert find("5 Mill Lane", near=(40.0, 6.0)).is_question
    mock.places = [place(), place(town="Southam", lat=49.9)]
    assert len(find("5 Mill Lane").candidates) == 2 and find("5 Mill Lane").is_question
    assert find("5 Mill Lane, Southam").point == (49.9, 6.0)


def test_answers_and_misses_are_kept_for_later_jobs(mock, tmp_path):
    first = geocoder(mock, store=FolderStore(tmp_path))
    match, mock.places = first.find("5 Mill Lane"), []
    first.find("Nowhere")
    later = geocoder(mock, store=FolderStore(tmp_path))
    assert later.find("5  MILL lane") == match and later.find("Nowhere").grade == "none" and len(mock.asked) == 2


def test_requests_wait_their_turn(mock):
    waits = []
    slow = OutsideGeocoder(GeocoderSettings("photon", mock.url, per_second=0.001), sleep=waits.append)
    for number in range(3):
        slow.find(f"{number} Mill Lane")
    assert waits == pytest.approx([1000, 1000], rel=0.1)


@pytest.mark.parametrize(
    ("status", "body", "reason"),
    [
        (429, None, "Lower the rate"),
        (401, None, "Check its key"),
        (404, None, "did not answer as Pelias does"),
        (200, b"<html>", "did not answer as Pelias does"),
        (200, b'{"features": [1]}', "did not answer as Pelias does"),
    ],
)
def test_a_failure_is_explained_without_the_key_and_is_not_kept(mock, tmp_path, status, body, reason):
    mock.status, mock.body = status, body
    with pytest.raises(GeocoderError, match=reason) as failure:
        geocoder(mock, "pelias", FolderStore(tmp_path), key="s3cret").find("5 Mill Lane")
    assert mock.asked[0]["api_key"] == ["s3cret"] and "s3cret" not in str(failure.value)
    assert not list(tmp_path.iterdir())


def test_a_geocoder_that_has_stopped_is_explained(mock):
    mock.shutdown()
    mock.server_close()
    with pytest.raises(GeocoderError, match="cannot be reached"):
        geocoder(mock).find("5 Mill Lane")


@pytest.mark.parametrize(
    ("kind", "sent"),
    [("nominatim", {"key": ["s3&cret"]}), ("photon", {"header": "s3&cret"}), ("pelias", {"api_key": ["s3&cret"]})],
)
def test_the_key_is_sent_to_every_kind(mock, kind, sent):
    for key, expected in (("s3&cret", sent), ("", {})):
        assert geocoder(mock, kind, key=key).find("5 Mill Lane").grade == "exact"
        request = mock.asked[-1] | {"header": mock.key_header}
        assert {name: request[name] for name in ("key", "api_key", "header") if request.get(name)} == expected


@pytest.mark.parametrize(("asked", "number", "other"), [("214-57", "214-57", "214-11"), ("36", "791/36", "36/12")])
def test_an_answers_number_is_read_whole(mock, asked, number, other):
    for answered, grade in ((number, "exact"), (other, "approximate")):
        mock.places = [place(number=answered)]
        assert geocoder(mock).find(f"{asked} Mill Lane").grade == grade


@pytest.mark.parametrize("url", ["", "geo", "http://", "http://["])
def test_settings_need_a_whole_url(url):
    with pytest.raises(InputError, match="must be like"):
        GeocoderSettings("nominatim", url)


@pytest.mark.parametrize(
    "host", ["nominatim.openstreetmap.org", "nominatim.osm.org", "Nominatim.OSM.org.:443", "nominatim%2Eosm.org"]
)
def test_the_public_nominatim_is_refused_by_any_of_its_names(host):
    with pytest.raises(InputError, match="usage policy"):
        GeocoderSettings("nominatim", f"https://{host}/")
    assert GeocoderSettings("nominatim", "https://nominatim.osm.org.example/").kind == "nominatim"


def test_only_what_the_extract_lacks_is_sent(mock, tmp_path):
    find = with_fallback(book_of(tmp_path, *two_towns()).find, geocoder(mock).find)
    assert find("22 Fleet Street", None).grade == "exact" and find("5 Mill Lane", None).is_question
    assert find("5 Windmill Lane", None).point == (50.0, 6.0)
    assert [query["q"] for query in mock.asked] == [["5 Windmill Lane"]]
