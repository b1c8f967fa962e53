"""Runs Tune's work in the background: the time estimate, and the study itself."""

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
DRAWING_SHARE = 0.1  # Building the live charts may take about this share of a study's time.


def activity(state: TuneState) -> tuple[bool, bool]:
    """Return whether a study is running, and whether a time estimate is being measured."""
    return state.busy, bool(state.estimate_task and state.estimate_task.busy)


def preview(workspace: Workspace) -> StudyPreview:
    """Return the size of the study that Start would run, or the reason why it cannot.

    The preview is worked out anew only after a change. Its time estimate is then measured in the
    background.
    """
    state = workspace.tuning
    study = None
    shared = (workspace.active.key, workspace.params)
    signature = repr((state.form, state.upload_count, shared))
    if state.preview is None or state.preview.signature != signature:
        before = state.preview or StudyPreview("")
        state.preview = StudyPreview(signature, ants=before.ants, seeds=before.seeds)
        try:
            study = form_to_study.build_study(workspace)
        except InputError as error:
            state.preview.error = str(error)
        else:
            state.preview.size = f"{time_estimate.size(study)}; {study.budget} for each run."
            state.preview.compiled_for = study.instance_with_rules
            state.preview.ants = study.budget.ants or before.ants
            state.preview.seeds = len(study.pairs) // len(cases_of(study.pairs))
    if not (state.preview.error or state.preview.estimate_started or any(activity(state))):
        state.preview.estimate_started = True
        state.estimate_task = _estimate_time(
            state.preview, study or form_to_study.build_study(workspace)
        )
    return state.preview


def start(workspace: Workspace) -> None:
    """Start the form's study in the background, unless one is running or the form is invalid."""
    state = workspace.tuning
    if state.busy or preview(workspace).error:  # A click can arrive twice, or with a bad entry.
        return
    settings = workspace.active, workspace.params
    state.started += 1
    state.running = state.form.kind
    state.under_way = StudyUnderWay(deepcopy(state.form), state.uploads, *settings, MemoryJournal())
    resume(state)


def resume(state: TuneState) -> None:
    """Run, in the background, those runs of the started study that its journal lacks.

    The work goes on even while no tab is open.
    """
    if (under_way := state.under_way) is None or state.busy:
        return
    number = state.started
    active = None if under_way.form.source == "uploads" else under_way.active.key

    def publish(study: Study, final: bool) -> None:
        with cpu_share.holding_core():
            results = study_results.gather(study, with_runs=final)
            charts = {name: chart_json.encode(spec) for name, spec in results.charts.items()}
        results.charts = {}
        state.results[study.kind] = ShownResults(results, charts, number, active)

    def conduct(study: Study, task: Task[None]) -> None:
        """Run the study until it ends or is cancelled, and publish its results now and then."""
        next_publish_at = 0.0
        runs_published = 0

        def should_stop() -> bool:
            """Publish new results if that is due, and return whether the study is cancelled."""
            nonlocal next_publish_at, runs_published
            task.progress = study.progress
            if len(study.runs) > runs_published and time.monotonic() >= next_publish_at:
                began = cpu_share.clock()
                runs_published = len(study.runs)
                publish(study, final=False)
                rest = (cpu_share.clock() - began) / DRAWING_SHARE
                next_publish_at = time.monotonic() + min(max(SECONDS_PER_FRAME, rest), 3)
            return task.cancelled

        try:
            with study.runner(under_way.journal) as runner:
                study.run(runner, should_stop)
        finally:
            if study.runs:  # With no finished run, the previous study's results stay.
                publish(study, final=True)

    def run(task: Task[None]) -> None:
        """Rebuild the study from the form and data as they were at Start, and run it."""
        cpu_pool.go_on_unattended()
        tuning = TuneState(form=under_way.form, uploads=under_way.uploads)
        as_started = Workspace.of(under_way.active.instance, params=under_way.params, tuning=tuning)
        try:
            conduct(form_to_study.build_study(as_started), task)
        finally:  # A dismissed workspace is saved before this, so its study can still resume.
            state.under_way = None

    state.task = Task(run)


def cancel(state: TuneState) -> None:
    """Stop the running study. Its finished runs are kept."""
    if state.task:
        state.task.cancel()
        state.under_way = None
        state.task.wait(0.5)


def winner_runs_on_solve(results: study_results.StudyResults) -> bool:
    """Return whether the study's winner is a colony, since Solve can run nothing else."""
    return results.winner is not None and results.winner.algorithm in COLONIES


def use_winner(workspace: Workspace, results: study_results.StudyResults) -> None:
    """Give Solve the study's winning settings, and end any run there."""
    assert results.winner
    workspace.reset()  # A run under way would mix the old settings with the new.
    workspace.use_preset(configurations.nearest_preset(results.winner))
    workspace.params = results.winner
    workspace.greeting = "These are the settings from Tune. Press Start to run them."
    if not workspace.speed_was_chosen and results.winner.iterations > 1000:
        workspace.speed = None  # At a limited speed, so many iterations would take minutes.


def _estimate_time(preview: StudyPreview, study: Study) -> Task[None]:
    """Start a task that times a few ants, and puts the study's duration in `preview`."""

    def measure(_: Task[None]) -> None:
        compiling.ensure_ready(preview.compiled_for)
        each = time_estimate.seconds_per_run(study)
        seconds = time_estimate.seconds_in_all(study, each, study.usual_workers)
        preview.seconds = seconds / (1 - DRAWING_SHARE)

    return Task(measure)
