"""A page of the dashboard, with no server or browser."""

from pathlib import Path

from streamlit.testing.v1 import AppTest

import pages
from pages.widgets.lockers import Locker
from pages.widgets.session import Tab


def page_app(script, workspace):
    """Not yet run. Its tab already has this workspace."""
    app = AppTest.from_file(str(Path(pages.__file__).with_name(script)), default_timeout=120)
    app.session_state["tab"] = Tab(Locker(workspace), came_through_app=True)
    return app
