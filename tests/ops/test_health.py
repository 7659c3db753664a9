import requests
from django.db import OperationalError, connection

from routing.jobs.liveness import beat


def test_a_whole_install_is_healthy(probe):
    response = requests.get(f"{probe.url}/health", timeout=60)
    assert response.json() == {"ok": True, "database": True, "broker": True, "workers": {"runs": 1, "background": 1}}


def test_it_says_which_part_is_missing(db, client):
    beat("node/1", ["runs"], None)
    response = client.get("/health")
    assert response.status_code == 503
    assert response.json() == {"ok": False, "database": True, "broker": False, "workers": {"runs": 1, "background": 0}}


def test_it_answers_without_a_database(sign_in, client):
    def refuse(*query):
        raise OperationalError("the connection is closed")

    with connection.execute_wrapper(refuse):
        response = client.get("/health")
    assert (response.status_code, response.json()["database"]) == (503, False)
