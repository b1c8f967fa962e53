"""On made-up scores, so that the answer is known."""

import numpy as np
import pytest

from solver.experiments.analysis.importance import importance
from solver.experiments.analysis.study_sentences import on_importance
from solver.experiments.studies.parameter_space import for_search
from solver.search.params import Params

SPACE = for_search(Params.preset("classroom"), None)


def found_for(score, trials=40, seed=0, space=SPACE):
    """`score` gets each parameter's place in its range, from 0 to 1."""
    rng, tried, scores = np.random.default_rng(seed), [], []
    for _ in range(trials):
        places = dict(zip(space, rng.random(len(space)), strict=True))
        tried.append({name: value_at(places[name], space[name]) for name in space})
        scores.append(score(places) + rng.normal(0, 0.1))
    return importance(space, tried, scores)


def value_at(place, among):
    if type(among) is tuple:
        return among[int(place * len(among))]
    return among.high**place if among.low else among.high * place


def beta_then_k(places):
    """Return a score in which β has four times the variance of K, so 80 % against 20 %."""
    return 2 * places["beta"] + places["K"]


def test_many_trials_find_the_shares():
    found = found_for(beta_then_k, trials=400)
    assert [*found.shares][:2] == [*found.ahead_of] == ["beta", "K"]
    assert found.shares["beta"].mean == pytest.approx(80, abs=4)
    assert found.shares["K"].mean == pytest.approx(20, abs=4)


@pytest.mark.parametrize("seed", range(4))
def test_forty_trials_give_the_same_leader_with_any_seed_and_claim_nothing_false(seed):
    found = found_for(beta_then_k, seed=seed)
    assert len(found.ahead_of["beta"]) == 6  # all the other searched parameters
    assert set(found.ahead_of) <= {"beta", "K"}
    assert found.shares["beta"].high - found.shares["beta"].low > 5


def test_one_hopeless_trial_does_not_make_a_parameter_matter():
    scores = iter([1000] + [0] * 39)
    found = found_for(lambda places: beta_then_k(places) + next(scores))
    assert next(iter(found.ahead_of)) == "beta"


def test_noise_gets_no_ranking():
    found = found_for(lambda _: 0)
    assert (found.ahead_of, list(found.shares)) == ({}, list(SPACE))
    assert "β" not in on_importance(found, 40)


def test_a_choice_can_matter_most():
    space = for_search(Params.preset("classroom"), ["alpha", "visibility"])
    found = found_for(
        lambda places: int(places["visibility"] * len(space["visibility"])) == 1, space=space
    )
    assert found.ahead_of == {"visibility": ["alpha"]}


def test_too_little_gives_nothing():
    assert found_for(beta_then_k, trials=11) is None  # `FEWEST_TRIALS` is 12
    assert found_for(lambda _: 0, space={"beta": SPACE["beta"]}) is None
