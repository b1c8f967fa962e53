import pytest

import solver
from pages.state import samples
from pages.state.loaded_shop import LoadedShop
from pages.state.workspace import KEEP_RUNS, Workspace
from solver.search import compiling

SIX = "6 jobs, to work by hand"


@pytest.fixture
def workspace():
    compiling.ensure_ready()
    return Workspace.of(samples.load(SIX), SIX)


def one_step_run(workspace):
    workspace.step()
    assert workspace.run.wait(60)
    workspace.reset()


@pytest.mark.parametrize("label", samples.SAMPLES)
def test_each_sample_is_what_its_label_says_and_is_marked_as_made_up(label):
    instance = samples.load(label)
    assert (len(instance), instance.warnings) == (int(label.split()[0]), ())
    for name in samples.SAMPLES[label]:
        assert "made up" in (samples.FOLDER / name).read_text(encoding="utf-8").lower()


def test_the_readmes_experiment_shows_on_the_first_sample():
    colony = solver.Colony(samples.load(samples.FIRST), solver.Params.preset("classroom"), seed=1)
    colony.step(100)
    colony.params = colony.params.replace(alpha=0)
    colony.step(20)
    mean = colony.snapshot().history.ants_mean
    assert mean[100:].mean() > 1.1 * mean[80:100].mean()


def test_earlier_runs_stay_with_their_instance(workspace):
    workspace.use_preset("paper")
    one_step_run(workspace)
    workspace.reset()
    workspace.load(LoadedShop.of(solver.generate(5, seed=1)))
    assert workspace.earlier == ()
    workspace.load_sample(SIX)
    assert [(run.number, run.cost) for run in workspace.earlier] == [(1, 46)]


def test_only_the_latest_runs_are_kept(workspace):
    for _ in range(KEEP_RUNS + 2):
        one_step_run(workspace)
    assert [run.number for run in workspace.earlier] == list(range(3, KEEP_RUNS + 3))


def test_best_runs_at_full_speed_unless_a_speed_was_chosen(workspace):
    workspace.use_preset("best")
    assert workspace.speed is None
    workspace.speed, workspace.speed_was_chosen = 3, True
    workspace.use_preset("paper")
    assert workspace.speed == 3
