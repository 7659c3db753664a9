import pytest

from tests.chromium import guarded_page


@pytest.fixture(scope="session")
def tab(browser):
    """One for all of these tests, since opening a window costs more than most of them do."""
    with browser.new_context(locale="en-GB", reduced_motion="reduce") as context:
        context.set_default_timeout(60_000)
        yield guarded_page(context)


@pytest.fixture
def page(tab):
    """Fails the test on any outside request or console error."""
    tab.context.clear_cookies()
    tab.set_viewport_size({"width": 1280, "height": 900})
    tab.emulate_media(media="screen")
    yield tab
    # A page that is left open would go on polling.
    tab.goto("about:blank")
    faults = [*tab.outside_requests, *tab.console_errors]
    tab.outside_requests.clear()
    tab.console_errors.clear()
    assert faults == []
