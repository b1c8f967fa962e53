"""Builds the frames that Solve shows of a run: its status and its charts, as one JSON value.

A browser tab gets one whole frame, and after that only the edits to the frame that it has.
"""

import json
import math
import threading
import time
from collections.abc import Callable
from copy import copy
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from pages.state.solve import run_status, stagnation
from pages.state.solve.json_edits import edits
from pages.state.solve.time_charts import TimeCharts
from pages.state.workspace import Workspace
from solver.charts.colony.pheromone_heatmap import pheromone_spec
from solver.charts.colony.trail_graph import WalkingAnt, trails_spec
from solver.charts.gantt.schedule_chart import live_gantt_spec, strip_spec
from solver.charts.style import Spec
from solver.model.snapshot import Snapshot
from solver.model.tours import is_tour
from solver.runtime.background_run import FRAME
from solver.search import compiling
from solver.search.trace import NextJob

LEAST_PAUSE = 0.05  # The shortest time between two frames, in seconds.
FRAMES_A_SECOND = 90  # All viewers share this rate, since one core builds all frames.
REUSE_FACTOR = 8  # During a run, a chart is reused for this many times as long as it took to build.
TRAILS_REUSE_FACTOR = 3  # The trails are watched as an animation, so they may take more time.

_watching: WeakKeyDictionary["LiveFrames", float] = WeakKeyDictionary()
_lock = threading.Lock()


class _Chart(NamedTuple):
    """A chart's spec, with the inputs that it was built from."""

    view: str
    """A text that names what the axes show. The user's zoom is kept until it changes."""
    inputs: tuple[object, ...]
    spec: Spec
    reuse_until: float


def activity(workspace: Workspace) -> list[bool]:
    """Return the flags that Solve's widgets depend on. If one changes, the page must be redrawn.

    The four flags say whether the solver is still being compiled, whether a run has to wait for
    that, whether a run is busy, and whether it is running continuously.
    """
    run = workspace.run
    instance = workspace.active.instance
    waits = [not compiling.is_ready(instance), not compiling.can_start(instance, workspace.params)]
    return [*waits, bool(run and run.busy), bool(run and run.running)]


def shows_trails(workspace: Workspace) -> bool:
    """Return whether the graph of trails replaces the Gantt chart, as it always does on a tour."""
    return workspace.trails or is_tour(workspace.active.instance)


