"""What one browser tab shows of a run, sent whole once and then as edits to what it has."""

import json
import threading
import time
from collections.abc import Callable
from copy import copy
from dataclasses import replace
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from pages.state.solve import run_status, stagnation
from pages.state.solve.json_edits import edits
from pages.state.solve.time_charts import TimeCharts
from pages.state.workspace import Workspace
from solver.charts.colony.pheromone_heatmap import pheromone_spec
from solver.charts.gantt.schedule_chart import live_gantt_spec, strip_spec
from solver.charts.style import Spec
from solver.model.schedule import evaluate
from solver.model.snapshot import Snapshot
from solver.runtime.background_run import FRAME
from solver.runtime.run_log import Checkpoint
from solver.search import compiling

LEAST_PAUSE = 0.05  # seconds between two frames
FRAMES_A_SECOND = 90  # for all viewers together, since one core builds them
PATIENCE = 8  # during a run, a chart rests for this many times as long as it took to build

_watching: WeakKeyDictionary["LiveFrames", float] = WeakKeyDictionary()
_lock = threading.Lock()


class _Chart(NamedTuple):
    view: str
    """The zoom stays for as long as this does."""
    shows: tuple[object, ...]
    spec: Spec
    rests_until: float


def activity(workspace: Workspace) -> list[bool]:
    """What the page's widgets depend on. When it changes, the page must be drawn again."""
    run, instance = workspace.run, workspace.active.instance
    waits = [not compiling.is_ready(instance), not compiling.can_start(instance, workspace.params)]
    return [*waits, bool(run and run.busy), bool(run and run.running)]


class LiveFrames:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self._charts: dict[str, _Chart] = {}
        self._sent: dict[str, Any] = {}
        self._serial = 0
        self._paused_for = LEAST_PAUSE
        self._lock = threading.Lock()

    def answer(self, request: dict[str, Any]) -> str:
        """The request has the `serial` of the tab's frame, what to `replay`, and may `pause`."""
        if request.get("pause"):
            self.workspace.pause()
        with self._lock:
            held = self._sent if request.get("serial") == self._serial else None
            frame = self.frame(request.get("replay"))
            self._sent, self._serial = frame, self._serial + 1
            pause = self._paused_for = self._pause(any(frame["activity"]))
            reply = {"serial": self._serial, "pause": pause, "edits": list(edits(held, frame))}
            return json.dumps(reply, separators=(",", ":"), allow_nan=False)

    def frame(self, replay: object = None) -> dict[str, Any]:
        """`replay` counts the checkpoints from 0."""
        workspace = copy(self.workspace)  # a rerun may change it meanwhile
        doing = activity(workspace)  # first: once it says that all is still, the rest is final
        active, latest, run = workspace.active, workspace.snapshot, workspace.run
        kept = run.log.checkpoints if run and not any(doing) else ()
        past = [one for one in kept if one.iteration < latest.iteration]
        then = past[replay] if type(replay) is int and 0 <= replay < len(past) else None
        shown = _as_it_was(latest, then) if then else latest
        replayed = then.iteration if then else None

        def chart(
            name: str, view: str, shows: tuple[object, ...], build: Callable[[], Spec]
        ) -> Spec:
            return self._chart(name, f"{active.key} {view}", shows, build, doing[-1])

        over_time = TimeCharts(workspace)
        last_run = workspace.earlier[-1].number if workspace.earlier else 0
        axis, order = f"{workspace.x_axis} {last_run} {over_time.follows_setups}", str(shown.order)
        runs = (latest, workspace.earlier, workspace.params, str((doing, replayed)))
        by_sequence = workspace.by_sequence
        return {
            "activity": doing,
            "status": run_status.status(workspace, shown, then is not None),
            "checkpoints": len(past),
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
            "gantt": chart("gantt", "", (order,), lambda: live_gantt_spec(shown.schedule)),
            "strip": chart("strip", "", (order,), lambda: strip_spec(shown.schedule)),
        }

    def _chart(
        self, name: str, view: str, shows: tuple[object, ...], build: Callable[[], Spec], live: bool
    ) -> Spec:
        """Built anew only if what it shows has changed, and it has had its rest."""
        old, now, began = self._charts.get(name), time.monotonic(), time.thread_time()
        resting = old and live and now < old.rests_until
        if old and old.view == view and (resting or _same(old.shows, shows)):
            return old.spec
        spec = build() | {"view": view}
        rest = PATIENCE * (time.thread_time() - began)
        if name != "convergence":  # with many viewers, that one has the first claim
            rest = max(rest, 6 * (self._paused_for - 2 * LEAST_PAUSE))
        self._charts[name] = _Chart(view, shows, spec, now + rest)
        return spec

    def _pause(self, watching: bool) -> float:
        """The more people watch, the fewer frames each gets, and the fewer their runs publish."""
        now = time.monotonic()
        with _lock:
            _watching[self] = now if watching else -float("inf")
            viewers = sum(now - seen < 2 for seen in _watching.values())
        pause = max(LEAST_PAUSE, viewers / FRAMES_A_SECOND)
        if run := self.workspace.run:
            run.frame = max(FRAME, 0.8 * pause)
        return pause


def _as_it_was(latest: Snapshot, then: Checkpoint) -> Snapshot:
    schedule = evaluate(latest.schedule.instance, then.order.tolist())
    tau = then.pheromone.astype(float)
    return replace(latest, iteration=then.iteration, schedule=schedule, pheromone=tau)


def _same(old: tuple[object, ...], new: tuple[object, ...]) -> bool:
    """Records that hold arrays cannot be compared, but they never change."""
    pairs = zip(old, new, strict=True)
    return all(one == other if isinstance(one, str) else one is other for one, other in pairs)
