import pytest
from django.utils import timezone

from tests.driving.street import Clock


@pytest.fixture(autouse=True)
def clock(db, monkeypatch, settings):
    """The server's, in a city ten hours ahead of UTC. It stands at 07:00 on the list's date until it is set."""
    settings.TIME_ZONE = "Australia/Brisbane"
    monkeypatch.setattr(timezone, "now", lambda: Clock.now)
    Clock.set("07:00")
    return Clock
