"""Starts the dashboard's server."""

import contextlib
import ipaddress
import re
import runpy
import signal
import socket
import sys
import threading
import time
import webbrowser
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import urlsplit

from solver.model.errors import InputError, check_whole, quote
from solver.runtime import warm_up
from solver.search import compiling

USUAL_PORTS = range(8501, 8601)
PACKAGE = Path(__file__).parents[2]


def serve(host: str, port: int | None, open_browser: bool, allowed: Sequence[str] = ()) -> int:
    """Serve the dashboard until Ctrl-C, and return the exit code.

    `allowed` has the host names under which a reverse proxy serves it.
    """
    proxied = [_host_name(name) for name in allowed]
    family, address = _resolve(host)
    port = _free_port(family, address, port)
    listens_on = ipaddress.ip_address(address.partition("%")[0])
    if proxied or not listens_on.is_loopback:
        print(
            "There is no login: anyone who can reach this computer can use the dashboard.",
            file=sys.stderr,
        )
    if listens_on.is_unspecified:
        print(
            f"Others open http://{socket.gethostname()}:{port}, or this computer's IP address "
            "with that port.",
            file=sys.stderr,
        )
    if not compiling.is_cached():
        print(warm_up.NOTICE, file=sys.stderr)
    warm_up.start_in_background()

    name = "localhost" if listens_on.is_unspecified else host
    url = f"http://[{name}]:{port}" if ":" in name else f"http://{name}:{port}"
    threading.Thread(target=_announce, args=(name, port, url, open_browser), daemon=True).start()

    # Headless and silent, Streamlit asks for no email and does not look up the public address.
    options = [f"--server.address={address}", f"--server.port={port}", "--server.headless=true"]
    if listens_on.is_loopback:  # so that a web page cannot reach it by DNS rebinding
        known = {"localhost", host, address, *proxied}
        options += [f"--server.allowedHosts={each}" for each in known]
    sys.argv = [
        "streamlit",
        "run",
        str(_app_script()),
        "--logger.hideWelcomeMessage=true",
        *options,
    ]
    for ending in (signal.SIGINT, signal.SIGTERM):  # the server raises it again once it has stopped
        signal.signal(ending, lambda *_: sys.exit(0))
    try:
        runpy.run_module("streamlit", run_name="__main__")
    except SystemExit as end:
        return end.code if isinstance(end.code, int) else int(end.code is not None)
    return 0


def _app_script() -> Path:
    """Return the path of app.py, which is inside the package in a wheel, and else beside it."""
    packed = PACKAGE / "dashboard" / "app.py"
    return packed if packed.exists() else PACKAGE.parent / "app.py"


def _host_name(text: str) -> str:
    """Return the host name in a name or a whole URL, in the form that a browser sends."""
    with contextlib.suppress(ValueError):
        url = urlsplit(text if "//" in text else f"//{text}")
        name = (url.hostname or "").encode("idna").decode()
        if re.fullmatch(r"(\*\.)?[\w.:-]+", name) and url.path in ("", "/"):
            return name
    raise InputError(
        f"--allow-host {quote(text)} is not a host's name, such as plan.example.org "
        "or *.example.org."
    )


def _resolve(host: str) -> tuple[socket.AddressFamily, str]:
    """Return the address family and the IP address of a host. IPv4 is preferred."""
    try:
        entries = socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError):
        raise InputError(f"--host {quote(host)} is not a known name or address.") from None
    family, *_, address = min(entries, key=lambda entry: entry[0] != socket.AF_INET)
    return family, str(address[0])


def _free_port(family: socket.AddressFamily, address: str, wanted: int | None) -> int:
    """Return the wanted port or else the first free usual one, or raise `InputError`."""
    for port in USUAL_PORTS if wanted is None else [check_whole("--port", wanted, 1, 65535)]:
        try:
            with socket.create_server((address, port), family=family):
                return port
        except OSError as error:
            cause = str(error.strerror).partition(" (while")[0]
    raise InputError(f"Cannot listen on {address}, port {port}: {cause}. Check --port and --host.")


def _announce(host: str, port: int, url: str, open_browser: bool) -> None:
    """Wait until the server accepts connections. Then print its URL, and open it if asked to."""
    while True:
        try:
            socket.create_connection((host, port), timeout=1).close()
            break
        except OSError:
            time.sleep(0.1)
    print(f"antplan is at {url} (Ctrl-C stops it)", flush=True)
    if open_browser:
        webbrowser.open(url)
