import numpy as np
import pytest

from solver.lessons.double_bridge import ANTS, CROSSING, SECONDS, SHORT, WINDOW, simulate


def test_evaporation_frees_a_colony_and_too_much_makes_it_forget():
    assert simulate(0, False, 1).final_share > 0.9
    stuck, freed, forgetful = (simulate(rho, True, 1).final_share for rho in (0, 0.08, 0.6))
    # Nearly all ants keep to the long branch, or nearly all change. With no memory left, the share
    # is a little above the 0.5 of a coin toss.
    assert stuck < 0.1 and freed > 0.9 and 0.5 < forgetful < 0.75


def test_the_film_is_the_simulation():
    runs = simulate(0.08, True, 1)
    arrivals = np.zeros((SECONDS + max(CROSSING), 2))
    for start, branch, _, _ in runs.crossings:
        assert branch != SHORT or start >= runs.opens_at
        arrivals[start + CROSSING[branch], branch] += (1, 0.5)[branch]
    # Each second keeps 1 - 0.08 of the pheromone. The long branch takes twice as long, so an
    # arrival adds half as much.
    assert runs.pheromone[1:] == pytest.approx(0.92 * runs.pheromone[:-1] + arrivals[1:SECONDS])
    last = [one.branch == SHORT for one in runs.crossings if one.start >= SECONDS - WINDOW]
    assert runs.short_share[-1, 0] == pytest.approx(np.mean(last))
    for ant in range(ANTS):
        trips = [one for one in runs.crossings if one.ant == ant]
        assert [one.to_food for one in trips] == [at % 2 == 0 for at in range(len(trips))]
        assert np.diff([one.start for one in trips]).tolist() == [
            CROSSING[one.branch] for one in trips[:-1]
        ]
