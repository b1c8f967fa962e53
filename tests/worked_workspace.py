"""Made-up work on every page, and the store of today's version in tests/data.

`python -m tests.worked_workspace` writes that store. Do that only for a version that is not yet
released. The store also has the works of release 2793d4e, converted, so that it uses every record.
"""

import math
import shutil
import sqlite3
import tempfile
from contextlib import closing
from datetime import datetime
from pathlib import Path

from pages.state import samples
from pages.state.instance import edit_actions, instance_actions
from pages.state.learn.homework_state import Homework
from pages.state.plan.plan_state import BestSoFar
from pages.state.saving.saved_work import SavedWork, restore
from pages.state.stored_workspace import StoredWorkspace
from pages.state.tune import study_tasks
from pages.state.workspace_store import WorkspaceStore
from solver.lessons.homework.assignment import Assignment
from solver.model.plans.decisions import Forbidden, Setting, SetupTimes
from solver.model.plans.plan_data import setting_of
from solver.model.shops.workload import UNNAMED
from solver.planning.history import PlannerState, PlannerStep
from solver.runtime.store.store_file import FILE_NAME, SCHEMA_VERSION
from tests import week
from tests.pages.person import Person, file
from tests.paths import ROOT

TOKEN = "the-token"
BROWSER = "the-browser"
FILES = samples.SAMPLES["24 orders in a dye house"]
RELEASE = ROOT / "tests" / "data" / "release-2793d4e"


def released_store(version):
    return ROOT / "tests" / "data" / f"v{version}" / FILE_NAME


def work_on_every_page(workspace):
    instance_actions.upload(workspace, [samples.FOLDER / name for name in FILES])
    names = workspace.active.instance.names
    Person(workspace).edit(names[0], weight="7")

    planner = workspace.planner
    planner.move(names[5], position=1)
    planner.keep_scenario("Moved <b>up</b>")
    planner.freeze(2)
    planner.move(names[9], position=3)
    workspace.undo()

    workspace.use_preset("classroom")
    workspace.params = workspace.params.replace(alpha=2.5)
    workspace.seed = 42
    for iterations in (2, 3):
        workspace.reset()
        for _ in range(iterations):
            workspace.step()
            assert workspace.run.wait(120)

    workspace.learning.step = "population"
    workspace.learning.order = (2, 0, 1, 3, 4, 5)
    workspace.learning.assignment = Assignment("Week 3", contest_ants=500)
    workspace.learning.homework = Homework("s1", answers_by_id={"s1": {1: "12"}}, changed_at=1.0)
    form = workspace.tuning.form
    form.ants = 10
    form.seeds[form.kind] = 2
    study_tasks.start(workspace)
    assert workspace.tuning.task.wait(120)


def assert_has_that_work(workspace):
    """Check for what `work_on_every_page` does, or did in the release that wrote a store."""
    loaded, planner = workspace.loaded, workspace.planner
    instance = loaded.instance
    assert (len(instance), instance.weights[0], instance.calendar is not None) == (24, 7, True)
    assert loaded.files.names == list(FILES)
    assert (workspace.preset, workspace.params.alpha, workspace.seed) == ("classroom", 2.5, 42)
    assert [run.iterations for run in (*workspace.earlier, workspace.current)] == [2, 3]
    assert [kept.name for kept in planner.history.scenarios] == ["Moved <b>up</b>"]
    assert instance.first == (5, 0)
    # The data were opened, a weight was edited, a job was moved, and two jobs were frozen.
    assert len(planner.history.states) == 4
    assert planner.history.undone[-1].plan.schedule(UNNAMED).order[:3] == [5, 0, 9]
    assert (workspace.learning.step, workspace.learning.order) == ("population", (2, 0, 1, 3, 4, 5))
    (study,) = workspace.tuning.results.values()
    assert (study.results.complete, len(study.results.runs)) == (True, 6)  # 3 presets, 2 seeds
    assert study.charts


def rare_records(workspace):
    """Make the records that no other work of the store has."""
    person = Person(workspace)
    person.upload(file("mon.csv", week.export(week.MONDAY)), file("times.csv", week.changeovers()))
    person.set_options(start=datetime(2027, 3, 15, 6), shifts=week.SHIFTS)
    person.edit("A-1", job="A-1a")
    edit_actions.edit(workspace, person.grids.draft.without(["A-2"]))
    later = [order._replace(due_day=4) for order in week.MONDAY[2:]]
    person.upload(file("tue.csv", week.export(later))).set_options(start=datetime(2027, 3, 16, 6))
    person.planner.set_running("A-3", time_left=1)

    workspace.load_sample("6 jobs, to work by hand")
    plan = workspace.loaded.plan
    matrix = setting_of(plan.data.export[UNNAMED], "changeovers")
    decisions = (
        Setting(UNNAMED, (), "changeovers", matrix.starting_with({"A": 2})),
        SetupTimes(UNNAMED, (), (("A", "B", 9),)),
        Forbidden(UNNAMED, ("C", "A")),
    )
    plan = plan.with_data(plan.data.deciding(decisions))
    workspace.planner.take_export(
        PlannerState(plan, PlannerStep("edited", UNNAMED, decisions=decisions))
    )
    workspace.planning.best_so_far = BestSoFar(plan, {UNNAMED: tuple("FEDABC")})

    # A run that is under way is saved as its last whole snapshot and its progress since then.
    for _ in range(2):
        workspace.step()
        run = workspace.run
        assert run.wait(120)
        saved = run._saver.saved(run.snapshot, run.log.readings, True)
        run._saver._whole_at = math.inf
    run._saver.saved = lambda *_: saved


def _write_store(folder):
    shutil.copyfile(RELEASE / FILE_NAME, folder / FILE_NAME)
    store = WorkspaceStore(folder)
    for listed in store.recent(BROWSER):
        # The store's own way of opening would resume a study that is to stay under way.
        saved = store.saver.database.load(listed.token)
        workspace, lost = restore(saved)
        assert not lost
        stored = StoredWorkspace(workspace, listed.token, BROWSER, SavedWork.of(saved, workspace))
        stored.saved.write_all_again()
        store.save([stored])
    for token, work in {TOKEN: work_on_every_page, "rare_records": rare_records}.items():
        stored = store.claim("", False, BROWSER)
        stored.connect()
        stored.token = token
        stored.saved.kept = True
        work(stored.workspace)
        store.save([stored])
    store.rename(BROWSER, TOKEN, "Week 11")
    for stored in store.all():
        stored.owner.dismiss()
    with closing(sqlite3.connect(folder / FILE_NAME)) as db:
        db.execute("VACUUM")
    released_store(SCHEMA_VERSION).parent.mkdir(exist_ok=True)
    shutil.copyfile(folder / FILE_NAME, released_store(SCHEMA_VERSION))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        _write_store(Path(temporary))
