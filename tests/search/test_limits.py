from solver.search.limits import Limits


def test_progress_follows_the_nearest_limit():
    limits = Limits(iterations=100, time_limit=10)
    # The share is the larger of 50 / 100 and seconds / 10, but at most 1.
    assert limits.share_used(iteration=50, seconds=1) == 0.5
    assert limits.share_used(iteration=50, seconds=8) == 0.8
    assert limits.share_used(iteration=50, seconds=12) == 1


def test_a_target_or_patience_gives_no_measure_of_progress():
    assert Limits(target=5, patience=3).share_used(iteration=50, seconds=8) == 0
