"""The Solve page answers while the solver is still being compiled."""

import threading

from pages.state.solve import run_status
from pages.state.workspace import Workspace
from solver import Colony, Params, generate
from solver.runtime import warm_up
from solver.runtime.background_run import Run
from solver.search import compiling
from solver.search.limits import Limits
from tests.kernel_index import compiled
from tests.page_app import page_app, stub_components


def test_it_says_what_it_waits_for_and_a_step_is_done_afterwards(monkeypatch):
    stub_components(monkeypatch)
    compiling.ensure_ready()
    monkeypatch.setattr(compiling, "_ready", set())
    monkeypatch.setattr(compiling, "_simple_is_ready", threading.Event())
    monkeypatch.setattr(compiling, "is_cached", lambda *_: False)
    monkeypatch.setattr(compiling, "_compile_in_child", lambda _: None)
    workspace = Workspace.with_sample()
    with compiling._locks[False]:
        app = page_app("solve.py", workspace).run()
        assert warm_up.NOTICE in run_status._state(workspace, workspace.snapshot)[1]
        next(button for button in app.button if button.label == "Step").click().run()
        assert workspace.run.busy and workspace.snapshot.ants == 0
        workspace.run.pause()
        assert run_status._state(workspace, workspace.snapshot)[0] == "Paused"
        workspace.run._paused.clear()
    assert workspace.run.wait(120)
    assert workspace.snapshot.iteration == 1


def test_classroom_runs_on_the_first_kernels_just_as_on_all(monkeypatch):
    compiling.ensure_ready()
    monkeypatch.setattr(compiling, "_simple_is_ready", threading.Event())
    instance, params = generate(12, seed=1), Params.preset("classroom")
    colony = Colony(instance, params, seed=1)
    colony.step()
    compiling.warm_up_simple()
    signatures = [len(entry.signatures) for entry in compiled(entries=True)]
    monkeypatch.setattr(compiling, "_ready", set())
    monkeypatch.setattr(compiling, "_compile_in_child", lambda _: None)
    run = Run(instance, params, 1, Limits())
    with compiling._locks[False]:
        run.step()
        assert run.wait(60)
        assert run.snapshot.ant_costs == colony.snapshot().ant_costs
        run.params = Params.preset("best")
        run.step()
        assert not run.wait(0.3) and run.snapshot.iteration == 1
    assert run.wait(120)
    assert (run.error, run.snapshot.iteration) == ("", 2)
    assert [len(entry.signatures) for entry in compiled(entries=True)] == signatures
