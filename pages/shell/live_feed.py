"""The HTTP route from which a browser fetches live data without a rerun of its page.

The route is plain HTTP beside the page's own address, so a reverse proxy needs no configuration for
it. A feed is found only by a random key, which one browser tab was told over its own connection.
"""

import gzip
import json
import secrets
from typing import Any, Protocol
from weakref import WeakValueDictionary

import streamlit as st
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.routing import Route

PATH = "antplan-live"
LONGEST_REQUEST = 1000  # bytes
LONGEST_UNCOMPRESSED = 400  # bytes


class Feed(Protocol):
    """A source of live data for one browser tab."""

    def answer(self, request: dict[str, Any]) -> str:
        """Return the reply to the browser's request, as JSON text."""


_feeds: WeakValueDictionary[str, Feed] = WeakValueDictionary()


def publish(feed: Feed) -> str:
    """Make a feed reachable and return its key, which works while the caller holds the feed."""
    key = secrets.token_urlsafe()
    _feeds[key] = feed
    return key


def route() -> Route:
    """Return the route that serves all feeds, under the server's base path."""
    base = st.get_option("server.baseUrlPath").strip("/")
    return Route(f"/{base}/{PATH}" if base else f"/{PATH}", _serve, methods=["POST"])


async def _serve(request: Request) -> Response:
    """Answer a POST request with the reply of the feed whose key is in its JSON body."""
    body = b""
    try:
        async for chunk in request.stream():
            if len(body := body + chunk) > LONGEST_REQUEST:
                return Response(status_code=413)
        message = json.loads(body)
        feed = _feeds.get(message["key"])
    except (ValueError, KeyError, TypeError, RecursionError, ClientDisconnect):
        return Response(status_code=400)
    if feed is None:
        return Response(status_code=404)
    accepts_gzip = "gzip" in request.headers.get("Accept-Encoding", "")
    return await run_in_threadpool(_respond, feed, message, accepts_gzip)


def _respond(feed: Feed, message: dict[str, Any], accepts_gzip: bool) -> Response:
    """Return the feed's answer as an HTTP response, compressed if it is long."""
    body = feed.answer(message).encode()
    headers = {"Cache-Control": "no-store"}
    # Left to Streamlit, the compression would be slower and would block the server meanwhile.
    if accepts_gzip and len(body) > LONGEST_UNCOMPRESSED:
        body = gzip.compress(body, 1)
        headers["Content-Encoding"] = "gzip"
    return Response(body, media_type="application/json", headers=headers)
