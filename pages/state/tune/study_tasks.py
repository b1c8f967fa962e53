"""The page's work in the background: the time estimate, and the study itself."""

import time
from copy import deepcopy

from pages.state import chart_json
from pages.state.tune import form_to_study
from pages.state.tune.tune_state import ShownResults, StudyPreview, StudyUnderWay, TuneState
from pages.state.workspace import Workspace
from solver.experiments.analysis import study_results
from solver.experiments.execution.journal import MemoryJournal
from solver.experiments.studies import configurations, time_estimate
from solver.experiments.studies.study import Study, cases_of
from solver.model.errors import InputError
from solver.runtime import cpu_pool
from solver.runtime.task import Task
from solver.search import compiling, cpu_share
from solver.search.colonies import COLONIES

SECONDS_PER_FRAME = 0.5
DRAWING_SHARE = 0.1  # of the time, at most


def activity(state: TuneState) -> tuple[bool, bool]:
    return state.busy, bool(state.estimate_task and state.estimate_task.busy)


def preview(workspace: Workspace) -> StudyPreview:
    """What Start would do. It is worked out anew only after a change."""
    state, study = workspace.tuning, None
    shared = (workspace.active.key, workspace.params)
    signature = repr((state.form, state.upload_count, shared))
    if state.preview is None or state.preview.signature != signature:
        before = state.preview or StudyPreview("")
        state.preview = StudyPreview(signature, ants=before.ants, seeds=before.seeds)
        try:
            study = form_to_study.study(workspace)
        except InputError as error:
            state.preview.error = str(error)
        else:
            state.preview.size = f"{time_estimate.size(study)}; {study.budget} for each run."
            state.preview.compiled_for = study.instance_with_rules
            state.preview.ants = study.budget.ants or before.ants
            state.preview.seeds = len(study.pairs) // len(cases_of(study.pairs))
    if not (state.preview.error or state.preview.estimate_started or any(activity(state))):
        state.preview.estimate_started = True
        state.estimate_task = _estimate_time(state.preview, study or form_to_study.study(workspace))
    return state.preview


def start(workspace: Workspace) -> None:
    state = workspace.tuning
    if state.busy or preview(workspace).error:  # a click can arrive twice, or with a bad entry
        return
    settings = workspace.active, workspace.params
    state.started, state.running = state.started + 1, state.form.kind
    state.under_way = StudyUnderWay(deepcopy(state.form), state.uploads, *settings, MemoryJournal())
    resume(state)


def resume(state: TuneState) -> None:
    """Do those runs of the study under way that are not in its journal, even with no tab open."""
    if (begun := state.under_way) is None or state.busy:
        return
    number = state.started
    active = None if begun.form.source == "uploads" else begun.active.key

    def publish(study: Study, final: bool) -> None:
        with cpu_share.holding_core():
            results = study_results.gather(study, with_runs=final)
            charts = {name: chart_json.encode(spec) for name, spec in results.charts.items()}
        results.charts = {}
        state.results[study.kind] = ShownResults(results, charts, number, active)

    def conduct(study: Study, task: Task[None]) -> None:
        due, shown = 0.0, 0

        def should_stop() -> bool:
            nonlocal due, shown
            task.progress = study.progress
            if len(study.runs) > shown and time.monotonic() >= due:
                began, shown = cpu_share.clock(), len(study.runs)
                publish(study, final=False)
                rest = (cpu_share.clock() - began) / DRAWING_SHARE
                due = time.monotonic() + min(max(SECONDS_PER_FRAME, rest), 3)
            return task.cancelled

        try:
            with study.runner(begun.journal) as runner:
                study.run(runner, should_stop)
        finally:
            if study.runs:  # or else the results of the study before stay
                publish(study, final=True)

    def run(task: Task[None]) -> None:
        cpu_pool.go_on_unattended()
        tuning = TuneState(form=begun.form, uploads=begun.uploads)
        then = Workspace.of(begun.active.instance, params=begun.params, tuning=tuning)
        try:
            conduct(form_to_study.study(then), task)
        finally:  # a workspace is saved for the last time before its work is dismissed
            state.under_way = None

    state.task = Task(run)


def cancel(state: TuneState) -> None:
    if state.task:
        state.task.cancel()
        state.under_way = None
        state.task.wait(0.5)


def can_be_used(results: study_results.StudyResults) -> bool:
    """The Solve page runs only colonies."""
    return results.winner is not None and results.winner.algorithm in COLONIES


def use_winner(workspace: Workspace, results: study_results.StudyResults) -> None:
    assert results.winner
    workspace.reset()  # a run under way would mix the old settings with the new
    workspace.use_preset(configurations.nearest_preset(results.winner))
    workspace.params = results.winner
    workspace.greeting = "These are the settings from Tune. Press Start to run them."
    if not workspace.speed_was_chosen and results.winner.iterations > 1000:
        workspace.speed = None  # a winner with a small K would take many minutes


def _estimate_time(preview: StudyPreview, study: Study) -> Task[None]:
    def measure(_: Task[None]) -> None:
        compiling.ensure_ready(preview.compiled_for)
        each = time_estimate.seconds_per_run(study)
        seconds = time_estimate.seconds_in_all(study, each, study.usual_workers)
        preview.seconds = seconds / (1 - DRAWING_SHARE)

    return Task(measure)
