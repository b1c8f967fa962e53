import threading
import time

import numpy as np
import pytest

import solver
from solver import Colony, Instance, Params, generate
from solver.model.edits import changed
from solver.runtime.background_run import ANT_PACE, Run
from solver.runtime.saved_run import MOST_TRAILS, SavedPheromone, SnapshotSaver
from solver.search.colonies import COLONIES
from solver.search.limits import Limits
from solver.search.running.driver import Driver

INSTANCE = generate(20, seed=1)
PARAMS = Params.preset("classroom")
PATIENCE = 120  # seconds; the first test may have to compile


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def stepped(run):
    run.step()
    assert run.wait(PATIENCE)
    return run.snapshot


@pytest.mark.parametrize("speed", [None, 500])
def test_pauses_and_speed_do_not_change_the_result(speed):
    run = Run(INSTANCE, PARAMS, 3, Limits(iterations=150))
    run.speed = speed
    stepped(run)
    while not run.stopped:
        run.start()
        run.start()
        time.sleep(0.003)
        run.pause()
    colony = Colony(INSTANCE, PARAMS, seed=3)
    colony.step(150)
    assert run.stopped == "iterations"
    assert run.snapshot.population == colony.snapshot().population


def test_a_step_is_one_iteration_and_a_finished_run_stays_finished():
    run = Run(INSTANCE, PARAMS, 1, Limits(iterations=2))
    assert [stepped(run).iteration for _ in range(3)] == [1, 2, 2]
    run.start()
    assert (run.busy, run.stopped) == (False, "iterations")


def test_a_change_applies_from_the_next_iteration():
    run = Run(INSTANCE, PARAMS, 1, Limits())
    stepped(run)
    run.params = PARAMS.replace(K=4)
    assert len(stepped(run).ant_costs) == 4
    # The preset has K = 30 from the start, and K = 4 holds after iteration 1.
    assert [(change.iteration, change.params.K) for change in run.changes] == [(0, 30), (1, 4)]


def test_a_pause_interrupts_a_long_iteration_and_leaves_no_thread():
    before = set(threading.enumerate())
    run = Run(generate(300, seed=1), Params.preset("paper", K=100_000), 1, Limits())
    run.start()
    until(lambda: run.snapshot)
    run.pause()
    assert run.wait(PATIENCE)
    assert (run.snapshot.iteration, run.stopped) == (0, None)
    until(lambda: set(threading.enumerate()) <= before)


def test_cost_zero_ends_the_run():
    run = Run(Instance([1, 1], [2, 1]), PARAMS, 1, Limits())
    run.start()
    assert run.wait(PATIENCE)
    assert (run.stopped, run.snapshot.order) == ("zero", [1, 0])


def test_a_failure_is_reported_and_the_best_so_far_stays(monkeypatch):
    def fail(*_):
        raise MemoryError("no room")

    run = Run(INSTANCE, PARAMS, 1, Limits())
    first = stepped(run)
    monkeypatch.setattr(Driver, "advance", fail)
    assert stepped(run).schedule == first.schedule
    assert (run.stopped, run.error) == ("error", "MemoryError: no room")


@pytest.mark.parametrize("frozen", [(), (3, 1)])
@pytest.mark.parametrize("algorithm", COLONIES)
def test_a_restored_run_is_paused_as_it_was_and_searches_on(algorithm, frozen):
    instance = changed(solver.generate(20, seed=3), first=frozen)
    params = solver.Params.preset("classroom").replace(algorithm=algorithm)
    run = Run(instance, params, 1, Limits(iterations=7))
    for _ in range(4):
        run.step()
        assert run.wait(120)
    before, again = run.snapshot, Run.restored(run.saved())
    assert not again.busy
    assert (again.snapshot.iteration, again.snapshot.order) == (4, before.order)
    assert (again.snapshot.pheromone == before.pheromone).all()
    again.step()
    assert again.wait(120)
    assert again.snapshot.iteration == 5
    again.start()
    assert again.wait(120)
    after = again.snapshot
    assert (again.stopped, after.history.iteration.tolist()) == ("iterations", [*range(1, 8)])
    assert after.history.best.tolist() == sorted(after.history.best, reverse=True)
    # The run was saved after 4 of its 7 iterations.
    assert after.ants == before.ants + 3 * params.K


def test_a_large_pheromone_matrix_is_saved_by_its_strongest_trails():
    tau = np.random.default_rng(1).uniform(1, 1.01, (601, 600))
    tau[range(600), range(599, -1, -1)] = 50
    saved = SavedPheromone.of(tau)
    assert len(saved.trails) < 1.1 * MOST_TRAILS
    np.testing.assert_allclose(saved.whole(), tau, rtol=0.01)


def test_between_whole_snapshots_a_running_search_saves_its_best_and_its_counts(monkeypatch):
    monkeypatch.setattr("solver.runtime.saved_run.WHOLE_SECONDS", 600)
    monkeypatch.setattr("solver.runtime.saved_run.LONGEST_SECONDS", 600)
    run = Run(solver.generate(30, seed=3), solver.Params.preset("classroom"), 1, Limits())
    saver, saved = SnapshotSaver(), []
    for _ in range(12):
        run.step()
        assert run.wait(120)
        saved.append(saver.saved(run.snapshot, run.log.readings, running=True))
    assert saved[-1].whole is saved[0].whole
    back, now = saved[-1].snapshot(), run.snapshot
    # The history has the first step from the whole snapshot, and the twelfth from the progress.
    assert (back.order, back.ants, back.history.iteration.tolist()) == (
        now.order,
        now.ants,
        [1, 12],
    )
    assert back.history.best[-1] == now.cost < back.history.best[0]
    paused = saver.saved(now, run.log.readings, running=False).snapshot()
    assert len(paused.history) == 12


@pytest.mark.parametrize("ants", [1, 5])
@pytest.mark.parametrize("preset", ["classroom", "paper", "best", "mmas"])
def test_following_an_ant_does_not_change_the_result(monkeypatch, preset, ants):
    monkeypatch.setattr("solver.runtime.background_run.CHOICE_SECONDS", 1e-4)
    monkeypatch.setattr("solver.runtime.background_run.SLICES_PER_SECOND", 0)
    params = Params.preset(preset, K=ants, prove=False)
    run = Run(INSTANCE, params, 3, Limits(iterations=12))
    run.speed = ANT_PACE
    run.start()
    assert run.wait(PATIENCE) and run.stopped == "iterations"
    colony = Colony(INSTANCE, params, seed=3)
    colony.step(12)
    unwatched = colony.snapshot()
    assert (run.snapshot.ants, run.snapshot.order) == (unwatched.ants, unwatched.order)
    assert np.array_equal(run.snapshot.pheromone, unwatched.pheromone)
    assert np.array_equal(run.snapshot.history.ants_mean, unwatched.history.ants_mean)


def test_a_followed_ant_stays_during_a_pause_and_a_step_ends_its_iteration():
    run = Run(INSTANCE, PARAMS, 1, Limits())
    run.speed = ANT_PACE
    run.start()
    until(lambda: run.choice)
    run.pause()
    assert run.wait(PATIENCE) and run.choice and run.snapshot.iteration == 0
    assert stepped(run).iteration == 1 and run.choice is None
