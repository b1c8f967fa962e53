"""Redraws a part of a page while there is work to watch.

All pages are drawn on one core, so the more people watch, the fewer frames each gets.
"""

import threading
import time
from collections.abc import Callable

import streamlit as st

from pages.shell import browser_tab

FRAMES_A_SECOND = 12  # All viewers share this rate.
# There are only a few lengths of pause, in seconds, because each change redraws the whole page.
PAUSES = (0.25, 0.5, 1.0, 2.0, 4.0, 8.0)

_last_frame_at: dict[int, float] = {}  # When each tab last drew a live frame, by the tab's id.
_lock = threading.Lock()


class LiveRefresh:
    """Redraws a part of the page for as long as any flag that `activity` returns is true.

    When a flag changes, the whole page is redrawn. So create this object before the widgets that
    depend on the flags, such as Start and Pause.
    """

    def __init__(self, activity: Callable[[], tuple[bool, ...]]) -> None:
        self._activity = activity
        self._initial_activity = activity()

    def show(self, draw: Callable[[], None], least_pause: float = 0) -> None:
        """Call `draw` now, and again during the activity, at least `least_pause` seconds apart."""
        pause = _register_viewer() if any(self._initial_activity) else None

        @st.fragment(run_every=pause and max(pause, least_pause))
        def frame() -> None:
            browser_tab.workspace()  # After a dropped connection, this lets the work go on.
            if self._activity() != self._initial_activity or (
                pause and pause != _register_viewer()
            ):
                st.rerun()
            draw()

        frame()


def _register_viewer() -> float:
    """Count this tab as a viewer, and return the seconds to wait between its frames."""
    now = time.monotonic()
    with _lock:
        _last_frame_at[id(browser_tab.tab())] = now
        forget_after = 3 + 2 * _pause_for(len(_last_frame_at))
        for gone in [tab for tab, at in _last_frame_at.items() if now - at > forget_after]:
            del _last_frame_at[gone]
        return _pause_for(len(_last_frame_at))


def _pause_for(viewers: int) -> float:
    """Return the shortest of `PAUSES` that keeps this many viewers within `FRAMES_A_SECOND`."""
    return next((pause for pause in PAUSES if viewers <= pause * FRAMES_A_SECOND), PAUSES[-1])
