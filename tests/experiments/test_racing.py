import numpy as np

import solver
from solver import tuning
from solver.experiments.studies.racing import Race, rounds

RUNS = 12


def test_the_rounds_end_with_all_runs():
    # Each round has 1.4 times the runs of the last, rounded, and at least one more.
    assert (rounds(1), rounds(4), rounds(12)) == ([1], [1, 2, 3, 4], [1, 2, 3, 4, 6, 8, 11, 12])


def test_a_poor_trial_is_dropped_at_once_and_a_better_one_seldom():
    rng = np.random.default_rng(1)
    hardness = rng.normal(0, 5, RUNS)  # of each instance, which pairing takes out

    def runs(level):
        return dict(enumerate(hardness + level + rng.normal(0, 1, RUNS)))

    def dropped_after(level):
        race, trial = Race(RUNS), runs(level)
        assert not race.is_clearly_worse(trial)
        for leader in (0, 1, 2):
            race.add(runs(leader), leader)
        so_far = ({run: trial[run] for run in range(size)} for size in rounds(RUNS)[:-1])
        return next((len(some) for some in so_far if race.is_clearly_worse(some)), None)

    # The noise is 1, so a level of 8 is hopeless. A level of -1.5 is better than the leader's 0,
    # and is dropped less often than the test's level of 10 %.
    assert [dropped_after(8) for _ in range(50)] == [1] * 50
    assert [dropped_after(-1.5) for _ in range(200)].count(None) > 185


def test_a_search_with_racing_takes_fewer_runs_for_the_same_winner():
    instances = [solver.generate(20, seed=seed) for seed in range(RUNS)]
    options = {"trials": 10, "ants": 20, "held_out": 0, "reference_ants": 0}  # all at random
    raced, full = (
        tuning.search(instances, "classroom,beta=0", ["beta"], racing=racing, **options)
        for racing in (True, False)
    )
    assert (set(full.tried.state), set(full.tried.runs)) == ({"complete"}, {RUNS})
    assert raced.tried.runs.sum() == (raced.runs.stage == "search").sum() < full.tried.runs.sum()
    assert raced.winner == full.winner
