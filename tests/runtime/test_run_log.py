from dataclasses import replace

import numpy as np

from solver import Colony, Params, generate
from solver.runtime import run_log
from solver.runtime.background_run import Run
from solver.search.limits import Limits

INSTANCE = generate(12, seed=1)
PARAMS = Params.preset("classroom")


def test_a_checkpoint_is_the_colony_as_it_was_even_at_full_speed():
    run = Run(INSTANCE, PARAMS, 3, Limits(iterations=120))
    run.start()
    assert run.wait(120)
    # The gap between readings is iteration // 40, but at least 1, so it first grows at 80.
    assert run.log.readings.iteration[:80].tolist() == list(range(1, 81))
    colony, then = Colony(INSTANCE, PARAMS, seed=3), run.log.checkpoints[6]
    colony.step(then.iteration)
    assert then.order.tolist() == colony.snapshot().order
    assert np.allclose(then.pheromone, colony.snapshot().pheromone)
    assert run.log.readings.ants[6] == colony.snapshot().ants


def test_memory_is_bounded_and_the_whole_run_is_covered(monkeypatch):
    monkeypatch.setattr(run_log, "REPLAY_BYTES", 20_000)
    log, snapshot = run_log.RunLog(), Colony(INSTANCE, PARAMS, seed=3).snapshot()
    while log.due < 10**9:
        log.add(replace(snapshot, iteration=log.due))
        assert sum(kept.pheromone.nbytes for kept in log.checkpoints) <= 20_000
    # Gaps of a 40th need about 40 × ln(10**9 / 40) = 680 readings, and whole gaps a few more.
    assert len(log.readings.iteration) < 800
    assert log.checkpoints[0].iteration == 1
    assert log.checkpoints[-1].iteration > 10**8
