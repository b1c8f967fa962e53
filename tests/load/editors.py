"""Tabs that make numbered edits through Streamlit's protocol, and note when each was shown."""

import json
import re
import time
from contextlib import contextmanager, suppress

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.exceptions import ConnectionClosed
from websockets.sync.client import connect

import solver
from solver.model.instance import fingerprint
from solver.planning.interactive_planner import KEEP_SCENARIOS


class Editor:
    page = ""

    def __init__(self, chance):
        self.chance, self.token = chance, None
        self.latest, self.saved = 1, None
        self.shown_at = {}

    def make(self, number):
        """Make the edit with this number."""
        raise NotImplementedError

    def number_in(self, workspace):
        """Return the number of the latest edit that the workspace has."""
        raise NotImplementedError

    def shows(self, number):
        raise NotImplementedError

    @contextmanager
    def opened(self, url):
        address, before = url.replace("http", "ws", 1) + "/_stcore/stream", self.token
        with connect(address, subprotocols=["streamlit"], max_size=None, proxy=None) as self.socket:
            self.script, self.answer = "", {}
            self.rerun()
            answer = {"answer": {"token": before, "browser": "one browser"}}
            self.answer = {self.widgets["tab_token"].id: {"json_value": json.dumps(answer)}}
            self.rerun()
            self.token = json.loads(self.widgets["tab_token"].json)["token"]
            assert before is None or (self.token == before and self.shows(self.saved))
            yield

    def edit(self):
        self.latest += 1
        self.make(self.latest)
        self.shown_at[self.latest] = time.monotonic()
        assert self.shows(self.latest), self

    def keep_editing(self):
        with suppress(ConnectionClosed):
            while True:
                self.edit()
                time.sleep(self.chance.uniform(0, 0.5))

    def go_back_to(self, workspace):
        """Go on from a saved workspace, and return when each edit that it lacks was shown."""
        earlier, self.saved = self.saved or 0, self.number_in(workspace)
        assert earlier <= self.saved <= self.latest
        shown, self.shown_at = self.shown_at, {}
        return [at for number, at in shown.items() if number > self.saved]

    def rerun(self, click=None, values=None):
        """Send a click and some values, and wait until the page is drawn."""
        message = BackMsg()
        state = message.rerun_script
        state.page_name, state.page_script_hash = self.page, self.script
        by_label = {**(values or {}), **({click: {"trigger_value": True}} if click else {})}
        by_id = {self.widgets[label].id: value for label, value in by_label.items()}
        for widget, value in (self.answer | by_id).items():
            state.widget_states.widgets.add(id=widget, **value)
        self.socket.send(message.SerializeToString())
        self.widgets = {}
        while self._look_at(ForwardMsg.FromString(self.socket.recv(timeout=300))):
            pass

    def _look_at(self, message):
        kind = message.WhichOneof("type")
        if kind == "navigation":
            self.script = message.navigation.page_script_hash
        elif kind == "delta" and (name := message.delta.new_element.WhichOneof("type")):
            element = getattr(message.delta.new_element, name)
            assert name != "exception", element
            if name == "bidi_component":
                self.widgets[element.component_name] = element
            elif hasattr(element, "label") and hasattr(element, "id"):
                self.widgets[element.label] = element
        again = ForwardMsg.FINISHED_EARLY_FOR_RERUN
        return kind != "script_finished" or message.script_finished == again


class SeedEditor(Editor):
    """Changes the seed while a search runs, whose state is saved as well."""

    def make(self, number):
        self.rerun(values={"Seed": {"double_value": number}})
        if not self.widgets["Start"].disabled:
            self.rerun("Start")

    def number_in(self, workspace):
        return workspace.seed

    def shows(self, number):
        return self.widgets["Seed"].default == number


class DataEditor(Editor):
    """Each edit is a whole new instance of 60 jobs."""

    page = "instance"

    def make(self, number):
        self.rerun(values={"Seed": {"double_value": number}})
        self.rerun("Generate")

    def number_in(self, workspace):
        found = re.search(r"seed (\d+)", workspace.active.instance.title)
        number = int(found[1]) if found else 0
        if number:
            made = solver.generate(60, seed=number)
            assert fingerprint(workspace.active.instance) == fingerprint(made)
        return number

    def shows(self, number):
        return self.widgets["Seed"].default >= number  # it is typed before Generate is pressed


class PlanEditor(Editor):
    page = "plan"

    def make(self, number):
        if "Scenario name" not in self.widgets:
            self.rerun(values={"View": {"string_array_value": {"data": ["Scenarios"]}}})
        kept = self.widgets.get("Kept scenario")
        if kept and len(kept.options) == KEEP_SCENARIOS:
            self.rerun("Remove")
        self.rerun("Keep this plan", {"Scenario name": {"string_value": str(number)}})

    def number_in(self, workspace):
        return int(workspace.planner.history.scenarios[-1].name)

    def shows(self, number):
        return self.widgets["Kept scenario"].options[-1] == str(number)


EDITORS = (SeedEditor, DataEditor, PlanEditor)
