"""Collects the JavaScript errors of every page, so that any one of them fails its test."""

import re

# At a page's own address, such as /plan, Streamlit looks for its server there before it tries /.
DEEP_LINK_PROBE = re.compile(r"status of 404 .* at http://[^/]+/\w+/_stcore/(health|host-config)$")


class ScriptErrors:
    """The uncaught errors, unhandled rejections and console errors of the current test.

    Streamlit catches what a component throws and logs it, so that arrives as a console error.
    """

    def __init__(self):
        self._found = []
        self._allowed = []

    def watch(self, profile):
        """Listen to every page of a browser context, including those that its pages open."""
        profile.on("weberror", self._add_uncaught)
        profile.on("console", self._add_logged)

    def allow(self, pattern):
        """Overlook the errors that match a regular expression, from now until the test ends."""
        self._allowed.append(re.compile(pattern))

    def allow_outage(self, url):
        """Overlook the requests that fail because the test stops or restarts this server."""
        host = re.escape(url.removeprefix("http://"))
        self.allow(rf"^Failed to load resource: net::ERR_\w+ at http://{host}/(_stcore/|antplan-)")
        self.allow(rf"^WebSocket connection to 'ws://{host}/_stcore/stream' failed")
        self.allow(r"^Client Error in reaching server endpoint .* /_stcore/(health|host-config) ")
        self.allow(r"^Streamlit server is not responding")
        self.allow(r"^Cannot send rerun backMessage when disconnected from server")
        self.allow(rf"status of 404 .* at http://{host}/antplan-live$")  # The key is forgotten.

    def take(self):
        """Return the errors so far and forget them. The caller then has to judge them."""
        found = self._found
        self._found = []
        return found

    def check(self):
        """Fail if there was an error, and begin afresh for the next test."""
        self._allowed.clear()
        found = self.take()
        assert not found, "JavaScript errors:\n" + "\n".join(found)

    def _add_uncaught(self, event):
        self._add(f"Uncaught {event.error.stack or event.error.message}")

    def _add_logged(self, message):
        if message.type in ("error", "assert"):
            self._add(f"{message.text} at {message.location['url']}")

    def _add(self, text):
        if not any(pattern.search(text) for pattern in (DEEP_LINK_PROBE, *self._allowed)):
            self._found.append(text)


class WatchedBrowser:
    """A browser that opens no page without listening for its errors."""

    def __init__(self, browser, errors):
        self._browser = browser
        self._errors = errors

    def new_context(self, **options):
        profile = self._browser.new_context(**options)
        self._errors.watch(profile)
        return profile

    def new_page(self, **options):
        page = self._browser.new_page(**options)
        self._errors.watch(page.context)
        return page
