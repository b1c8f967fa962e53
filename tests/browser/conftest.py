"""One server and one browser profile for all tests. A page load is what costs, so share tabs."""

import os
from contextlib import ExitStack

import pytest
from playwright.sync_api import expect, sync_playwright

from solver.search import compiling
from tests.browser import chromium
from tests.browser.script_errors import ScriptErrors, WatchedBrowser
from tests.browser.solve_page import SolvePage
from tests.server import serving

PATIENCE = 60_000  # ms; another test may be compiling on the same cores
expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="session")
def error_log():
    return ScriptErrors()


@pytest.fixture(autouse=True)
def script_errors(error_log):
    """Any JavaScript error on any page fails the test, unless the test has allowed that error."""
    yield error_log
    error_log.check()


@pytest.fixture(scope="session")
def browser(error_log):
    with sync_playwright() as playwright:
        path = chromium.find(playwright)
        if path is None:
            give_up = pytest.fail if os.environ.get("CI") else pytest.skip
            give_up("there is no Chromium; `python -m tests.browser.chromium` installs one")
        launched = playwright.chromium.launch(executable_path=path, args=chromium.FLAGS)
        yield WatchedBrowser(launched, error_log)


@pytest.fixture(scope="session")
def profile(browser):
    """Shared, so that Streamlit's scripts are fetched once."""
    return chromium.new_profile(browser, PATIENCE)


@pytest.fixture(scope="session")
def dashboard():
    compiling.ensure_ready()  # fills the cache for the server
    with serving() as (url, _):
        yield url


@pytest.fixture
def open_tab(browser, profile):
    """Opens an address, for a visitor who has not been here before this test.

    A test's tabs share cookies and local storage, unless one is a `stranger`'s.
    A request that leaves the server fails the test.
    """
    problems, origins = [], set()

    def open_tab(url, stranger=False):
        origins.add(origin := "/".join(url.split("/")[:3]))
        own = (f"{origin}/", "blob:", "data:")
        if stranger:
            page = strangers.enter_context(chromium.new_profile(browser, PATIENCE)).new_page()
        else:
            page = profile.new_page()
        page.on("request", lambda sent: sent.url.startswith(own) or problems.append(sent.url))
        page.goto(url)
        return SolvePage(page)

    with ExitStack() as strangers:
        yield open_tab
    chromium.forget_visits(profile, origins)
    assert not problems


@pytest.fixture
def tab(open_tab, dashboard):
    return open_tab(dashboard).ready()
