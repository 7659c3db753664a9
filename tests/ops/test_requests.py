"""Requests as other programs and proxies send them."""

import json
import re
import subprocess
from pathlib import Path

import pytest
import requests
from django.test import Client

from tests.browser.setup import Api
from tests.ops.people import PASSWORD
from tests.ops.team import free_ports, program
from tests.stack import TDTSP, Command, tdtsp, wait_for

DOCS = Path(__file__).resolve().parents[2] / "docs"


def in_chunks(url, body, content_type="application/json", **options):
    """requests sends an iterator with Transfer-Encoding: chunked."""
    chunks = (body[k : k + 4099] for k in range(0, len(body), 4099))
    return requests.post(url, chunks, headers={"Content-Type": content_type}, timeout=60, **options)


def test_a_body_in_chunks_is_read(stack):
    api = Api(stack.url)
    city = api.city("In chunks")
    rows = "id,lat,lon\nA,51.51,-0.1\nB,51.52,-0.11\n"
    form = requests.Request("POST", stack.url, files={"file": ("day.csv", rows)}).prepare()
    day = in_chunks(f"{stack.url}/api/cities/{city['id']}/lists", form.body, form.headers["Content-Type"])
    assert day.status_code == 201, day.text
    asked = json.dumps({"method": "htsp", "start": "17:00"}).encode()
    run = in_chunks(f"{stack.url}/api/lists/{day.json()['id']}/runs", asked).json()
    assert (run["method"], run["start"]) == ("htsp", "17:00:00")


def test_a_server_that_cannot_read_chunks_asks_for_a_length(db, client):
    response = client.generic("POST", "/api/cities", headers={"Transfer-Encoding": "chunked"})
    assert response.status_code == 411 and "Content-Length" in response.json()["detail"]


@pytest.mark.parametrize(
    ("method", "path", "content_type", "status"),
    [
        ("GET", "/api/no-such-route", "", 404),
        ("GET", "/api/runs/first", "", 404),
        ("PUT", "/api/cities", "application/json", 405),
        ("POST", "/api/cities/1/lists", "multipart/form-data", 400),
        ("GET", "/api/jobs/1", "", 500),
    ],
)
def test_api_errors_are_json(db, monkeypatch, method, path, content_type, status):
    monkeypatch.setattr("routing.api.jobs.find", lambda *_: 1 / 0)
    response = Client(raise_request_exception=False).generic(method, path, b"{}", content_type)
    assert response.status_code == status
    assert response.json()["detail"]


@pytest.fixture(scope="module")
def proxied(tmp_path_factory):
    """The address of nginx, set up as the manual says, in front of `tdtsp web`; and its certificate."""
    folder = tmp_path_factory.mktemp("proxy")
    given = {"TDTSP_DATA_DIR": folder, "TDTSP_SIGN_IN": 1, "TDTSP_PROXIES": 1, "TDTSP_UPLOAD_MB": 3}
    certify = (
        "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout key -out crt"
    )
    subprocess.run([program("openssl"), *certify.split()], cwd=folder, check=True, capture_output=True)
    with Command([TDTSP, "web", "--port", 0], folder / "web.log", **given) as web:
        behind, (port,) = web.wait_for_output(r"tdtsp is at http://(\S+)/")[1], free_ports(1)
        tdtsp("account", "add", "boss", input=PASSWORD, **given)
        site = re.search(r"```nginx\n(.*?)```", (DOCS / "deployment.md").read_text(), re.DOTALL)[1]
        site = site.replace("127.0.0.1:8000", behind).replace("listen 8443", f"listen 127.0.0.1:{port}")
        site = re.sub(r"/etc/ssl/\S+\.(crt|key)", rf"{folder}/\1", site)
        kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        scratch = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
        alone = f"daemon off; master_process off; pid {folder}/pid; events {{}}"
        (folder / "nginx.conf").write_text(f"{alone} http {{ access_log off; {scratch} {site} }}")
        with Command([program("nginx"), "-e", "stderr", "-c", folder / "nginx.conf"], folder / "nginx.log") as nginx:
            wait_for(lambda: (folder / "pid").exists() or nginx.process.poll() is not None)
            assert nginx.process.poll() is None, nginx.output
            yield f"https://127.0.0.1:{port}", str(folder / "crt"), f"http://{behind}"


def test_sign_in_and_a_large_upload_pass_through_nginx_on_another_port(proxied):
    url, certificate, _ = proxied
    with requests.Session() as browser:
        browser.trust_env, browser.verify = False, certificate
        browser.headers.update({"Origin": url, "Sec-Fetch-Site": "same-origin"})

        def send(path, files=None, **fields):
            token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', browser.get(url + path).text)[1]
            return browser.post(url + path, fields | {"csrfmiddlewaretoken": token}, files=files)

        home = send("/login/", username="boss", password=PASSWORD)
        assert (home.status_code, home.url) == (200, f"{url}/")
        rows = "id,lat,lon,note\n" + "".join(f"{k},51.5,-0.1,{'n' * 60_000}\n" for k in range(30))
        assert "Check the list" in send("/uploads/", {"file": ("day.csv", rows)}).text


def test_a_strangers_chunks_meet_the_same_limit_as_a_body_with_a_length(proxied):
    headers = {"X-Forwarded-Proto": "https"}
    assert requests.post(f"{proxied[2]}/login/", iter([b"x" * 20_001]), headers=headers, timeout=60).status_code == 413


def test_a_proxy_that_drops_the_port_is_named_as_the_cause(sign_in, client):
    response = client.post("/login/", headers={"Origin": "http://testserver:8443", "Sec-Fetch-Site": "same-origin"})
    assert response.status_code == 403 and "proxy" in response.text
