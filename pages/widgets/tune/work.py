"""The page's work in the background: the time estimate, and the study itself."""

import time

from pages.widgets import live_chart
from pages.widgets.tune import reading
from pages.widgets.tune.desk import Plan, Result, TuneDesk
from pages.widgets.workspace import Workspace
from solver.experiments import estimate, findings, settings
from solver.experiments.study import Study, cases_of
from solver.model.errors import InputError
from solver.search import turns, warmup
from solver.search.params import COLONIES
from solver.search.task import Task

SECONDS_PER_FRAME = 0.5
DRAWING_SHARE = 0.1  # of the time, at most


def activity(desk: TuneDesk) -> tuple[bool, bool]:
    return desk.busy, bool(desk.probe and desk.probe.busy)


def plan(workspace: Workspace) -> Plan:
    """What Start would do. It is worked out anew only after a change."""
    desk, study = workspace.tuning, None
    shared = (workspace.subject.key, workspace.params, workspace.seed)
    signature = repr((desk.form, desk.upload_count, shared))
    if desk.plan is None or desk.plan.signature != signature:
        before = desk.plan or Plan("")
        desk.plan = Plan(signature, ants=before.ants, seeds=before.seeds)
        try:
            study = reading.study(workspace)
        except InputError as error:
            desk.plan.error = str(error)
        else:
            desk.plan.size = f"{estimate.size(study)}; {study.budget} for each run."
            desk.plan.ants = study.budget.ants or before.ants
            desk.plan.seeds = len(study.pairs) // len(cases_of(study.pairs))
    if not (desk.plan.error or desk.plan.probed or any(activity(desk))):
        desk.plan.probed = True
        desk.probe = _probe(desk.plan, study or reading.study(workspace))
    return desk.plan


def start(workspace: Workspace) -> None:
    desk = workspace.tuning
    if desk.busy or plan(workspace).error:  # a click can arrive twice, or with a bad entry
        return
    study = reading.study(workspace)
    desk.started, desk.running = desk.started + 1, study.kind
    number = desk.started
    subject = None if desk.form.source == "uploads" else workspace.subject.key

    def publish(final: bool) -> None:
        with turns.turn():
            found = findings.gather(study, with_runs=final)
            charts = {name: live_chart.encode(spec) for name, spec in found.charts.items()}
        found.charts = {}
        desk.results[study.kind] = Result(found, charts, number, subject)

    def conduct(task: Task[None]) -> None:
        due, shown = 0.0, 0

        def watch() -> bool:
            nonlocal due, shown
            task.progress = study.progress
            if len(study.runs) > shown and time.monotonic() >= due:
                began, shown = turns.clock(), len(study.runs)
                publish(final=False)
                rest = (turns.clock() - began) / DRAWING_SHARE
                due = time.monotonic() + min(max(SECONDS_PER_FRAME, rest), 3)
            return task.cancelled

        try:
            with study.runner() as runner:
                study.conduct(runner, watch)
        finally:
            if study.runs:  # or else the results of the study before stay
                publish(final=True)

    desk.task = Task(conduct)


def cancel(desk: TuneDesk) -> None:
    if desk.task:
        desk.task.cancel()
        desk.task.wait(0.5)


def can_be_used(found: findings.Findings) -> bool:
    """The Solve page runs only colonies."""
    return found.winner is not None and found.winner.algorithm in COLONIES


def use_winner(workspace: Workspace, found: findings.Findings) -> None:
    assert found.winner
    workspace.reset()  # a run under way would mix the old settings with the new
    workspace.use_preset(settings.nearest_preset(found.winner))
    workspace.params = found.winner
    workspace.greeting = "These are the settings from Tune. Press Start to run them."
    if not workspace.speed_was_chosen and found.winner.iterations > 1000:
        workspace.speed = None  # a winner with a small K would take many minutes


def _probe(plan: Plan, study: Study) -> Task[None]:
    def measure(_: Task[None]) -> None:
        warmup.ensure_ready()
        each = estimate.seconds_per_run(study)
        plan.seconds = estimate.seconds_in_all(study, each, study.usual_workers) / (
            1 - DRAWING_SHARE
        )

    return Task(measure)