class LiveFrames:
    """The feed that builds the frames for one browser tab, and remembers the last one sent."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self._charts: dict[str, _Chart] = {}
        self._sent: dict[str, Any] = {}
        self._serial = 0
        self._last_pause = LEAST_PAUSE
        self._lock = threading.Lock()

    def answer(self, request: dict[str, Any]) -> str:
        """Return, as JSON, the edits that bring the tab's frame up to date.

        In the request, `serial` is the number of the frame that the tab has. `pause` pauses the
        run first, and `replay` moves to the checkpoint with that number, from 0, or to the latest
        state if there is none such. The reply also has the new frame's `serial`, and as `pause` the
        seconds to wait before asking again.
        """
        if request.get("pause"):
            self.workspace.pause()
        if type(number := request.get("replay")) is int:
            checkpoints = self.workspace.checkpoints
            self.workspace.replay = checkpoints[number] if 0 <= number < len(checkpoints) else None
        with self._lock:
            held = self._sent if request.get("serial") == self._serial else None
            frame = self.frame()
            self._sent = frame
            self._serial += 1
            pause = self._last_pause = self._set_pace(any(frame["activity"]))
            reply = {"serial": self._serial, "pause": pause, "edits": list(edits(held, frame))}
            return json.dumps(reply, separators=(",", ":"), allow_nan=False)

    def frame(self) -> dict[str, Any]:
        """Return the status and the charts. A chart that the page does not show is None."""
        workspace = copy(self.workspace)  # A rerun may change the original meanwhile.
        # The flags are read first: if they say that no work is under way, all else is final.
        flags = activity(workspace)
        is_running = flags[-1]
        active = workspace.active
        latest = workspace.snapshot
        shown = workspace.shown
        past = [] if any(flags) else [each.iteration for each in workspace.checkpoints]
        replayed = workspace.replay.iteration if workspace.replay else None
        choice = workspace.run.choice if workspace.run and not replayed else None

        def chart(
            name: str, view: str, inputs: tuple[object, ...], build: Callable[[], Spec]
        ) -> Spec:
            return self._chart(name, f"{active.key} {view}", inputs, build, is_running)

        over_time = TimeCharts(workspace)
        last_run = workspace.earlier[-1].number if workspace.earlier else 0
        axis = f"{workspace.x_axis} {last_run} {over_time.shows_setup_times}"
        sequence = str(shown.order)
        runs = (latest, workspace.earlier, workspace.params, str((flags, replayed)))
        by_sequence = workspace.by_sequence
        frame = {
            "activity": flags,
            "status": run_status.status(workspace, shown, choice),
            "checkpoints": len(past),
            "replay": past.index(replayed) if replayed in past else len(past),
            "advice": stagnation.advice(workspace),
            "convergence": chart(
                "convergence", axis, runs, lambda: over_time.convergence(replayed)
            ),
            "diagnostics": chart("diagnostics", axis, runs, over_time.diagnostics)
            if workspace.diagnostics
            else None,
            "pheromone": chart(
                "pheromone",
                f"{by_sequence} {len(shown.pheromone)}",
                (shown,),
                lambda: pheromone_spec(shown, by_sequence),
            ),
            **dict.fromkeys(("trails", "gantt", "strip")),
        }
        if shows_trails(workspace):
            inputs = (shown, choice, workspace.params, str(flags))
            frame["trails"] = chart("trails", "", inputs, lambda: _trails(workspace, shown, choice))
        else:
            schedule = shown.schedule
            frame["gantt"] = chart("gantt", "", (sequence,), lambda: live_gantt_spec(schedule))
            frame["strip"] = chart("strip", "", (sequence,), lambda: strip_spec(schedule))
        return frame

    def _chart(
        self,
        name: str,
        view: str,
        inputs: tuple[object, ...],
        build: Callable[[], Spec],
        live: bool,
    ) -> Spec:
        """Return a chart's spec, which is built anew only if its `view` or `inputs` changed.

        While the run is `live`, new inputs are also ignored for a while after each build, so that a
        chart that is slow to build cannot take up the core.
        """
        old = self._charts.get(name)
        now = time.monotonic()
        began = time.thread_time()
        too_soon = old and live and now < old.reuse_until
        if old and old.view == view and (too_soon or _same_inputs(old.inputs, inputs)):
            return old.spec
        spec = build() | {"view": view}
        factor = TRAILS_REUSE_FACTOR if name == "trails" else REUSE_FACTOR
        reuse_for = factor * (time.thread_time() - began)
        if name != "convergence":  # With many viewers, the other charts are slowed down first.
            reuse_for = max(reuse_for, 6 * (self._last_pause - 2 * LEAST_PAUSE))
        self._charts[name] = _Chart(view, inputs, spec, now + reuse_for)
        return spec

    def _set_pace(self, watching: bool) -> float:
        """Return the seconds that the tab must wait between frames, which grow with the viewers.

        The tab's run is told to publish its snapshots at about the same rate.
        """
        now = time.monotonic()
        with _lock:
            _watching[self] = now if watching else -float("inf")
            viewers = sum(now - seen < 2 for seen in _watching.values())
        pause = max(LEAST_PAUSE, viewers / FRAMES_A_SECOND)
        if run := self.workspace.run:
            run.frame = max(FRAME, 0.8 * pause)
        return pause


def _trails(workspace: Workspace, shown: Snapshot, choice: NextJob | None) -> Spec:
    """Return the graph of trails, with the followed ant if it stands before a `choice`."""
    alpha = workspace.params.alpha
    run = workspace.run
    if run and run.changes and (run.stopped or workspace.replay or choice):
        # These show the past, in which α need not have been what the slider says now.
        last_iteration = shown.iteration if workspace.replay else math.inf
        alpha = [used for at, used in run.changes if at < last_iteration][-1].alpha
    return trails_spec(
        workspace.active.instance,
        shown.pheromone,
        shown.schedule if workspace.has_result else None,
        alpha=alpha,
        ant=WalkingAnt(choice.placed, choice.chances) if choice else None,
    )


def _same_inputs(old: tuple[object, ...], new: tuple[object, ...]) -> bool:
    """Return whether two charts have the same inputs.

    Texts are compared by value. Records are compared by identity, because they hold arrays and
    never change.
    """
    pairs = zip(old, new, strict=True)
    return all(one == other if isinstance(one, str) else one is other for one, other in pairs)
