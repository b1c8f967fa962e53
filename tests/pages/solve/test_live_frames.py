import asyncio
import copy
import gc
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pages.shell import live_feed
from pages.state.solve.json_edits import edits
from pages.state.solve.live_frames import LiveFrames
from pages.state.workspace import Workspace
from solver import Colony, generate
from solver.charts.colony.pheromone_heatmap import pheromone_spec
from solver.charts.colony.trail_graph import trails_spec
from solver.model.display.number_text import format_number
from solver.search.colonies import COLONIES
from tests.instances import EDGE_CASES
from tests.pages.solve.runs import applied, finish, step


class Browser:
    def __init__(self, workspace):
        self.frames, self.serial, self.frame = LiveFrames(workspace), None, None

    def fetch(self, **request):
        text = self.frames.answer({"serial": self.serial, **request})
        reply = json.loads(text)
        self.serial, self.frame = reply["serial"], applied(self.frame, reply["edits"])
        return len(text)


VALUES = st.recursive(
    st.none() | st.integers(0, 2),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.sampled_from("ab"), inner),
    max_leaves=12,
)


@given(VALUES, VALUES)
def test_edits_turn_one_value_into_the_other(old, new):
    assert applied(copy.deepcopy(old), edits(old, new)) == new


def test_after_the_first_frame_only_new_numbers_are_sent():
    workspace = Workspace.with_sample()
    workspace.diagnostics = True
    browser, sizes = Browser(workspace), []
    for _ in range(30):
        step(workspace)
        sizes.append(browser.fetch())
        assert browser.frame == json.loads(json.dumps(LiveFrames(workspace).frame()))
    assert sorted(sizes)[15] < sizes[0] / 10  # The median answer is far smaller than the first.
    assert browser.fetch() < 60  # With nothing new, an answer has only its serial and its pause.


def test_a_request_can_pause_and_its_answer_says_so():
    workspace = Workspace.with_sample()
    step(workspace)
    workspace.start()
    browser = Browser(workspace)
    browser.fetch(pause=True)
    assert not workspace.run.running and browser.frame["status"]["state"] != "Running"


def test_a_browser_that_missed_an_answer_gets_a_whole_frame():
    workspace = Workspace.with_sample()
    browser = Browser(workspace)
    browser.fetch()
    step(workspace)
    browser.frames.answer({"serial": browser.serial})
    browser.fetch()
    assert browser.frame == json.loads(json.dumps(LiveFrames(workspace).frame()))


@pytest.mark.parametrize("case", EDGE_CASES)
def test_any_instance_has_frames_on_every_axis(case):
    workspace = Workspace.of(EDGE_CASES[case], diagnostics=True)
    browser = Browser(workspace)
    for workspace.x_axis in ("iteration", "ants", "seconds"):
        workspace.trails = workspace.x_axis == "ants"
        browser.fetch()
        finish(workspace, iterations=3)
        browser.fetch(replay=0)
        assert browser.frame["convergence"]["layout"]["xaxis"]["range"][1] > 0


def test_replay_shows_the_colony_as_it_was():
    workspace = Workspace.of(generate(12, seed=1))
    finish(workspace, iterations=20)
    colony = Colony(workspace.active.instance, workspace.params, workspace.seed)
    colony.step(2)
    then = colony.snapshot()
    browser = Browser(workspace)
    browser.fetch(replay=1)
    frame = browser.frame
    # Each of the 19 iterations before the last has a checkpoint, and number 1 is iteration 2.
    assert (frame["checkpoints"], frame["status"]["figures"][0][1]) == (
        19,
        format_number(then.cost),
    )
    assert frame["pheromone"]["data"] == pheromone_spec(then, True)["data"]
    assert frame["gantt"]["layout"]["yaxis"]["categoryarray"] == then.sequence
    for nonsense in (19, -1, "1", [1], True):
        browser.fetch(replay=nonsense)
        assert browser.frame["status"]["state"] == "Finished"


def test_step_moves_a_replay_on_and_the_trails_and_the_download_follow_it():
    workspace = Workspace.of(generate(12, seed=1), trails=True)
    step(workspace)
    finish(workspace, iterations=3, alpha=0)
    run = workspace.run
    colony = Colony(workspace.active.instance, run.changes[0].params, workspace.seed)
    colony.step()
    browser = Browser(workspace)
    browser.fetch(replay=0)
    then = colony.snapshot()
    assert workspace.shown.order == then.order  # The button downloads `workspace.shown`.
    expected = trails_spec(workspace.active.instance, then.pheromone, then.schedule, alpha=1)
    assert browser.frame["trails"]["data"] == expected["data"]
    for position, state in ((1, "Replay"), (2, "Finished")):
        workspace.step()
        browser.fetch()
        assert (browser.frame["replay"], browser.frame["status"]["state"]) == (position, state)
        assert "α = 0" in browser.frame["trails"]["caption"]
    assert workspace.run is run and run.snapshot.iteration == 3
    browser.fetch(replay=0)
    finish(workspace)
    assert workspace.replay is None


@pytest.mark.parametrize("algorithm", COLONIES)
def test_every_colony_lays_trails_that_the_graph_shows(algorithm):
    workspace = Workspace.of(generate(12, seed=1), trails=True)
    browser = Browser(workspace)

    def arcs():
        browser.fetch()
        levels = (one for one in browser.frame["trails"]["data"] if "trails-" in one["uid"])
        return sum(level["x"].count(None) for level in levels)

    assert arcs() == 0 and browser.frame["gantt"] is None
    finish(workspace, algorithm=algorithm, iterations=10)
    assert arcs() >= 12  # The best sequence alone has 12 arcs.


def post(body):
    sent = []

    async def receive():
        return {"type": "http.request", "body": body.encode()}

    async def send(message):
        sent.append(message)

    scope = {"type": "http", "method": "POST", "headers": []}
    asyncio.run(live_feed.route().handle(scope, receive, send))
    return sent[0]["status"], sent[1]["body"]


def test_a_key_opens_its_own_tabs_frames_and_only_while_the_tab_lives():
    mine, theirs = (LiveFrames(Workspace.of(generate(n, seed=1))) for n in (7, 9))
    keys = [live_feed.publish(frames) for frames in (mine, theirs)]
    status, body = post(json.dumps({"key": keys[0]}))
    assert status == 200 and b"of 7" in body and b"of 9" not in body
    del mine
    gc.collect()
    assert [post(json.dumps({"key": key}))[0] for key in (*keys, "")] == [404, 200, 404]
    assert [post(bad) for bad in ("", "[]", "{}", '{"key": []}')] == [(400, b"")] * 4
    assert post(" " * 5000) == (413, b"")
