"""The system's Chromium, kept from the outside world."""

import os
import shutil
from contextlib import contextmanager
from urllib.parse import urlsplit

NAMES = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
)
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    # A proxy would look names up itself.
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
]


def find_chromium():
    return os.environ.get("TDTSP_TEST_CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)


def is_outside(url):
    parts = urlsplit(url)
    return parts.scheme in ("http", "https") and parts.hostname not in ("127.0.0.1", "localhost")


def guarded_page(context):
    """A page with `outside_requests`, which were blocked, and `console_errors`."""
    outside_requests, console_errors = [], []

    def block(route):
        outside_requests.append(route.request.url)
        route.abort()

    def note(message):
        if message.type == "error":
            console_errors.append(f"{message.text} ({message.location.get('url')})")

    context.route(is_outside, block)
    context.on("console", note)
    context.on("weberror", lambda error: console_errors.append(str(error.error)))
    page = context.new_page()
    page.outside_requests, page.console_errors = outside_requests, console_errors
    return page


@contextmanager
def opened_page(width=1280, height=900):
    """A guarded page in a browser of its own, for screenshots and trials outside pytest."""
    from playwright.sync_api import sync_playwright

    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=find_chromium(), args=FLAGS) as browser,
    ):
        yield guarded_page(browser.new_context(viewport={"width": width, "height": height}, locale="en-GB"))
