import html
import re
import time

import pytest

from pages.state.parameter_choices import DEPOSITS
from pages.state.tune import form_to_study, study_tasks
from pages.state.tune.tune_state import ChangedPreset
from pages.state.workspace import Workspace
from solver import Params
from solver.experiments.studies import study
from solver.runtime import cpu_pool
from solver.runtime.task import Task
from solver.search import cpu_share
from tests.page_app import html_of, page_app, stub_components


@pytest.fixture
def workspace(monkeypatch):
    monkeypatch.setattr(study, "REFERENCE_ANTS", 100)
    workspace = Workspace.with_sample()
    workspace.tuning.form.ants = 10
    return workspace


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def finish(workspace):
    study_tasks.start(workspace)
    state = workspace.tuning
    assert state.task.wait(120)
    assert not state.task.error
    return state.results[state.form.kind].results


def shown(workspace, monkeypatch):
    stub_components(monkeypatch)
    page = page_app("tune.py", workspace).run()
    assert not page.exception
    return page


def test_its_seed_and_solves_have_nothing_to_do_with_each_other(workspace, monkeypatch):
    workspace.seed, workspace.tuning.form.seeds = 7, {"compare": 1}
    (seed,) = (box for box in shown(workspace, monkeypatch).number_input if "First" in box.label)
    assert seed.value == 1
    seed.set_value(40).run()
    assert (workspace.seed, {run["seed"] for run in finish(workspace).runs}) == (7, {40})


@pytest.mark.parametrize("kind", ["compare", "grid", "search"])
def test_the_promised_runs_are_done_and_the_winner_fits_solves_sliders(
    workspace, kind, monkeypatch
):
    form = workspace.tuning.form
    form.kind, form.up, form.trials, form.source, form.look_alikes = kind, "O", 5, "alikes", 3
    form.start = ChangedPreset(changes={"beta": 0.0, "alpha": 0.3, "visibility": "edd"})
    form.racing = False
    size = study_tasks.preview(workspace).size
    found = finish(workspace)
    assert size.startswith(f"{len(found.runs)} runs")
    page = shown(workspace, monkeypatch)
    assert all(html.escape(text) in html_of(page) for text in (found.headline, found.reference))
    assert page.code[0].value == found.command
    study_tasks.use_winner(workspace, found)
    assert (workspace.params, workspace.preset) == (found.winner, "classroom")
    assert workspace.params.O in DEPOSITS


def test_the_start_follows_solve_once_that_is_changed(workspace):
    def start():
        return form_to_study.params(workspace, form_to_study.start_configuration(workspace))

    assert start() == Params.preset("classroom")
    workspace.params = workspace.params.replace(alpha=3)
    assert start() == workspace.params


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"source": "uploads"}, "(?i)upload"),
        ({"kind": "grid", "values": {"alpha": "1, two"}}, "alpha.*'two'"),
        ({"kind": "grid", "values": {"alpha": "1, 50"}}, r"α.* 5\b"),
        # 5 values of α × 5 of β × 1,000 seeds, and 2 × 20 runs to check the winner.
        ({"kind": "grid", "seeds": {"grid": 1000}}, "25,040.*5,000"),
        ({"kind": "search", "searched": []}, "parameter"),
        ({"kind": "search", "spans": {"m": (4, 4)}}, r"\bm\b.* 2 "),
    ],
)
def test_a_bad_form_says_why_and_starts_nothing(workspace, changes, cause):
    vars(workspace.tuning.form).update(changes)
    assert re.search(cause, study_tasks.preview(workspace).error)
    study_tasks.start(workspace)
    assert workspace.tuning.task is None


def test_uploads_are_capped(workspace, monkeypatch):
    monkeypatch.setattr(form_to_study, "MOST_INSTANCES", 1)
    form_to_study.add_uploads(workspace.tuning, {"wt2.txt": b"20 30 1 2 0 0\n40 50 3 4 0 0\n"})
    assert len(workspace.tuning.uploads) == 1
    assert re.search("wt2.*2.*antplan tune", workspace.tuning.upload_problems[0])


def test_an_upload_with_open_questions_is_sent_to_the_instance_page(workspace):
    form_to_study.add_uploads(
        workspace.tuning, {"dated.csv": b"job,duration (h),due\na,4,2027-03-20\n"}
    )
    (problem,) = workspace.tuning.upload_problems
    assert ("start" in problem, "--start" in problem) == (True, False)
    assert problem.endswith(form_to_study.HOW_TO_ANSWER)


def test_a_duplicated_tab_has_the_results_and_a_form_of_its_own(workspace):
    found = finish(workspace)
    copy = workspace.fork().tuning
    copy.form.compared.pop()
    # The form begins with three settings to compare.
    assert (copy.results["compare"].results, len(workspace.tuning.form.compared)) == (found, 3)


def test_a_grid_shares_one_core_and_stands_still_while_its_owner_is_away(workspace):
    def as_owner(owner, begin):
        token = cpu_share.OWNER.set(owner)
        try:
            return begin()
        finally:
            cpu_share.OWNER.reset(token)

    def use_the_core(_):
        for _ in range(30):
            with cpu_share.holding_core():
                pass

    pool, state = cpu_pool.CpuPool(1), workspace.tuning
    tuner, neighbour = cpu_pool.Owner(pool), cpu_pool.Owner(pool)
    state.form.kind, state.form.in_ants, state.form.seconds = "grid", False, 60
    as_owner(tuner, lambda: study_tasks.start(workspace))
    try:
        wait_for(lambda: not pool.free)
        assert as_owner(neighbour, lambda: Task(use_the_core)).wait(50)
        assert state.busy
        tuner.leave()
        wait_for(lambda: pool.free and tuner.waiting)
    finally:
        tuner.dismiss()
    assert state.task.wait(120)


def test_a_study_that_breaks_says_why_and_keeps_its_runs(workspace, monkeypatch):
    record = study.Study._record

    def flawed(self, run):
        if len(self.runs) == 7:
            raise MemoryError("no room")
        record(self, run)

    monkeypatch.setattr(study.Study, "_record", flawed)
    study_tasks.start(workspace)
    state = workspace.tuning
    assert state.task.wait(120)
    assert state.task.error == "MemoryError: no room"
    assert len(state.results["compare"].results.runs) == 7


def test_the_colonies_that_are_compared_are_spelled_out(workspace, monkeypatch):
    captions = shown(workspace, monkeypatch).sidebar.caption
    assert any("Ant Colony System" in one.value and "P-ACO" in one.value for one in captions)
    assert any("Jafari" in one.value and "apparent tardiness" in one.value for one in captions)
