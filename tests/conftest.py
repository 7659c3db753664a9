import os

import pytest
from django.utils import timezone

from tests.chromium import FLAGS, find_chromium, guarded_page
from tests.driving.street import Clock
from tests.factories import make_city
from tests.shared import skip_or_fail
from tests.stack import Stack


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.get_closest_marker("django_db") or {"db", "transactional_db", "live_server"} & set(item.fixturenames):
            item.add_marker("database")


@pytest.fixture
def city(db):
    return make_city()


@pytest.fixture(scope="session")
def stack(tmp_path_factory):
    """A running install without the demo, shared by the session's tests: give what you create a name of its own."""
    with Stack(tmp_path_factory.mktemp("stack")) as running:
        yield running.wait_until_healthy()


@pytest.fixture(scope="session")
def browser():
    if not (chromium := find_chromium()):
        skip_or_fail("Chromium is not installed (or set TDTSP_TEST_CHROMIUM to its path)")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=FLAGS)


@pytest.fixture
def page(browser):
    """Fails the test on any outside request or console error. A test that expects one checks and clears the list."""
    with browser.new_context(viewport={"width": 1280, "height": 900}, locale="en-GB") as context:
        context.set_default_timeout(60_000)
        page = guarded_page(context)
        yield page
    assert page.outside_requests == []
    assert page.console_errors == []


def pytest_sessionfinish(session):
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if os.environ.get("CI") and reporter and reporter.stats.get("skipped"):
        reporter.write_line("\nUnder CI no test may be skipped.", red=True)
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


@pytest.fixture
def clock(db, monkeypatch, settings):
    """The server's, in a city ten hours ahead of UTC. It stands at 07:00 on the list's date until it is set."""
    settings.TIME_ZONE = "Australia/Brisbane"
    monkeypatch.setattr(timezone, "now", lambda: Clock.now)
    Clock.set("07:00")
    return Clock
