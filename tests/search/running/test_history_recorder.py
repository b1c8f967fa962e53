import dataclasses

import numpy as np
import pytest

from solver import Colony, Params
from solver.search.colonies import COLONIES
from solver.search.running.history_recorder import MOST_ENTRIES, HistoryRecorder
from tests.instances import random_instance, rescaled


def made_up_rows(count):
    costs = np.random.default_rng(1).random((count, 6))
    return np.column_stack([np.arange(1, count + 1), costs])


def history_of(rows, batch):
    recorder, twice = HistoryRecorder(), np.column_stack([rows, rows[:, 1:]])
    for start in range(0, len(rows), batch):
        recorder.add(twice[start : start + batch])
    costs, setups = (np.column_stack(dataclasses.astuple(each)) for each in recorder.histories())
    assert np.array_equal(costs, setups)
    return costs


@pytest.mark.parametrize("algorithm", COLONIES)
def test_each_entry_sums_up_its_iteration(algorithm):
    params = Params.preset("classroom", algorithm=algorithm)
    colony = Colony(rescaled(random_instance(15), time=0.1), params, seed=1)
    for iteration in range(1, 6):
        colony.step()
        snapshot = colony.snapshot()
        ants, members = snapshot.ant_costs, snapshot.population_costs or [np.nan]
        expected = [iteration, snapshot.cost, min(ants), np.mean(ants), max(ants)]
        entry = [column[-1] for column in dataclasses.astuple(snapshot.history)]
        np.testing.assert_allclose(entry, [*expected, min(members), max(members)])


def test_a_short_run_is_kept_whole():
    rows = made_up_rows(MOST_ENTRIES)
    assert np.array_equal(history_of(rows, batch=7), rows)


@pytest.mark.parametrize("batch", [37, 512])
@pytest.mark.parametrize("count", [MOST_ENTRIES + 1, 1996, 4001, 50_000])
def test_a_long_run_is_thinned_to_summaries_of_its_spans(count, batch):
    rows = made_up_rows(count)
    history = history_of(rows, batch)
    # Spans are powers of two, so thinning can leave about half of the entries.
    assert MOST_ENTRIES // 2 - 2 <= len(history) <= MOST_ENTRIES
    np.testing.assert_allclose(history[[0, -1]], rows[[0, -1]])
    spans = np.split(rows, history[:-1, 0].astype(int))
    expected = [
        [*span[-1, :2], span[:, 2].min(), span[:, 3].mean(), span[:, 4].max(), *span[-1, 5:]]
        for span in spans
    ]
    np.testing.assert_allclose(history, expected)
