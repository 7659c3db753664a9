import pytest
from django.core.files.uploadedfile import SimpleUploadedFile


class Caller:
    def __init__(self, client):
        self.client = client

    def send(self, verb, path, status, **fields):
        response = getattr(self.client, verb)(f"/api{path}", fields, content_type="application/json")
        assert response.status_code == status, response.content
        return response.json() if response.content else None

    def get(self, path, status=200):
        return self.send("get", path, status)

    def post(self, path, status=201, **fields):
        return self.send("post", path, status, **fields)

    def patch(self, path, status=200, **fields):
        return self.send("patch", path, status, **fields)

    def upload(self, path, text, status=201, filename="day.csv", **fields):
        files = {} if text is None else {"file": SimpleUploadedFile(filename, text.encode())}
        response = self.client.post(f"/api{path}", files | fields)
        assert response.status_code == status, response.content
        return response.json()


@pytest.fixture
def api(db, client):
    return Caller(client)
